using System.Text;

namespace Pricing.Portfolios;

/// <summary>Matches an asset's name across files that different people typed.</summary>
internal static class AssetName
{
    /// <summary>The name without its letter case, its kind of space or dash, its way of storing accents, and a closing full stop.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in name.AsSpan().Trim().TrimEnd('.'))
        {
            var pairs = LettersWith(c);
            if (key.Length > 0 && char.IsAscii(key[^1]) && pairs.IndexOf(key[^1]) is >= 0 and var plain)
            {
                key[^1] = pairs[plain + 1];
            }
            else
            {
                key.Append(
                    char.IsWhiteSpace(c) ? ' ' : c is '\u2013' or '\u2212' ? '-' : c is '\u2019' ? '\'' : char.ToUpperInvariant(Narrow(c)));
            }
        }

        return key.ToString();
    }

    /// <summary>The ASCII twin of a full-width character.</summary>
    public static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    /// <summary>
    /// For an accent that macOS stores after its letter, each Latin capital followed by its accented form.
    /// <see cref="string.Normalize()"/> does nothing in a program that runs without the ICU library, as the tool does.
    /// </summary>
    private static string LettersWith(char accent) => accent switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝCĆLĹNŃRŔSŚZŹ",
        '\u0302' => "AÂEÊIÎOÔUÛCĈGĜHĤJĴSŜWŴYŶ",
        '\u0303' => "AÃNÑOÕIĨUŨ",
        '\u0304' => "AĀEĒIĪOŌUŪ",
        '\u0306' => "AĂEĔGĞIĬOŎUŬ",
        '\u0307' => "CĊEĖGĠIİZŻ",
        '\u0308' => "AÄEËIÏOÖUÜYŸ",
        '\u030A' => "AÅUŮ",
        '\u030B' => "OŐUŰ",
        '\u030C' => "CČDĎEĚLĽNŇRŘSŠTŤZŽ",
        '\u0327' => "CÇGĢKĶLĻNŅRŖSŞTŢ",
        '\u0328' => "AĄEĘIĮUŲ",
        _ => "",
    };
}
