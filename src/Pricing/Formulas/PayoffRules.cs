namespace Pricing.Formulas;

internal static class PayoffRules
{
    public static bool PicksALeg(this Payoff payoff) => payoff is Payoff.BestOf or Payoff.WorstOf;

    /// <exception cref="ArgumentException">The payoff cannot be had on these weights.</exception>
    public static Payoff CheckedFor(this Payoff payoff, IEnumerable<double> weights) =>
        Require.Defined(payoff).PicksALeg() && weights.Count(weight => weight != 0) is not 2 and var legs
            ? throw Require.Broken("the number of legs", legs, "a best-of or worst-of option must have two, of non-zero weight")
            : payoff;
}
