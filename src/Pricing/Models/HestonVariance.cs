namespace Pricing;

internal sealed record HestonVariance : VarianceProcess
{
    public HestonVariance(double v0, double kappa, double theta, double nu)
        : base(v0, nu) => (Kappa, Theta) = (Require.Within(kappa, 0, 1e4), Require.Within(theta, 0, 100));

    public double Kappa { get; }

    public double Theta { get; }

    /// <summary>The law of an asset with the vol scale·√v, under a measure that lowers κ by <paramref name="tilt"/>.</summary>
    public HestonLaw Law(double scale, double volCorrelation, double nu, double expiry, double tilt = 0) =>
        new(scale * scale * V0, Kappa - tilt, scale * scale * Kappa * Theta, scale * nu, volCorrelation, expiry);

    internal override double MeanIntegral(double nu, double expiry) => Law(1, 0, nu, expiry).MeanVariance;

    internal override double UnitSkew(double expiry) => 1 / (4 * Math.Sqrt(Require.Positive(V0, "v0")));
}
