namespace Pricing.MarketData;

/// <summary>
/// A digest of the cells that a reader leaves alone. When quotes repeat, it finds the column that tells them apart. A date's code is its
/// day number, and any other cell's is negative.
/// </summary>
internal sealed class UnreadCells
{
    private const int MostColumns = 64;

    private readonly Header header;
    private readonly int[] places;
    private readonly bool[] holdsDates;

    /// <summary>Make it once every column has been looked up.</summary>
    public UnreadCells(TableReader table)
    {
        header = table.Header;
        places = [.. header.Unread.Take(MostColumns)];
        var first = table.Preview.Skip(table.HeaderIndex + 1).FirstOrDefault(row => row.Cells.Filled > 1);
        holdsDates = Array.ConvertAll(places, place => first is not null && DateText.Parse(first.Cells[place]).IsDate);
    }

    public int[] Of(TableRow row)
    {
        int[] codes = places.Length == 0 ? [] : new int[places.Length];
        for (var i = 0; i < codes.Length; i++)
        {
            var column = new Column("", places[i]);
            var day = holdsDates[i] && DateText.Parse(row.Cells[places[i]]).IsDate ? Result.Of(() => row.Date(column)) : default;
            codes[i] = day is { IsOk: true, Value: { } date } && !row.Cells[places[i]].Contains(':')
                ? date.DayNumber
                : string.GetHashCode(row.Cells[places[i]], StringComparison.Ordinal) | int.MinValue;
        }

        return codes;
    }

    public string NameOf(int code) => header.Names[places[code]] is { Length: > 0 } name ? name : $"{places[code] + 1}";

    /// <summary>
    /// The place among the codes of the column that best tells repeats apart, or null. It must have few values, as days and expiries have
    /// and volumes have not, and must part most of the repeats.
    /// </summary>
    /// <param name="repeats">The codes of each set of rows that quote one option.</param>
    public int? Telling(IReadOnlyList<int[][]> repeats)
    {
        var mostValues = 2 * repeats.Max(same => same.Length);
        var candidates = from code in Enumerable.Range(0, places.Length)
                         let values = repeats.SelectMany(same => same).Select(codes => codes[code]).Distinct().Count()
                         let parted = repeats.Count(same => same.Any(codes => codes[code] != same[0][code]))
                         where values <= mostValues && 2 * parted > repeats.Count
                         orderby holdsDates[code] descending, parted descending, values
                         select (int?)code;
        return candidates.FirstOrDefault();
    }
}
