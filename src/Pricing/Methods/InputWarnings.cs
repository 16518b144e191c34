using static System.FormattableString;

namespace Pricing;

/// <summary>Inputs that every method can price, but that are more often a slip than meant.</summary>
internal static class InputWarnings
{
    /// <summary>Above 300%, a vol is more likely in per cent than real.</summary>
    public const double HighVol = 3;

    /// <summary>An option may outlast its smile by this factor, as when it is aged or its dates are counted another way.</summary>
    private const double MostStretch = 1.05;

    /// <summary>The trade's own warnings, followed by the method's.</summary>
    public static ValueList<Warning> Before(ValueList<Warning> others, Trade trade)
    {
        List<Warning>? own = null;
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            var smile = trade.SmileOf(leg);
            if (smile.AtmVol > HighVol)
            {
                (own ??= []).Add(Warning.OnLeg(WarningKind.HighVol, leg, Invariant(
                    $"vol is {smile.AtmVol:G4}, or {100 * smile.AtmVol:N0}%: vols are decimals, ")
                        + Invariant($"so for {smile.AtmVol:G4}% write {smile.AtmVol / 100:G4}")));
            }

            if (smile.Expiry > MostStretch * smile.QuotedExpiry + Surface.SameExpiry)
            {
                (own ??= []).Add(Warning.OnLeg(WarningKind.BeyondExpiries, leg, Invariant(
                    $"smile is for {smile.QuotedExpiry:G4} years, and its vols are held over the option's {smile.Expiry:G4}")));
            }
        }

        return own is null ? others : new([.. own, .. others]);
    }
}
