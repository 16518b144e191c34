namespace Pricing.MarketData;

/// <summary>Picks the character between cells from the start of a text file.</summary>
internal static class SeparatorGuess
{
    // The comma comes last: when another candidate splits the lines as evenly, the commas are decimal marks.
    private const string Candidates = "\t;|,";

    /// <summary>Enough for the titles, the header and some rows.</summary>
    private const int LinesSeen = TableLimits.TitleRows + 20;

    /// <summary>The separator that reveals most column names and, among those, splits most lines into equally many cells.</summary>
    public static char From(string text, Func<string, bool> isKnown)
    {
        var lines = text.Split('\r', '\n').Where(line => !string.IsNullOrWhiteSpace(line)).Take(LinesSeen).ToList();
        if (lines.Count > 0 && lines[0].Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..] && IsUsable(declared))
        {
            return declared;
        }

        var best = Candidates.MaxBy(candidate => Score(lines, candidate, isKnown));
        return Score(lines, best, isKnown) is (0, 0) ? ',' : best;
    }

    public static bool IsUsable(char separator) =>
        separator is '\t' or (>= ' ' and <= '~' and not ('"' or '#')) && !char.IsAsciiLetterOrDigit(separator);

    private static (int Names, int Even) Score(List<string> lines, char candidate, Func<string, bool> isKnown)
    {
        var (names, even) = (0, 0);
        Dictionary<int, int> linesByCount = [];
        foreach (var line in lines)
        {
            var count = CountOutsideQuotes(line, candidate);
            if (count > 0)
            {
                names = Math.Max(names, ColumnName.CountKnown(line.Split(candidate), isKnown));
                even = Math.Max(even, linesByCount[count] = linesByCount.GetValueOrDefault(count) + 1);
            }
        }

        return (names, even);
    }

    private static int CountOutsideQuotes(string line, char candidate)
    {
        var (count, quoted) = (0, false);
        foreach (var c in line)
        {
            quoted ^= c == '"';
            count += c == candidate && !quoted ? 1 : 0;
        }

        return count;
    }
}
