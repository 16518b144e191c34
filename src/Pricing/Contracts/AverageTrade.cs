namespace Pricing;

/// <summary>How far an option on averages has fixed.</summary>
public sealed partial record AverageProgress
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

/// <summary>One price that some of an average's days fix on: a contract's forward, an asset's, or a spot.</summary>
/// <param name="Place">The leg of the contract.</param>
/// <param name="Price">The price today.</param>
/// <param name="Smile">Its vols up to the last of those days. With a normal vol there is none.</param>
/// <param name="NormalVol">That vol.</param>
/// <param name="Decay">Samuelson's κ.</param>
/// <param name="Carry">The rate at which a spot grows.</param>
internal sealed record Exposure(int Place, double Price, Smile? Smile, double NormalVol, double Decay, double Carry)
{
    /// <summary>At the money.</summary>
    public double Vol => Smile?.Vol(0) ?? NormalVol;

    /// <summary>The variance up to a time, over the square of <see cref="Vol"/>.</summary>
    public double ClockAt(double time) => time * Math.Pow(Samuelson.Scale(Decay, time, Smile?.Expiry ?? time), 2);

    /// <summary>How fast the log of that clock's root grows as days pass.</summary>
    public double DriftAt(double time) => Samuelson.Drift(Decay, time, Smile?.Expiry ?? time) - 1 / (2 * time);
}

/// <summary>One day of one leg that is still to fix.</summary>
/// <param name="Exposure">The place of what it fixes on.</param>
/// <param name="Time">Years.</param>
/// <param name="Weight">The leg's weight, over its number of days.</param>
/// <param name="Growth">Its forward over its exposure's price.</param>
internal readonly record struct Fixing(int Exposure, double Time, double Weight, double Growth);

/// <summary>An option on the sum of some fixings, with the market that prices it. Past fixings are in the strike.</summary>
/// <param name="Type">Call or put.</param>
/// <param name="Strike">The effective strike.</param>
/// <param name="Payoff">A spread or a digital.</param>
/// <param name="Exposures">In the order of their legs.</param>
/// <param name="Fixings">At least one on each exposure.</param>
/// <param name="Correlation">Of the exposures.</param>
internal sealed record AverageTrade(
    OptionType Type, double Strike, Payoff Payoff, ValueList<Exposure> Exposures, ValueList<Fixing> Fixings, Correlation Correlation)
{
    public bool HasNormalVols => Exposures[0].Smile is null;

    /// <inheritdoc cref="Trade.Dependence"/>
    public Dependence? Dependence { get; init; }

    public bool IsLognormal => Dependence is null && Exposures.All(exposure => exposure.Smile?.Curve.IsFlat ?? true);

    /// <summary>Each fixing's mean, times its weight.</summary>
    public double AmountOf(Fixing fixing) => fixing.Weight * fixing.Growth * Exposures[fixing.Exposure].Price;

    /// <summary>The option as one on a leg for each fixing.</summary>
    public CallForm AsCall() => CallForm.Of(
        SpreadOption.FromWeights(0, Strike, Fixings.Select(fixing => fixing.Weight), Type),
        [.. Fixings.Select(fixing => fixing.Growth * Exposures[fixing.Exposure].Price)]);
}
