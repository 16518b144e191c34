using Pricing.Options;

namespace Pricing.Methods.Averages;

/// <summary>One day of one leg that is still to fix.</summary>
/// <param name="Time">Years.</param>
/// <param name="Growth">Its forward over its exposure's price.</param>
internal readonly record struct Fixing(double Time, double Growth);

/// <summary>One price that some of an average's days fix on: a contract's forward, an asset's, or a spot.</summary>
/// <param name="Place">The leg of the contract.</param>
/// <param name="Price">The price today. Where each day has its own forward, it is their mean, and they all move with it.</param>
/// <param name="Weight">Each day's: the leg's weight, over its number of days.</param>
/// <param name="Fixings">Those days, in order. There is at least one.</param>
/// <param name="Vols">Its vols up to the last of them.</param>
/// <param name="Carry">The rate at which a spot grows.</param>
internal sealed record Exposure(int Place, double Price, double Weight, ValueList<Fixing> Fixings, VolPath Vols, double Carry)
{
    /// <summary>The years to the last fixing.</summary>
    public double End => Fixings[^1].Time;

    public bool IsNormal => Vols.Surface.Smiles[0].IsNormal;

    /// <summary>The same, unless it is a later future, which brings its own, later smile.</summary>
    public double SmileExpiry => Vols.Surface.Smiles is [var only] ? only.Expiry : End;

    /// <summary>At the money, as a mean over its days.</summary>
    public double Vol => Fixings.Average(fixing => Vols.QuotedVolAt(fixing.Time));

    /// <summary>What a unit of its price adds to the weighted legs.</summary>
    public double Units => Weight * Fixings.Sum(fixing => fixing.Growth);

    /// <summary>The same after a time too short for a day to fix.</summary>
    public Exposure Aged(double years)
    {
        var fixings = Fixings.Select(day => day.Time == 0 ? day : new(day.Time - years, day.Growth * Math.Exp(-Carry * years)));
        return this with { Fixings = new([.. fixings]), Vols = Vols.Aged(years) };
    }
}

/// <summary>An option on the sum of some fixings, with the market that prices it. Past fixings are in the strike.</summary>
/// <param name="Option">A spread or a digital, at the effective strike.</param>
/// <param name="Exposures">In the order of their legs, and within a leg in order of time.</param>
/// <param name="Correlation">Of the exposures.</param>
/// <param name="HasNormalVols">Whether the vols are of the prices themselves, and not of their logs.</param>
internal sealed record AverageTrade(SpreadOption Option, ValueList<Exposure> Exposures, Correlation Correlation, bool HasNormalVols)
{
    /// <inheritdoc cref="Trade.Dependence"/>
    public Dependence? Dependence { get; init; }

    public bool IsLognormal => Dependence is null && Exposures.All(exposure => exposure.Vols.IsFlat);

    /// <summary>The years to the last fixing.</summary>
    public double End => Exposures.Max(exposure => exposure.End);

    /// <summary>How many legs have days to come.</summary>
    public int Legs => Exposures.DistinctBy(exposure => exposure.Place).Count();

    /// <inheritdoc cref="Exposure.Aged"/>
    public AverageTrade Aged(double years) => this with { Exposures = new([.. Exposures.Select(exposure => exposure.Aged(years))]) };
}
