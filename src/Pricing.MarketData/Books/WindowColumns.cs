namespace Pricing.MarketData;

/// <summary>The columns <c>average_start</c> and <c>average_end</c>, of a whole row or of one leg.</summary>
/// <param name="header">The file's header.</param>
/// <param name="suffix">What follows the names, such as <c>_1</c>.</param>
internal sealed class WindowColumns(Header header, string suffix)
{
    private static readonly string[] Stems = ["average", "averaging", "avg", "asian", "pricing", "fixing"];

    private readonly Column start = header.Find(Names("start", suffix));
    private readonly Column end = header.Find(Names("end", suffix));

    public static bool AreIn(Header header) =>
        header.Keys.Select(ColumnName.Stem).Any(ColumnName.AnyOf([.. Names("start", ""), .. Names("end", "")]));

    public bool IsGiven(TableRow row) => !row.IsMissing(start) || !row.IsMissing(end);

    /// <summary>The window, or null if there is none. An end that is not given here is the whole row's.</summary>
    public (DateOnly First, DateOnly Last)? Read(TableRow row, WindowColumns ofRow)
    {
        if (!IsGiven(row) && !ofRow.IsGiven(row))
        {
            return null;
        }

        var from = row.IsEmpty(start) && (!row.IsEmpty(ofRow.start) || !IsGiven(row)) ? ofRow.start : start;
        var to = row.IsEmpty(end) && (!row.IsEmpty(ofRow.end) || !IsGiven(row)) ? ofRow.end : end;
        var first = row.StripDay(from, isLast: false);
        var last = row.StripDay(to, isLast: true);
        return last < first ? throw row.Broken(to, $"must not be before {from.Name}")
            : row.AsOf is null ? throw row.Undated(from)
            : (first, last);
    }

    private static string[] Names(string edge, string suffix) =>
        [.. Stems.SelectMany(stem => new[] { $"{stem}_{edge}{suffix}", $"{stem}_{edge}_date{suffix}" })];
}
