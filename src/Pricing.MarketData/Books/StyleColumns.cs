namespace Pricing.MarketData;

/// <summary>The columns that change what an option pays. A word that cannot be priced, or is not known, is an error.</summary>
internal sealed class StyleColumns(Header header)
{
    private const string NoBarriers = "options with a barrier cannot be priced";

    private readonly List<Column> styles =
        header.Where(ColumnName.AnyOf("style", "exercise", "exercise_style", "option_style", "exercise_type"));

    private readonly List<Column> barriers =
        header.Where(ColumnName.AnyOf("barrier", "barrier_level", "barrier_type", "knock_in", "knock_out"));

    public Column PayoffColumn { get; } = header.Find("payoff");

    public Payoff Read(TableRow row, bool isAveraged)
    {
        foreach (var barrier in barriers)
        {
            if (row.Word(barrier) is not ("" or "no" or "n" or "false"))
            {
                throw row.Broken(barrier, NoBarriers);
            }
        }

        foreach (var style in styles)
        {
            if (EuropeanWordIn(row, style, isAveraged) is not ("" or "european" or "euro" or "eu" or "e" or "vanilla" or "bullet"))
            {
                throw row.NotAmong(style, "european");
            }
        }

        return EuropeanWordIn(row, PayoffColumn, isAveraged) switch
        {
            "" or "spread" => Payoff.Spread,
            "digital" or "binary" => Payoff.Digital,
            "bestof" => Payoff.BestOf,
            "worstof" => Payoff.WorstOf,
            _ => throw row.NotAmong(PayoffColumn, "spread, digital, best-of or worst-of"),
        };
    }

    /// <summary>The cell's word, unless it names a kind of option that is not European.</summary>
    private static string EuropeanWordIn(TableRow row, Column column, bool isAveraged)
    {
        var word = row.Word(column);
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

        return Has("barrier") || Has("knock") ? throw row.Broken(column, NoBarriers) : word;

        bool Has(string part) => word.Contains(part, StringComparison.Ordinal);
    }
}
