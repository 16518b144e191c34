using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns of a delta table that are read: all of them, or one of the grids that a sheet has side by side.</summary>
/// <param name="Expiry">The column of expiries.</param>
/// <param name="Start">The first column's place.</param>
/// <param name="End">The place after the last.</param>
internal sealed record DeltaBlock(Column Expiry, int Start, int End)
{
    public IEnumerable<int> Places => Enumerable.Range(Start, End - Start);

    public static DeltaBlock In(TableReader table)
    {
        var header = table.Header;
        var width = Math.Max(header.Names.Count, table.Preview.Max(row => row.Cells.Width));
        var named = header.FindAll(ColumnNames.QuoteExpiry);

        // A grid's tenors often stand under an empty corner.
        var corners = Enumerable.Range(0, header.Names.Count).Where(i => header.Names[i].Length == 0 && HoldsTenors(table, i));
        var first = named.Select(column => column.Index).Concat(corners).FirstOrDefault(-1);
        if (first < 0)
        {
            return new(Column.Absent("expiry"), 0, width);
        }

        var twins = Enumerable.Range(0, header.Names.Count).Where(i => header.Names[i] == header.Names[first]);
        int[] starts = [.. twins.Where(i => i == first || header.Names[i].Length > 0).Union(corners).Order()];
        var blocks = starts.Zip([.. starts[1..], width], (start, end) => new DeltaBlock(header.At(start, "expiry"), start, end))
            .Where(block => block.Places.Any(i => DeltaColumn.LabelOf(header, i) is not null))
            .ToList();
        if (blocks.Count < 2 || blocks.Find(block => block.Start == first) is not { } chosen)
        {
            return new(named.Count > 0 ? header.Find(ColumnNames.QuoteExpiry) : header.At(first, "expiry"), 0, width);
        }

        var choices = blocks.Select(block => Invariant($"{table.Options.Names.Map} expiry={block.Start + 1}"));
        var cure = $"Choose one with {string.Join(" or ", choices)}";
        var isStated = named is [_] && Array.Exists(table.Options.Map, entry => ColumnName.Key(entry.Key) == "expiry");
        var vols = chosen.AtmVols(table);
        if (!isStated && (vols.Length == 0 || blocks.Exists(block => !block.AtmVols(table).SequenceEqual(vols))))
        {
            throw header.Fail($"different grids stand side by side. {cure}.");
        }

        table.Note(Invariant($"of the grids that stand side by side, read the one from column {chosen.Start + 1}. {cure}."));
        return chosen;
    }

    /// <summary>A column that each grid has is this one's own. Any other serves them all.</summary>
    public Column Find(Header header, params string[] names) =>
        header.FindAll(names).FindAll(column => Places.Contains(column.Index)) is [var own] ? own : header.Find(names);

    private static bool HoldsTenors(TableReader table, int place) =>
        table.Preview.Skip(table.HeaderIndex + 1).Any(row => TableRow.Tenor(row.Cells[place]) is not null);

    /// <summary>Grids with the same at-the-money vols show the same quotes in two ways.</summary>
    private string[] AtmVols(TableReader table) =>
    [
        .. from place in Places.Where(i => DeltaColumn.LabelOf(table.Header, i)?.Kind == DeltaKind.AtTheMoney).Take(1)
           from row in table.Preview.Skip(table.HeaderIndex + 1)
           where row.Cells[Start].Length > 0
           select row.Cells[place],
    ];
}
