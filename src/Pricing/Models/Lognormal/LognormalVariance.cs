namespace Pricing.Models;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record LognormalVariance : VarianceProcess
{
    public LognormalVariance(double v0, double nu)
        : base(v0, nu)
    {
    }

    public override string Name => "lognormal";

    internal override Scheme SchemeFor(double expiry, int steps) => new LognormalScheme(expiry, steps);

    /// <summary>The bias is of second order in the step.</summary>
    internal override double StepsNeeded(double nu, double leverage, double expiry, long paths)
    {
        const double Least = 2, PerLogVariance = 1.2;
        return Math.Pow(paths, 0.25) * (Least + PerLogVariance * nu * nu * expiry + leverage * Math.Sqrt(V0));
    }

    internal override double MeanIntegral(double nu, double expiry) => V0 * Decay.Integral(-nu * nu, expiry);

    internal override double LogSpread(double nu, double expiry) => 2 * nu * Math.Sqrt(expiry);

    internal override double UnitSkew(double expiry) => 0.5;
}
