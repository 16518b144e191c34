namespace Pricing;

/// <summary>What an option pays, given its weighted legs and its strike.</summary>
public enum Payoff
{
    /// <summary>A call or put on the sum of the weighted legs.</summary>
    Spread,

    /// <summary>1 where that option would be exercised, and a half exactly at the strike.</summary>
    Digital,

    /// <summary>A call or put on the larger of two legs, whose weights count by size.</summary>
    BestOf,

    /// <summary>A call or put on the smaller of two legs, whose weights count by size.</summary>
    WorstOf,
}

internal static class Payoffs
{
    public static bool PicksALeg(this Payoff payoff) => payoff is Payoff.BestOf or Payoff.WorstOf;

    /// <exception cref="ArgumentException">The payoff cannot be had on these weights.</exception>
    public static Payoff CheckedFor(this Payoff payoff, IEnumerable<double> weights) =>
        Require.Defined(payoff).PicksALeg() && weights.Count(weight => weight != 0) is not 2 and var legs
            ? throw Require.Broken("the number of legs", legs, "a best-of or worst-of option must have two, of non-zero weight")
            : payoff;
}
