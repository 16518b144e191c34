using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing.MarketData.Tests;

/// <summary>One expiry of options whose smile is known, which can be written in any layout.</summary>
internal sealed record MadeUpChain
{
    public const double Rate = 0.05;
    public static readonly DateOnly Today = new(2027, 3, 15), September = new(2027, 9, 17);

    public DateOnly Day { get; init; } = Today;

    public DateOnly Expiry { get; init; } = September;

    public string Root { get; init; } = "ACME";

    public double Forward { get; init; } = 102;

    public double AtmVol { get; init; } = 0.3;

    public double[] Strikes { get; init; } = [80, 85, 90, 95, 100, 105, 110, 115, 120];

    /// <summary>What a premium is, given the chain and the option. By default it is European and paid now.</summary>
    public Func<MadeUpChain, OptionType, double, double> Price { get; init; } =
        (chain, type, strike) => Math.Exp(-Rate * chain.Years) * chain.Undiscounted(type, strike);

    /// <summary>The hour of the expiry less that of the quotes.</summary>
    public double Hours { get; init; }

    public double Years => (Expiry.DayNumber - Day.DayNumber + Hours / 24) / 365;

    public double Vol(double strike) => AtmVol - 0.1 * Math.Log(strike / Forward);

    public double Undiscounted(OptionType type, double strike) => Black.Price(type, Forward, strike, Vol(strike), Years);

    /// <summary>The header, then the line for each option; or for each strike, if the line speaks of puts.</summary>
    public string Write(string header, string line) => header + "\n" + Lines(line);

    public string Lines(string line)
    {
        OptionType[] types = line.Contains("{put-") ? [OptionType.Call] : [OptionType.Call, OptionType.Put];
        return string.Concat(
            from strike in Strikes
            from type in types
            select Regex.Replace(line, "{(put-)?([a-zA-Z0-9%]+):?(.*?)}", field => Fill(field, type, strike)) + "\n");
    }

    private string Fill(Match field, OptionType rowType, double strike)
    {
        var type = field.Groups[1].Success ? OptionType.Put : rowType;
        object value = field.Groups[2].Value switch
        {
            "day" => Day,
            "expiry" => Expiry,
            "EXPIRY" => Expiry.ToString(field.Groups[3].Value, CultureInfo.InvariantCulture).ToUpperInvariant(),
            "root" => Root,
            "occ" => FormattableString.Invariant($"{Root}{Expiry:yyMMdd}{type.ToString()[0]}{strike * 1000:00000000}"),
            "type" => type.ToString(),
            "t" => type.ToString()[..1],
            "strike" => strike,
            "strike1000" => strike * 1000,
            "bid" => 0.99 * Price(this, type, strike),
            "ask" => 1.01 * Price(this, type, strike),
            "mid" => Price(this, type, strike),
            "vol" => Vol(strike),
            "vol%" => 100 * Vol(strike),
            var other => throw new ArgumentException(other),
        };
        var format = field.Groups[3].Value is [_, ..] given ? given : value is DateOnly ? "yyyy-MM-dd" : "0.##########";
        return (value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? (string)value;
    }
}
