using System.Text;
using Fastenshtein;
using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>Compares column names and keywords however they were typed.</summary>
internal static class ColumnName
{
    private const int LongestName = 100;

    /// <summary>A shorter name that is two letters out is mostly another word, as quality is beside quantity.</summary>
    private const int ShortestWithTwoSlips = 10;

    /// <summary>Words that desks use as labels, and that happen to be a letter from one of our names.</summary>
    private static readonly string[] OrdinaryWords =
        ["dates", "site", "size", "sid", "loss", "logs", "slots", "plots", "stale", "tape", "trip", "quant", "layout", "mars", "filings"];

    /// <summary>The letters and digits in lower case, so that <c>Forward 1</c> and <c>forward_1</c> are both <c>forward1</c>.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in name)
        {
            if (char.IsLetterOrDigit(c))
            {
                key.Append(char.ToLowerInvariant(AssetName.Narrow(c)));
            }
        }

        return key.ToString();
    }

    /// <summary>A header's key, and the unit that may follow it in brackets or as a bare % sign.</summary>
    public static (string Key, Unit Unit) Parse(string header)
    {
        var bracket = header.AsSpan().LastIndexOfAny('(', '[', '（');
        if (bracket > 0 && Units.Parse(header[bracket..]) is { } unit)
        {
            return (Key(header.AsSpan(0, bracket)), unit);
        }

        return (Key(header), header.TrimEnd('"', ' ').EndsWith('%') ? Unit.Percent : Unit.Plain);
    }

    /// <summary>How many different known names a row holds. The row that holds most is the header.</summary>
    public static int CountKnown(string[] cells, Func<string, bool> isKnown) =>
        cells.Where(cell => cell.Length is > 0 and <= LongestName).Select(cell => Parse(cell).Key).Distinct().Count(isKnown);

    /// <summary>A test for the keys of these names.</summary>
    public static Func<string, bool> AnyOf(params string[] names) => names.Select(name => Key(name)).ToHashSet().Contains;

    /// <summary>Whether one key is probably a slip for another: a letter or two out, cut short, or without its leg's number.</summary>
    public static bool IsSlipFor(string typed, string wanted)
    {
        string typedStem = Stem(typed), wantedStem = Stem(wanted);
        string typedLeg = typed[typedStem.Length..];
        string wantedLeg = wanted[wantedStem.Length..];
        if (OrdinaryWords.Contains(typed) || (typedLeg.Length == 0 && wantedLeg is not ("" or "1")))
        {
            return false;
        }

        if (typedStem == wantedStem)
        {
            return typedLeg.Length == 0 || wantedLeg.Length == 0 || typedLeg.TrimStart('0') == wantedLeg;
        }

        if ((typedLeg != wantedLeg && typedLeg.Length > 0) || typedStem.Length < 2 || wantedStem.Length < 3 || typed.Length > LongestName)
        {
            return false;
        }

        var isCutShort = typedStem.Length >= 4 && wantedStem.StartsWith(typedStem, StringComparison.Ordinal);
        return isCutShort || Distance(typedStem, wantedStem) <= SlipsAllowed(typedStem, wantedStem);
    }

    /// <summary>A key without the digits that end it.</summary>
    public static string Stem(string key) => key.AsSpan().TrimEnd("0123456789").ToString();

    /// <summary>The letters to add, drop or change. Two that have changed places are one slip of the fingers.</summary>
    public static int Distance(string a, string b)
    {
        var edits = Levenshtein.Distance(a, b);
        return edits == 2 && a.Order().SequenceEqual(b.Order()) ? 1 : edits;
    }

    private static int SlipsAllowed(string typed, string wanted)
    {
        if (wanted.Length >= ShortestWithTwoSlips)
        {
            return 2;
        }

        // Among short words, another first letter makes another word: date is no slip for rate.
        return wanted.Length <= 4 && typed.Length == wanted.Length && typed[0] != wanted[0] ? 0 : 1;
    }
}
