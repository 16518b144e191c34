using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing.MarketData;

internal enum DeltaKind
{
    AtTheMoney,
    Call,
    Put,
    RiskReversal,
    Butterfly,
}

/// <summary>
/// What a vol is quoted for: <c>ATM</c>, or a delta in per cent with a kind, such as <c>25C</c>, <c>10D put</c>, <c>RR25</c> or
/// <c>25BF</c>.
/// </summary>
internal readonly partial record struct DeltaLabel(DeltaKind Kind, double Delta)
{
    public const string Examples = "ATM, 25C, 25P, 25RR or 25BF";

    /// <summary>Whether the quote is a vol, and not a difference of vols.</summary>
    public bool IsLevel => Kind is not (DeltaKind.RiskReversal or DeltaKind.Butterfly);

    public static DeltaLabel? Parse(string text)
    {
        var key = ColumnName.Key(text.Replace('Δ', 'd'));
        if (key is "atm" or "atmvol" or "atthemoney")
        {
            return new(DeltaKind.AtTheMoney, 0);
        }

        // Bloomberg says which currency a call or a put is on.
        var parts = WordsAroundDelta().Match(key.Length > 3 && Units.IsCurrencyCode(key[^3..]) ? key[..^3] : key);
        DeltaKind? kind = (parts.Groups["before"].Value + parts.Groups["after"].Value) switch
        {
            "c" or "call" => DeltaKind.Call,
            "p" or "put" => DeltaKind.Put,
            "rr" or "riskreversal" => DeltaKind.RiskReversal,
            "bf" or "fly" or "butterfly" => DeltaKind.Butterfly,
            _ => null,
        };

        // A key has lost its punctuation, and 2.5 must not pass for 25.
        return kind is null || Fraction().IsMatch(text)
            ? null
            : new(kind.Value, int.Parse(parts.Groups["delta"].Value, CultureInfo.InvariantCulture) / 100.0);
    }

    public override string ToString() =>
        Kind == DeltaKind.AtTheMoney ? "ATM" : FormattableString.Invariant($"{100 * Delta:G6}") + Kind switch
        {
            DeltaKind.Call => "C",
            DeltaKind.Put => "P",
            DeltaKind.RiskReversal => "RR",
            _ => "BF",
        };

    [GeneratedRegex("^(?<before>[a-z]{0,12})(?<delta>[0-9]{1,2})(delta|d)?(?<after>[a-z]{0,12})$")]
    private static partial Regex WordsAroundDelta();

    [GeneratedRegex("[0-9][.,][0-9]")]
    private static partial Regex Fraction();
}
