using System.Globalization;
using System.Text.RegularExpressions;
using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>A date as someone typed it, under each order of its parts. A reading that is no date is null.</summary>
internal readonly partial record struct DateText(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    /// <summary>About the numbers that a spreadsheet stores for the years 2000 and 2100.</summary>
    public const double FirstSerialOfCentury = 36_525, LastSerialOfCentury = 73_000;

    private const int LongestDate = 80;

    // English, German, French, Spanish, Italian and Dutch. A word may be any start of a name, of three letters or more.
    private static readonly string[] Months =
    [
        " january januar janvier enero gennaio januari", " february februar février fevrier febrero febbraio februari",
        " march märz maerz mrz mars marzo maart mrt", " april avril abril aprile", " may mai mayo maggio mei",
        " june juni juin junio giugno",
        " july juli juillet julio luglio", " august août aout agosto augustus", " september septembre septiembre settembre",
        " october oktober octobre octubre ottobre", " november novembre noviembre",
        " december dezember décembre decembre diciembre dicembre",
    ];

    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    /// <summary>Reads the day as it is written. A weekday before it, and a time and zone after it, are ignored.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="order">What the user has said of the order. It overrides custom for 01.02.2024 and 24/01/02.</param>
    public static DateText Parse(ReadOnlySpan<char> text, DateOrder order = DateOrder.Detect)
    {
        Span<int> values = stackalloc int[3];
        Span<int> lengths = stackalloc int[3];
        text = WithoutTime(Array.ConvertAll(text.ToArray(), AssetName.Narrow));
        if (text.Length > LongestDate || !TrySplit(text, values, lengths, out var count, out var month))
        {
            return default;
        }

        int a = values[0], b = values[1], c = values[2];
        var isYearFirst = lengths[0] == 4 || (order == DateOrder.YearFirst && count > 0 && lengths[count - 1] <= 2);
        return (count, month) switch
        {
            (1, 0) when text.Length == 8 && lengths[0] == 8 => Certain(Day(a / 10_000, 4, a / 100 % 100, a % 100)),
            (2, > 0) => Certain(isYearFirst ? Day(a, lengths[0], month, b) : Day(b, lengths[1], month, a)),
            (3, 0) when isYearFirst => Certain(Day(a, lengths[0], b, c)),
            (3, 0) when text.Contains('.') && order == DateOrder.Detect => Certain(Day(c, lengths[2], b, a)),
            (3, 0) => new(Day(c, lengths[2], b, a), Day(c, lengths[2], a, b)),
            _ => default,
        };
    }

    /// <summary>The day that a spreadsheet stores as this number, for the years 1927 to 2173.</summary>
    public static DateOnly? FromSerial(double serial) =>
        serial is >= 10_000 and < 100_000 ? new DateOnly(1899, 12, 30).AddDays((int)serial) : null;

    /// <summary>The day in UTC of a count of seconds or milliseconds since 1970, for the years 2001 to 2096.</summary>
    public static DateOnly? FromUnixTime(double count) => (count >= 1e12 ? count / 1000 : count) is >= 1e9 and < 4e9 and var seconds
        ? DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(seconds))
        : null;

    private static DateText Certain(DateOnly? day) => new(day, day);

    private static DateOnly? Day(int year, int yearDigits, int month, int day)
    {
        year += yearDigits != 2 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1800 and < 2300 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    private static ReadOnlySpan<char> WithoutTime(ReadOnlySpan<char> text)
    {
        var colon = text.IndexOf(':');
        var day = colon < 0 ? text : text[..colon].TrimEnd("0123456789").TrimEnd();
        return day is [.., >= '0' and <= '9', 'T'] ? day[..^1] : day;
    }

    private static bool TrySplit(ReadOnlySpan<char> text, Span<int> values, Span<int> lengths, out int count, out int month)
    {
        (count, month) = (0, 0);
        foreach (var match in Parts().EnumerateMatches(text))
        {
            var part = text.Slice(match.Index, match.Length);
            var isNumber = char.IsAsciiDigit(part[0]);
            if (isNumber && count < 3 && part.Length <= 8)
            {
                values[count] = int.Parse(part, CultureInfo.InvariantCulture);
                lengths[count++] = part.Length;
            }
            else if (!IsFiller(part))
            {
                if (isNumber || month != 0 || (month = MonthOf(part)) == 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A run of digits, a run of Latin letters, or any other character.</summary>
    [GeneratedRegex(@"[0-9]+|[\p{L}-[\u0250-\uFFFF]]+|[\s\S]")]
    private static partial Regex Parts();

    private static bool IsFiller(ReadOnlySpan<char> part) =>
        part.Length == 1
            ? char.IsWhiteSpace(part[0]) || part[0] is '-' or '/' or '.' or ',' or '\'' or '\u2013' or '年' or '月' or '日'
            : " st nd rd th of at de ".Contains($" {part} ", StringComparison.OrdinalIgnoreCase)
                || (part.Length >= 3
                    && " monday tuesday wednesday thursday friday saturday sunday".Contains(
                        $" {part}", StringComparison.OrdinalIgnoreCase));

    private static int MonthOf(ReadOnlySpan<char> word)
    {
        var start = $" {word}";
        bool Fits(string names) => names.Contains(start, StringComparison.OrdinalIgnoreCase);
        var index = Array.FindIndex(Months, Fits);
        return word.Length >= 3 && index == Array.FindLastIndex(Months, Fits) ? index + 1 : 0;
    }
}
