namespace Pricing;

internal sealed record LognormalVariance : VarianceProcess
{
    public LognormalVariance(double v0, double nu)
        : base(v0, nu)
    {
    }

    internal override double MeanIntegral(double nu, double expiry) => V0 * Decay.Integral(-nu * nu, expiry);

    internal override double LogSpread(double nu, double expiry) => 2 * nu * Math.Sqrt(expiry);

    internal override double UnitSkew(double expiry) => 0.5;
}
