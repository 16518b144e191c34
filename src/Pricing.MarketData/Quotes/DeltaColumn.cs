namespace Pricing.MarketData;

/// <summary>One quote of a delta table: a bid and an ask, or a mid as both.</summary>
internal sealed record DeltaColumn(DeltaLabel Label, Column Bid, Column Ask)
{
    private static readonly string[] SideNames = ["mid", "bid", "ask", "offer", "spread"];

    /// <summary>
    /// The quotes that the header names. Under each name, a second row may say Mid, Bid, Ask or Spread, as Bloomberg's does.
    /// </summary>
    public static DeltaColumn[] In(TableReader table)
    {
        var header = table.Header;
        var second = table.Preview.ElementAtOrDefault(table.HeaderIndex + 1)?.Cells.ToArray() ?? [];
        var sides = Array.ConvertAll(second, cell => ColumnName.Key(cell));
        var first = Enumerable.Range(0, header.Keys.Count).FirstOrDefault(i => LabelOf(header, i) is not null);
        if (!SideNames.Contains(sides.ElementAtOrDefault(first)))
        {
            return [.. from i in Enumerable.Range(0, header.Keys.Count)
                       let label = LabelOf(header, i)
                       where label is not null
                       select new DeltaColumn(label.Value, header.At(i), header.At(i))];
        }

        table.UseSecondHeaderRow();
        var quotes = from i in Enumerable.Range(first, sides.Length - first)
                     let named = Enumerable.Range(0, i + 1).Last(j => header.Keys.ElementAtOrDefault(j) is { Length: > 0 })
                     let label = LabelOf(header, named)
                     where label is not null && SideNames.Contains(sides[i])
                     group (Side: sides[i], Column: header.At(i, $"{header.Names[named]} {second[i]}")) by label.Value;
        return [.. quotes.Select(quote => Of(quote.Key, [.. quote], header))];
    }

    private static DeltaLabel? LabelOf(Header header, int index) =>
        DeltaLabel.Parse(header.Names[index].Split('(', '[')[0])
        ?? (header.Keys[index] == ColumnName.Parse(header.Names[index]).Key ? null : DeltaLabel.Parse(header.Keys[index]));

    private static DeltaColumn Of(DeltaLabel label, (string Side, Column Column)[] columns, Header header)
    {
        var (mid, bid, ask) = (Under("mid"), Under("bid"), Under("ask") ?? Under("offer"));
        return mid is not null ? new(label, mid, mid)
            : bid is not null && ask is not null ? new(label, bid, ask)
            : throw header.Fail($"{label} must have a mid under it, or a bid and an ask.");

        Column? Under(string side) => Array.Find(columns, column => column.Side == side).Column;
    }
}
