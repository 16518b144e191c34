using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing.Portfolios;

/// <summary>Reads a quarter or a year of futures contracts.</summary>
internal static partial class DeliveryPeriod
{
    private const int MonthsPerQuarter = 3, MonthsPerYear = 12;

    /// <summary>The first month and the number of months of Q3-27, 3Q27, 2027-Q3 or Cal28, or null for any other text.</summary>
    public static (ContractMonth First, int Months)? Parse(string? text)
    {
        if (Spellings().Match(text ?? "") is not { Success: true } match
            || !ContractMonth.TryParse($"Jan {match.Groups["year"].Value}", out var january))
        {
            return null;
        }

        return match.Groups["quarter"] is { Success: true } quarter
            ? (january.Plus(MonthsPerQuarter * (int.Parse(quarter.Value, CultureInfo.InvariantCulture) - 1)), MonthsPerQuarter)
            : (january, MonthsPerYear);
    }

    [GeneratedRegex("""
        ^\s*( ([Qq](?<quarter>[1-4]) | (?<quarter>[1-4])[Qq] | [Cc][Aa][Ll] | CY) [-\ '/.]{0,2} (?<year>[0-9]{2}|[0-9]{4})
            | (?<year>[0-9]{4}) [-\ /]? [Qq](?<quarter>[1-4]) )\s*$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spellings();
}
