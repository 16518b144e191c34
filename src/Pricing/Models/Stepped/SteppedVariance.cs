namespace Pricing.Models;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record SteppedVariance : VarianceProcess
{
    public SteppedVariance(double v0, VarianceStep step)
        : base(Require.Positive(v0), nu: 1) => Step = Require.Given(step);

    public VarianceStep Step { get; }

    public override string Name => "custom";

    /// <summary>About one for each trading day of a year.</summary>
    internal override int MostDefaultSteps => 250;

    internal override bool HasKnownLaw => false;

    internal override Scheme SchemeFor(double expiry, int steps) => new SteppedScheme(Step, expiry, steps);

    /// <summary>Nothing is known of the bias, so no number is known to be enough.</summary>
    internal override double StepsNeeded(double nu, double leverage, double expiry, long paths) => double.PositiveInfinity;

    internal override double MeanIntegral(double nu, double expiry) => V0 * expiry;

    internal override double UnitSkew(double expiry) => throw Require.Unsupported("a process of your own", "has no formula for its skew");
}

/// <summary>Euler's scheme: a leg moves at the variance that each step starts with, which keeps it an exact martingale.</summary>
internal sealed class SteppedScheme(VarianceStep next, double expiry, int steps) : Scheme(expiry, steps)
{
    public override void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
    {
        try
        {
            for (var path = 0; path < Lanes.Tile; path++)
            {
                var variance = leg.Variance[path];
                var exposure = loading * Math.Sqrt(variance * Interval);
                leg.Integral[path] = variance * Interval;
                leg.LogGain[path] += exposure * (shocks[path] - exposure / 2);
                leg.Variance[path] = Require.NonNegative(next(variance, step * Interval, Interval, shocks[path]), "the step's variance");
            }
        }
        catch (Exception thrown) when (UsersCode.Failed(thrown))
        {
            throw UsersCode.Blame("the variance's step", thrown);
        }
    }
}
