using System.Text;

namespace Pricing.MarketData;

/// <summary>Compares column names and keywords however they were typed.</summary>
internal static class ColumnName
{
    private const int LongestName = 100;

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
    public static int CountKnown(string[] cells, Func<string, bool> isKnown)
    {
        HashSet<string> known = [];
        foreach (var cell in cells)
        {
            if (cell.Length is > 0 and <= LongestName && Parse(cell).Key is var key && isKnown(key))
            {
                known.Add(key);
            }
        }

        return known.Count;
    }

    /// <summary>A test for the keys of these names.</summary>
    public static Func<string, bool> AnyOf(params string[] names)
    {
        HashSet<string> keys = [];
        foreach (var name in names)
        {
            keys.Add(Key(name));
        }

        return keys.Contains;
    }

    /// <summary>Whether one key is probably a slip for another: a letter or two out, cut short, or without its leg's number.</summary>
    public static bool IsSlipFor(string typed, string wanted)
    {
        string typedStem = Stem(typed), wantedStem = Stem(wanted);
        string typedLeg = typed[typedStem.Length..];
        string wantedLeg = wanted[wantedStem.Length..];
        if (typedLeg.Length == 0 && wantedLeg is not ("" or "1"))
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

        // Among short words, another first letter makes another word: date is no slip for rate.
        var allowed = wantedStem.Length >= 7 ? 2
            : typedStem[0] == wantedStem[0] || wantedStem.Length > 4 || typedStem.Length != wantedStem.Length ? 1
            : 0;
        return (typedStem.Length >= 4 && wantedStem.StartsWith(typedStem, StringComparison.Ordinal))
            || Distance(typedStem, wantedStem) <= allowed;
    }

    /// <summary>A key without the digits that end it.</summary>
    public static string Stem(string key) => key.AsSpan().TrimEnd("0123456789").ToString();

    /// <summary>The fewest letters to add, drop, change or swap with a neighbour.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
