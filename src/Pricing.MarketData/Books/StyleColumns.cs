namespace Pricing.MarketData;

/// <summary>
/// The columns that change what an option pays. One that cannot be priced is an error. A word that is not known gets a warning, since
/// a book may use the column for something else.
/// </summary>
internal sealed class StyleColumns
{
    private readonly Column payoff;
    private readonly Column[] styles, barriers;

    public StyleColumns(Header header)
    {
        payoff = header.Find("payoff");
        styles = header.Any("style", "exercise", "exercise_style", "option_style", "exercise_type");
        barriers = header.Any("barrier", "barrier_level", "barrier_type", "knock_in", "knock_out");
    }

    public bool ArePresent => payoff.IsPresent || styles.Length > 0 || barriers.Length > 0;

    public Column PayoffColumn => payoff;

    public static string UnknownWord(TableRow row, Column column, string known) =>
        $"{column.Name} is {CellText.Quote(row.Text(column))}, which is not {known}, and was ignored.";

    public static string WordIn(TableRow row, Column column) => row.IsMissing(column) ? "" : ColumnName.Key(row.Cells[column.Index]);

    public Payoff Read(TableRow row, bool isAveraged, List<string> warnings)
    {
        foreach (var barrier in barriers)
        {
            if (WordIn(row, barrier) is not ("" or "no" or "n" or "false"))
            {
                throw row.Broken(barrier, "options with a barrier cannot be priced");
            }
        }

        foreach (var style in styles)
        {
            if (EuropeanWordIn(row, style, isAveraged) is not ("" or "european" or "euro" or "eu" or "e" or "vanilla" or "bullet"))
            {
                warnings.Add(UnknownWord(row, style, "european"));
            }
        }

        switch (EuropeanWordIn(row, payoff, isAveraged))
        {
            case "digital" or "binary":
                return Payoff.Digital;
            case "bestof":
                return Payoff.BestOf;
            case "worstof":
                return Payoff.WorstOf;
            case not ("" or "spread"):
                warnings.Add(UnknownWord(row, payoff, "spread, digital, best-of or worst-of"));
                break;
        }

        return Payoff.Spread;
    }

    /// <summary>The cell's word, unless it names a kind of option that is not European.</summary>
    private static string EuropeanWordIn(TableRow row, Column column, bool isAveraged)
    {
        var word = WordIn(row, column);
        if (word.Length == 0)
        {
            return word;
        }

        if (Has("americ") || Has("bermud") || word is "am" or "amer")
        {
            throw row.Broken(column, "only European exercise can be priced");
        }

        if (Has("asian") || Has("average") || word is "apo")
        {
            return isAveraged ? "" : throw row.Broken(column, "an option on an average must give average_start and average_end");
        }

        return Has("barrier") || Has("knock") ? throw row.Broken(column, "options with a barrier cannot be priced") : word;

        bool Has(string part) => word.Contains(part, StringComparison.Ordinal);
    }
}
