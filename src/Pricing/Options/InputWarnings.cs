using static System.FormattableString;

namespace Pricing.Options;

/// <summary>Inputs that every method can price, but that are more often a slip than meant.</summary>
internal static class InputWarnings
{
    /// <summary>Above 300%, a vol is more likely in per cent than real.</summary>
    public const double HighVol = 3;

    /// <summary>An option may outlast its smile by this factor, as when it is aged or its dates are counted another way.</summary>
    private const double MostStretch = 1.05;

    /// <summary>It may also outlast it by a week, as listed spread options outlast their front leg's own by some days.</summary>
    private const double MostExtension = 7.0 / 365;

    public static bool AreDue(Smile smile) => IsHigh(smile) || IsStretched(smile);

    /// <summary>The trade's own warnings, followed by the method's.</summary>
    public static ValueList<Warning> Before(ValueList<Warning> others, Trade trade) =>
        trade.HasOddSmile ? new([.. trade.Smiles.SelectMany(OnLeg), .. others]) : others;

    private static IEnumerable<Warning> OnLeg(Smile smile, int leg)
    {
        if (IsHigh(smile))
        {
            var vol = smile.AtmVol;
            var text = Invariant($"vol is {vol:G4}, or {100 * vol:N0}%: vols are decimals, so for {vol:G4}% write {vol / 100:G4}");
            yield return Warning.OnLeg(WarningKind.HighVol, leg, text);
        }

        if (IsStretched(smile))
        {
            var text = Invariant($"smile is for {smile.QuotedExpiry:G4} years, and its vols are held over the option's {smile.Expiry:G4}");
            yield return Warning.OnLeg(WarningKind.BeyondExpiries, leg, $"{text}: give a smile for that expiry");
        }
    }

    private static bool IsHigh(Smile smile) => smile.AtmVol > HighVol && !smile.IsNormal;

    private static bool IsStretched(Smile smile) =>
        smile.Expiry > Math.Max(MostStretch * smile.QuotedExpiry, smile.QuotedExpiry + MostExtension) + Surface.SameExpiry;
}
