using System.Text;

namespace Pricing.MarketData;

/// <summary>The readers' rules for single pieces of text, for the tool, which takes such text on its command line.</summary>
internal static class UserText
{
    /// <summary>A finite number with a decimal point, or a per cent. Null for anything else.</summary>
    public static double? Number(string text) => text.Contains(',') ? null : NumberText.Parse(text).WithPoint;

    /// <summary>A date in any spelling that cannot be mistaken, or null.</summary>
    public static DateOnly? Date(string text) =>
        DateText.Parse(text) is var date && (date.DayFirst is null || date.MonthFirst is null || date.DayFirst == date.MonthFirst)
            ? date.DayFirst ?? date.MonthFirst
            : null;

    /// <summary>The years of a tenor such as 3M, or null.</summary>
    public static double? Tenor(string text) => TableRow.Tenor(text);

    /// <summary>The encoding of this name or number, the legacy code pages included, or null.</summary>
    public static Encoding? EncodingNamed(string text)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var digits = text.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        try
        {
            return int.TryParse(digits, out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(text.Replace("utf8", "utf-8", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Whether a character can part the cells of a text file.</summary>
    public static bool CanSeparate(char character) => SeparatorGuess.IsUsable(character);

    /// <summary>The first of some names that the text is probably a slip for, or null.</summary>
    public static string? Meant(string text, IEnumerable<string> names) =>
        names.FirstOrDefault(name => ColumnName.IsSlipFor(ColumnName.Key(text), ColumnName.Key(name)));

    /// <summary>The text for a message: in quotes unless it is a number, and cut short when it is long.</summary>
    public static string Quoted(string text) => CellText.Quote(text);

    /// <summary>The text for a CSV cell, behind an apostrophe if a spreadsheet would run it. The readers take that off again.</summary>
    public static string Guarded(string text) => CellText.NeedsApostrophe(text) ? "'" + text : text;
}
