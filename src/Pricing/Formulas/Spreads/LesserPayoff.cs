using static Pricing.Numerics.BivariateGaussian;

namespace Pricing.Formulas;

/// <summary>
/// The value of the lesser of two vanillas' payoffs, at one strike: a worst-of call, or a best-of put. The other two options on a
/// pair's best or worst are both vanillas less this.
/// </summary>
/// <param name="Sign">1 for calls and −1 for puts.</param>
/// <param name="Strike">The strike.</param>
internal readonly record struct LesserPayoff(double Sign, double Strike)
{
    public static bool Is(Payoff payoff, OptionType type) => payoff == Payoff.WorstOf == (type == OptionType.Call);

    /// <summary>Stulz (1982), equation 11, on forwards and total vols.</summary>
    public double Lognormal(double x, double y, double deviationX, double deviationY, double correlation)
    {
        var spread = Margrabe.SpreadVol(deviationX, deviationY, correlation);
        var scoreX = ScoreOverStrike(x, deviationX, -1);
        var scoreY = ScoreOverStrike(y, deviationY, -1);
        var paid = Strike * Cdf(Sign * scoreX, Sign * scoreY, correlation);
        var received = LognormalLeg(x, y, deviationX, correlation * deviationY, spread)
            + LognormalLeg(y, x, deviationY, correlation * deviationX, spread);
        return Math.Max(Sign * (received - paid), 0);
    }

    /// <summary>The same on normal legs, from the mean of a normal variable over a quadrant (Rosenbaum, 1961).</summary>
    public double Normal(double x, double y, double deviationX, double deviationY, double correlation)
    {
        var spread = Margrabe.SpreadVol(deviationX, deviationY, correlation);
        var onX = NormalLeg(x, y, deviationX, correlation * deviationY, spread);
        return Math.Max(onX + NormalLeg(y, x, deviationY, correlation * deviationX, spread), 0);
    }

    /// <summary>The correlation of a leg with its distance below the other.</summary>
    private static double WithGap(double deviation, double otherLoading, double spread) =>
        spread > 0 ? Math.Clamp((otherLoading - deviation) / spread, -1, 1) : 0;

    private double ScoreOverStrike(double forward, double deviation, int drift) =>
        Strike > 0 ? Score(Math.Log(forward / Strike) + drift * deviation * deviation / 2, deviation) : Certain;

    /// <summary>The leg's mean over the outcomes in which it sets the payoff.</summary>
    private double LognormalLeg(double own, double other, double deviation, double otherLoading, double spread)
    {
        var isLesser = Score(Math.Log(other / own) - spread * spread / 2, spread);
        return own * Cdf(Sign * ScoreOverStrike(own, deviation, 1), Sign * isLesser, WithGap(deviation, otherLoading, spread));
    }

    /// <summary>The leg's payoff over the outcomes in which it is the lesser.</summary>
    private double NormalLeg(double own, double other, double deviation, double otherLoading, double spread)
    {
        var money = Sign * (own - Strike);
        var isPaid = Score(money, deviation);
        var isLesser = Score(Sign * (other - own), spread);
        var correlation = WithGap(deviation, otherLoading, spread);
        return money * Cdf(isPaid, isLesser, correlation) + deviation * (Edge(isPaid, isLesser) + correlation * Edge(isLesser, isPaid));

        double Edge(double at, double within) =>
            Gaussian.Density<OneLane>(at).First * Cdf(Score(within - correlation * at, Math.Sqrt(1 - correlation * correlation)));
    }
}
