namespace Pricing.MarketData;

/// <summary>One quote of a delta table: a bid and an ask, or a mid as both.</summary>
internal sealed record DeltaColumn(DeltaLabel Label, Column Bid, Column Ask)
{
    // In English, Chinese, Japanese, German, French and Spanish.
    private static readonly Func<string, bool>
        IsMid = ColumnName.AnyOf("mid", "中价", "中间价", "中價", "仲値", "mitte", "milieu", "medio"),
        IsBid = ColumnName.AnyOf("bid", "买价", "買價", "買値", "geld", "achat", "compra"),
        IsAsk = ColumnName.AnyOf("ask", "offer", "卖价", "賣價", "売値", "brief", "vente", "venta");

    /// <summary>
    /// The quotes that the header names. Under each name, a second row may say Mid, Bid, Ask or Spread, as Bloomberg's does.
    /// </summary>
    public static DeltaColumn[] In(TableReader table, DeltaBlock block)
    {
        var header = table.Header;
        var second = table.Preview.ElementAtOrDefault(table.HeaderIndex + 1)?.Cells;
        int[] labelled = [.. block.Places.Where(i => LabelOf(header, i) is not null)];
        if (labelled.Length == 0 || second is null || !NamesSides(second, labelled, block.Expiry))
        {
            return Array.ConvertAll(labelled, i => new DeltaColumn(LabelOf(header, i)!.Value, header.At(i), header.At(i)));
        }

        table.UseSecondHeaderRow();
        var quotes = from i in block.Places.Where(i => i >= labelled[0] && second[i].Length > 0)
                     let named = Enumerable.Range(0, i + 1).Last(j => header.Keys.ElementAtOrDefault(j) is { Length: > 0 })
                     let label = LabelOf(header, named)
                     where label is not null
                     group header.At(i, $"{header.Names[named]} {second[i]}") by label.Value;
        return [.. quotes.SelectMany(quote => Under(quote.Key, [.. quote], second, header))];
    }

    public static DeltaLabel? LabelOf(Header header, int index) => index >= header.Names.Count ? null
        : DeltaLabel.Parse(header.Names[index].Split('(', '[')[0])
            ?? (header.Keys[index] == ColumnName.Parse(header.Names[index]).Key ? null : DeltaLabel.Parse(header.Keys[index]));

    /// <summary>Whether a row has words under the quotes' names, and is neither a row of units nor an expiry's.</summary>
    private static bool NamesSides(Cells row, int[] labelled, Column expiry) =>
        FillerRows.UnitsIn(row) is null && !row[expiry.Index].Any(char.IsAsciiDigit)
            && labelled.All(i => !CellText.IsPlaceholder(row[i]) && !NumberText.Parse(row[i]).IsNumber);

    /// <summary>A quote that is given twice is read twice, so that the two are compared.</summary>
    private static IEnumerable<DeltaColumn> Under(DeltaLabel label, List<Column> columns, Cells sides, Header header)
    {
        var (mids, bids, asks) = (Where(IsMid), Where(IsBid), Where(IsAsk));
        if (mids.Count > 0)
        {
            return mids.Select(mid => new DeltaColumn(label, mid, mid));
        }

        var words = Wording.Some(columns.Select(column => CellText.Quote(sides[column.Index])));
        return bids.Count > 0 && bids.Count == asks.Count
            ? bids.Zip(asks, (bid, ask) => new DeltaColumn(label, bid, ask))
            : throw header.Fail($"{label} has {words} under it, but must have Mid, or Bid and Ask.");

        List<Column> Where(Func<string, bool> isSide) => columns.FindAll(column => isSide(ColumnName.Key(sides[column.Index])));
    }
}
