using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>Rules for the text of a cell that readers and writers share.</summary>
internal static class CellText
{
    /// <summary>
    /// Whether CSV must put an apostrophe before the text, lest a spreadsheet run it.
    /// Text that already looks guarded gets another, so that reading takes off exactly what writing put on.
    /// </summary>
    public static bool NeedsApostrophe(ReadOnlySpan<char> text)
    {
        var bare = text.TrimStart("' ");
        return !bare.IsEmpty && AssetName.Narrow(bare[0]) is '=' or '+' or '-' or '@' or '\t' or '\r' or '\n'
            && !NumberText.TryParsePlain(text, out _);
    }

    public static string WithoutApostrophe(string text) => text is ['\'', .. var rest] && NeedsApostrophe(rest) ? rest : text;

    /// <summary>Whether the text is one of the usual ways to write "no value".</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> text) =>
        text.IsEmpty || (text.Length <= 8 && !char.IsAsciiDigit(text[^1]) && IsPlaceholderWord(text));

    /// <summary>The text for a message: in quotes unless it is a number, and cut short when it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.IsEmpty ? "empty"
            : text.Length <= Wording.LongestQuoted && NumberText.TryParsePlain(text, out _) ? text.ToString()
            : Wording.Quoted(text);

    public static OptionType? ToOptionType(ReadOnlySpan<char> text) => ColumnName.Key(text) switch
    {
        "call" or "calls" or "c" or "ce" or "calloption" => OptionType.Call,
        "put" or "puts" or "p" or "pe" or "putoption" => OptionType.Put,
        _ => null,
    };

    private static bool IsPlaceholderWord(ReadOnlySpan<char> text) => text is "-" or "--" or "." or "\u2013" or "\u2014"
        || (text[0] is 'n' or 'N' or '#' or '<' && ColumnName.Key(text) is "na" or "nan" or "null" or "none" or "nd" or "nana" or "empty");
}
