using System.Globalization;
using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>A number as someone typed it, under each decimal mark. A reading that makes no sense is null.</summary>
/// <param name="WithPoint">Its value if the point is the decimal mark.</param>
/// <param name="WithComma">Its value if the comma is.</param>
/// <param name="Unit">Per cent or basis points, already applied to both values.</param>
internal readonly record struct NumberText(double? WithPoint, double? WithComma, Unit Unit)
{
    private const int LongestNumber = 400;
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>Reads a finite number in the plain notation of programs.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Reads thousands marks, either decimal mark, accountants' minus signs, currencies and per cents.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="bareUnit">The unit of a number that carries none.</param>
    public static NumberText Parse(ReadOnlySpan<char> text, Unit bareUnit = Unit.Plain)
    {
        if (text.Length > LongestNumber)
        {
            return default;
        }

        Span<char> buffer = stackalloc char[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            buffer[i] = AssetName.Narrow(text[i]) switch
            {
                '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
                '\u2019' => '\'',
                var c => char.IsWhiteSpace(c) ? ' ' : c,
            };
        }

        ReadOnlySpan<char> typed = buffer;
        int first = typed.IndexOfAnyInRange('0', '9');
        int end = typed.LastIndexOfAnyInRange('0', '9') + 1;
        if (first < 0)
        {
            return default;
        }

        first -= first > 0 && typed[first - 1] is '.' or ',' ? 1 : 0;
        end += end < typed.Length && typed[end] == '.' ? 1 : 0;
        if (!TryReadAffixes(typed[..first], typed[end..], out var isNegative, out var unit))
        {
            return default;
        }

        unit = unit == Unit.Plain && bareUnit is Unit.Percent or Unit.BasisPoints ? bareUnit : unit;
        var shift = unit == Unit.Percent ? -2 : unit == Unit.BasisPoints ? -4 : 0;
        var sign = isNegative ? -1 : 1;
        return new(sign * Read(typed[first..end], '.', shift), sign * Read(typed[first..end], ',', shift), unit);
    }

    private static bool TryReadAffixes(ReadOnlySpan<char> before, ReadOnlySpan<char> after, out bool isNegative, out Unit unit)
    {
        // A spreadsheet's apostrophe, or its ="…", marks a number kept as text.
        before = before.TrimStart("'=\"");
        after = after.TrimEnd('"');
        var isBracketed = before.Count('(') == 1 && after.Count(')') == 1;
        var minuses = isBracketed ? 1 : 0;
        var pluses = 0;
        var word = "";
        foreach (var c in string.Concat(before, after))
        {
            minuses += c == '-' ? 1 : 0;
            pluses += c == '+' ? 1 : 0;
            if (!(c is '-' or '+' or ' ' || Units.IsCurrencySign(c) || (isBracketed && c is '(' or ')')) && word.Length < 4)
            {
                word += char.ToLowerInvariant(c);
            }
        }

        isNegative = minuses == 1;
        unit = word == "%" ? Unit.Percent : word is "bp" or "bps" ? Unit.BasisPoints : Unit.Plain;
        return minuses + pluses <= 1 && (word.Length == 0 || unit != Unit.Plain || Units.IsCurrencyCode(word));
    }

    /// <summary>The per cent moves the exponent and does not divide, so that 28% has the very bits of 0.28.</summary>
    private static double? Read(ReadOnlySpan<char> text, char mark, int shift)
    {
        var e = text.IndexOfAny('e', 'E');
        var exponent = (short)0;
        if (e >= 0 && !short.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))
        {
            return null;
        }

        var digits = e < 0 ? text : text[..e];
        var point = digits.IndexOf(mark);
        var whole = point < 0 ? digits : digits[..point];
        var fraction = point < 0 ? default : digits[(point + 1)..];
        var isGrouped = whole.ContainsAnyExceptInRange('0', '9');
        if (fraction.ContainsAnyExceptInRange('0', '9') || (isGrouped && (e >= 0 || !IsThousands(whole))))
        {
            return null;
        }

        var ungrouped = string.Concat(whole.ToString().Where(char.IsAsciiDigit));
        var plain = string.Create(CultureInfo.InvariantCulture, $"{ungrouped}.{fraction}e{exponent + shift}");
        return TryParsePlain(plain, out var value) ? value : null;
    }

    /// <summary>Groups of three digits, or the Indian twos before a last three, with one kind of mark between them.</summary>
    private static bool IsThousands(ReadOnlySpan<char> whole)
    {
        var lead = whole.IndexOfAnyExceptInRange('0', '9');
        var mark = whole[lead];
        if (lead is 0 or > 3 || whole[0] == '0' || mark is not ('.' or ',' or ' ' or '\''))
        {
            return false;
        }

        var groups = whole[(lead + 1)..].ToString().Split(mark);
        return groups[^1].Length == 3
            && Array.TrueForAll(groups, group => group.All(char.IsAsciiDigit) && (group.Length == 3 || (group.Length == 2 && mark == ',')));
    }
}
