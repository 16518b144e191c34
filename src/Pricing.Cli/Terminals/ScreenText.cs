using System.Text;
using Wcwidth;

namespace Pricing.Cli;

/// <summary>Users' text as a terminal shows it.</summary>
internal static class ScreenText
{
    /// <summary>Spells out the characters that would move the cursor, set colours or reverse the line, or that XML forbids.</summary>
    public static string Harmless(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var shown = new StringBuilder();
        foreach (var c in text)
        {
            shown.Append(c switch
            {
                '\n' => "\\n",
                '\r' => "\\r",
                '\t' => "\\t",
                < ' ' or (>= '\u007F' and <= '\u009F') or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                    or >= '\uFFFE' => $"\\u{(int)c:x4}",
                _ => c.ToString(),
            });
        }

        return shown.ToString();
    }

    /// <summary>How many columns the text takes: none for an accent, and two for an East Asian character or an emoji.</summary>
    public static int Width(string text) => UnicodeCalculator.GetWidth(text);
}
