namespace Pricing;

internal sealed record RoughVariance : VarianceProcess
{
    public RoughVariance(double v0, double nu, double hurst)
        : base(v0, nu) => Hurst = hurst is > 0 and < 1 ? hurst : throw Require.Broken(nameof(hurst), hurst, "must lie strictly between 0 and 1");

    public double Hurst { get; }

    internal override double MeanIntegral(double nu, double expiry) => V0 * expiry;

    internal override double LogSpread(double nu, double expiry) => nu * Math.Pow(expiry, Hurst);

    internal override double UnitSkew(double expiry) =>
        Math.Sqrt(2 * Hurst) * Math.Pow(Require.Positive(expiry), Hurst - 0.5) / (2 * (Hurst + 0.5) * (Hurst + 1.5));
}
