namespace Pricing;

/// <summary>How far an option on averages has fixed.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record AverageProgress
{
    internal AverageProgress(double fixedShare, double effectiveStrike)
    {
        FixedShare = fixedShare;
        EffectiveStrike = effectiveStrike;
    }

    /// <summary>The share of its averaged legs' days that have a fixing.</summary>
    public double FixedShare { get; }

    /// <summary>The strike less what the fixings have added to the weighted legs: what the days still to fix must add.</summary>
    public double EffectiveStrike { get; }
}
