using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing;

/// <summary>The delivery month that names a futures contract. It prints as 2025-06.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct ContractMonth : IComparable<ContractMonth>, IComparable
{
    private const int FirstYear = 1900, LastYear = 2299;

    /// <summary>The exchanges' letter for each month.</summary>
    private const string Letters = "FGHJKMNQUVXZ";

    /// <summary>Makes a contract month.</summary>
    /// <exception cref="ArgumentException">The month is not from 1 to 12, or the year not from 1900 to 2299.</exception>
    public ContractMonth(int year, int month) =>
        Index = 12 * (int)Require.Within(year, FirstYear, LastYear) + (int)Require.Within(month, 1, 12) - 1;

    /// <summary>The year.</summary>
    public int Year => Index / 12;

    /// <summary>The month, from 1.</summary>
    public int Month => Index % 12 + 1;

    /// <summary>Months since the year 0.</summary>
    internal int Index { get; private init; }

    /// <summary>Whether the first is the earlier.</summary>
    public static bool operator <(ContractMonth left, ContractMonth right) => left.Index < right.Index;

    /// <summary>Whether the first is the later.</summary>
    public static bool operator >(ContractMonth left, ContractMonth right) => left.Index > right.Index;

    /// <summary>Whether the first is not the later.</summary>
    public static bool operator <=(ContractMonth left, ContractMonth right) => left.Index <= right.Index;

    /// <summary>Whether the first is not the earlier.</summary>
    public static bool operator >=(ContractMonth left, ContractMonth right) => left.Index >= right.Index;

    /// <summary>Reads M25, Jun25, Jun-25, June 2025, 2025-06, 202506 or 06/2025. A year of two digits is from 2000 on.</summary>
    /// <exception cref="ArgumentException">The text is none of these.</exception>
    public static ContractMonth Parse(string text) =>
        TryParse(text, out var month) ? month : throw Require.Broken("contract", $"'{text}'", Rule);

    /// <summary><see cref="Parse"/>, returning false for text that is no contract.</summary>
    public static bool TryParse(string? text, out ContractMonth month)
    {
        month = default;
        if (Spellings().Match(text ?? "") is not { Success: true } match)
        {
            return false;
        }

        var digits = match.Groups["year"].Value;
        var year = int.Parse(digits, CultureInfo.InvariantCulture) + (digits.Length == 2 ? 2000 : 0);
        var number = NumberOf(match.Groups["month"].Value);
        var isValid = number is >= 1 and <= 12 && year is >= FirstYear and <= LastYear;
        month = isValid ? new(year, number) : default;
        return isValid;
    }

    /// <inheritdoc/>
    public int CompareTo(ContractMonth other) => Index.CompareTo(other.Index);

    /// <inheritdoc/>
    int IComparable.CompareTo(object? obj) => obj switch
    {
        null => 1,
        ContractMonth other => CompareTo(other),
        _ => throw Require.Refused(nameof(obj), "must be a ContractMonth"),
    };

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Year:0000}-{Month:00}");

    internal static string Rule => "must be a month, such as M25, Jun25 or 2025-06";

    internal DateOnly FirstDay => new(Year, Month, 1);

    internal int DaysLong => DateTime.DaysInMonth(Year, Month);

    internal static ContractMonth Of(DateOnly day) => new(day.Year, day.Month);

    internal ContractMonth Plus(int months) => this with { Index = Index + months };

    private static int NumberOf(string text)
    {
        if (char.IsAsciiDigit(text[0]))
        {
            return int.Parse(text, CultureInfo.InvariantCulture);
        }

        var names = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return 1 + text.Length switch
        {
            1 => Letters.IndexOf(text, StringComparison.OrdinalIgnoreCase),
            2 => -1,
            _ => Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase)),
        };
    }

    // The last spelling, 25-Jun, is what a spreadsheet shows once it has taken Jun-25 for a day.
    [GeneratedRegex("""
        ^\s*( (?<month>[A-Za-z]{1,9}) [-\ '/.]{0,2} (?<year>[0-9]{2}|[0-9]{4})
            | (?<year>[0-9]{4}) ([-/] (?<month>[0-9]{1,2}) | (?<month>[0-9]{2}))
            | (?<month>[0-9]{1,2}) [-/] (?<year>[0-9]{4})
            | (?<year>[0-9]{2}|[0-9]{4}) [-\ ] (?<month>[A-Za-z]{3,9}) )\s*$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spellings();
}
