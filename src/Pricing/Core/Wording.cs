using static System.FormattableString;

namespace Pricing;

/// <summary>Phrases that messages share.</summary>
internal static class Wording
{
    public const int LongestQuoted = 60;
    public const int FirstLegOfTwoDigits = 10;

    /// <summary>A user's text in quotes, cut short when it is long.</summary>
    public static string Quoted(ReadOnlySpan<char> text) => text.Length > LongestQuoted
        ? $"'{text[..(char.IsLowSurrogate(text[LongestQuoted]) ? LongestQuoted - 1 : LongestQuoted)]}...'"
        : $"'{text}'";

    /// <summary>A column's name for two legs, counted from 1, of which the second is the later.</summary>
    public static string OfPair(string stem, int first, int second) =>
        Invariant($"{stem}_{first}{(second < FirstLegOfTwoDigits ? "" : "_")}{second}");

    public static string Counted(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A value as a record would print it, but without the parts that are null.</summary>
    public static string Record(string type, params (string Name, object? Value)[] parts)
    {
        var shown = parts.Where(part => part.Value is not null).Select(part => Invariant($"{part.Name} = {part.Value}"));
        return $"{type} {{ {string.Join(", ", shown)} }}";
    }

    /// <summary>A list for a message, cut short when it is long.</summary>
    public static string Some(IEnumerable<string> names, int most = 60)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? Invariant($" and {all.Length - most} more") : "");
    }
}
