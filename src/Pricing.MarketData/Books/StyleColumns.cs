using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>The columns that change what an option pays. A word that cannot be priced, or is not known, is an error.</summary>
internal sealed partial class StyleColumns(Header header)
{
    private readonly List<Column> styles =
        header.Where(ColumnName.AnyOf("style", "exercise", "exercise_style", "option_style", "exercise_type"));

    private readonly List<Column> unpriced = header.Where(UnpricedTerm().IsMatch);
    private readonly List<Column> averagings = header.Where(Averaging().IsMatch);

    public Column PayoffColumn { get; } = header.Find("payoff", "payoff_type", "payoff_style");

    public bool IsAmerican(TableRow row)
    {
        foreach (var style in styles)
        {
            if (SaysAmerican(row.Word(style)))
            {
                return EuropeanColumn(row) is { } other
                    ? throw row.Broken(other, $"must agree with {style.Name}, which is american")
                    : true;
            }
        }

        return false;
    }

    public Payoff Read(TableRow row, bool isAveraged)
    {
        foreach (var term in unpriced)
        {
            if (!SaysNo(row.Word(term)))
            {
                throw row.NotAmong(term, "empty, since options with such terms cannot be priced");
            }
        }

        foreach (var averaging in averagings)
        {
            var word = row.Word(averaging);
            if (!SaysNo(word) && !(isAveraged && word is ("arithmetic" or "arith" or "daily" or "yes" or "y" or "true")))
            {
                throw row.NotAmong(averaging, "empty, or arithmetic on a row with average_start and average_end");
            }
        }

        foreach (var style in styles)
        {
            var word = PlainWordIn(row, style, isAveraged);
            if (word is not ("" or "vanilla" or "bullet") && !SaysEuropean(word) && !SaysAmerican(word))
            {
                throw row.NotAmong(style, "european or american");
            }
        }

        return PlainWordIn(row, PayoffColumn, isAveraged) switch
        {
            "" or "spread" or "vanilla" or "plainvanilla" or "plain" or "standard" or "european" or "basket" => Payoff.Spread,
            "digital" or "binary" or "cashornothing" => Payoff.Digital,
            "bestof" => Payoff.BestOf,
            "worstof" => Payoff.WorstOf,
            _ => throw row.NotAmong(PayoffColumn, "spread, digital, best-of or worst-of"),
        };
    }

    /// <summary>The keys of columns for terms that no contract has. A short word counts only whole, as market_cap is a label.</summary>
    [GeneratedRegex("""
        barrier | knock | lookback | geometric | cliquet | quanto(?!m) | ^strike[2-9]$ | ^(upper|lower|second)strike$
        | ^(payoff|payout|price|upper|lower)?(ko|ki|trigger|rebate|cap|floor|gearing|leverage|participation)
          (level|price|strike|rate|type|amount)?[0-9]*$
        | ^max(imum)?(payoff|payout)$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex UnpricedTerm();

    /// <summary>The keys of columns that say how an average is taken.</summary>
    [GeneratedRegex("^(average|averaging|avg|asian)(type|method|style|kind|mode|rule|freq|frequency)?[0-9]*$|^meantype$")]
    private static partial Regex Averaging();

    private Column? EuropeanColumn(TableRow row) => styles.Find(style => SaysEuropean(row.Word(style)));

    private static bool SaysNo(string word) => word is "" or "no" or "n" or "false" or "0";

    private static bool SaysEuropean(string word) => word is "european" or "euro" or "eu" or "e";

    private static bool SaysAmerican(string word) => word is "american" or "amer" or "am" or "a";

    /// <summary>The cell's word, unless it names a kind of option that cannot be priced.</summary>
    private static string PlainWordIn(TableRow row, Column column, bool isAveraged)
    {
        var word = row.Word(column);
        if (word.Length == 0)
        {
            return word;
        }

        if (Has("bermud"))
        {
            throw row.Broken(column, "only European and American exercise can be priced");
        }

        if (Has("barrier") || Has("knock") || Has("geometric") || Has("strike"))
        {
            throw row.Broken(column, "options with such terms cannot be priced");
        }

        if (Has("asian") || Has("average") || word is "apo")
        {
            return isAveraged ? "" : throw row.Broken(column, "an option on an average must give average_start and average_end");
        }

        return word;

        bool Has(string part) => word.Contains(part, StringComparison.Ordinal);
    }
}
