namespace Pricing.Models;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record HestonVariance : VarianceProcess
{
    public HestonVariance(double v0, double kappa, double theta, double nu)
        : base(v0, nu)
    {
        Reversion = Require.Within(kappa, 0, 1e4);
        LongRun = Require.Within(theta, 0, 100);
    }

    public override string Name => "heston";

    public double Reversion { get; }

    public double LongRun { get; }

    /// <summary>The law of an asset with the vol scale·√v, under a measure that lowers κ by <paramref name="tilt"/>.</summary>
    public HestonLaw Law(double scale, double volCorrelation, double nu, double expiry, double tilt = 0) =>
        new(scale * scale * V0, Reversion - tilt, scale * scale * Reversion * LongRun, scale * nu, volCorrelation, expiry);

    internal override Scheme SchemeFor(double expiry, int steps) => new QuadraticExponentialScheme(this, expiry, steps);

    /// <summary>
    /// The bias is of second order in the step. The swing, ν·√(T/v), tells how much of its time the variance spends near zero.
    /// </summary>
    internal override double StepsNeeded(double nu, double leverage, double expiry, long paths)
    {
        const double Least = 2, PerReversion = 0.7, PerLeverage = 0.5, PerSwing = 0.7, PerSquaredSwing = 0.02;
        var swing = nu * expiry / Math.Sqrt(MeanIntegral(nu, expiry));
        var forSwing = swing * (PerSwing + PerSquaredSwing * swing);
        return Math.Pow(paths, 0.25) * (Least + PerReversion * Reversion * expiry + PerLeverage * leverage + forSwing);
    }

    internal override double MeanIntegral(double nu, double expiry) => Law(1, 0, nu, expiry).MeanVariance;

    internal override double UnitSkew(double expiry) => 1 / (4 * Math.Sqrt(Require.Positive(V0, "v0")));
}
