using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>What an option's symbol says: the OCC's NDXP221212C08000000, or Deribit's BTC-16MAY25-72000-P.</summary>
internal sealed partial record OptionSymbol(string Root, DateOnly? Expiry, OptionType? Type, double? Strike)
{
    private const int OccStrikeDigits = 8, OccStrikeScale = 1000;

    public static OptionSymbol? Parse(string? text)
    {
        if (Occ().Match(text ?? "") is { Success: true } occ)
        {
            var digits = occ.Groups["strike"].Value;
            return Of(occ, "20" + occ.Groups["date"].Value, digits.Length == OccStrikeDigits ? Number(digits) / OccStrikeScale : null);
        }

        // Deribit writes a decimal point as d.
        return Deribit().Match(text ?? "") is { Success: true } coin
            ? Of(coin, coin.Groups["date"].Value, Number(coin.Groups["strike"].Value.Replace('d', '.')))
            : null;
    }

    private static OptionSymbol Of(Match match, string date, double? strike) => new(
        match.Groups["root"].Value.ToUpperInvariant(),
        DateText.Parse(date).DayFirst,
        CellText.ToOptionType(match.Groups["type"].ValueSpan),
        strike);

    private static double Number(string digits) => double.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(O:|\.)?(?<root>[A-Za-z][A-Za-z0-9.]{0,7}?) *(?<date>[0-9]{6})(?<type>[CPcp])(?<strike>[0-9]+)")]
    private static partial Regex Occ();

    [GeneratedRegex("^(?<root>[A-Z_]{2,12})-(?<date>[0-9]{1,2}[A-Z]{3}[0-9]{2})-(?<strike>[0-9]{1,9}(d[0-9]{1,9})?)-(?<type>[CP])$")]
    private static partial Regex Deribit();
}
