using Pricing.Options;

namespace Pricing.Methods.Joint;

/// <summary>What the joint law must price to meet two smiles: each leg's forward, and then its options.</summary>
internal static class SmileTargets
{
    /// <summary>Their multipliers, with that of the weights' sum.</summary>
    public const int Multipliers = 1 + 2 * PerLeg;

    private const int PerLeg = 1 + JointLeg.Options;

    /// <summary>As a share of each option's vol.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Smooth smiles need less. Beyond it the law would bend to follow noise, and distort the spread.</summary>
    private const double MostPull = 15;

    /// <summary>A guess's vols are in doubt by this much of themselves, times its share. It was chosen on real ladders.</summary>
    private const double DoubtPerGuess = 0.5;

    public static Target[] Of(Scenarios prior, JointLeg[] legs) =>
    [
        .. legs.SelectMany((leg, place) => prior.OptionsOn(place, leg)
            .Select((prices, option) => Target.Of(prices, leg.PriceOf(option), leg.UnitOf(option), Tolerance * Looseness(leg), MostPull))
            .Prepend(Target.Of([.. prior.ForwardsOf(place)], market: 1, unit: leg.TotalVol))),
    ];

    /// <summary>How far some weights miss each option of the smiles, to first order in its vol.</summary>
    public static FitResidual[] Residuals(Target[] targets, JointLeg[] legs, double[] weights) =>
    [
        .. from each in Misses(targets, legs, weights)
           let leg = legs[each.Leg]
           select new FitResidual(each.Leg, leg.Strikes[each.Option], (each.Miss + 1 - 1 / leg.Guess.Scale) * leg.VolAt(each.Option)),
    ];

    /// <summary>The rms of those misses, where a guess counts only as far as it is trusted, and at the level that marks gave it.</summary>
    public static double Strain(Target[] targets, JointLeg[] legs, double[] weights) => Math.Sqrt(
        Misses(targets, legs, weights)
            .Select(each => each.Miss * legs[each.Leg].VolAt(each.Option) / Looseness(legs[each.Leg]))
            .Average(miss => miss * miss));

    /// <summary>The same dependence, once the legs change places.</summary>
    public static Dependence Swapped(Dependence held) => held with
    {
        X = held.Y,
        Y = held.X,
        Tilts = ScenarioGrid.Swapped(held.Tilts),
        Start = [held.Start[0], .. held.Start[(1 + PerLeg)..], .. held.Start[1..(1 + PerLeg)]],
    };

    /// <summary>How many times the usual tolerance a leg's options get.</summary>
    private static double Looseness(JointLeg leg) => double.Hypot(1, DoubtPerGuess * leg.Guess.Share / Tolerance);

    /// <summary>As shares of each option's vol.</summary>
    private static IEnumerable<(int Leg, int Option, double Miss)> Misses(Target[] targets, JointLeg[] legs, double[] weights) =>
        from leg in Enumerable.Range(0, legs.Length)
        from option in Enumerable.Range(0, JointLeg.Options)
        select (leg, option, Sums.Dot(weights, targets[leg * PerLeg + 1 + option].Misses));
}
