namespace Pricing.Models;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record RoughVariance : VarianceProcess
{
    public RoughVariance(double v0, double nu, double hurst)
        : base(v0, nu) =>
            Exponent = hurst is > 0 and < 1 ? hurst : throw Require.Broken(nameof(hurst), hurst, "must lie strictly between 0 and 1");

    public override string Name => "rough-bergomi";

    public double Exponent { get; }

    /// <summary>The cost grows with the square of the steps. On these, a million paths take about a minute of one core.</summary>
    internal override int MostDefaultSteps => 2000;

    internal override bool NeedsExtrapolation => true;

    internal override Scheme SchemeFor(double expiry, int steps) => new HybridScheme(this, expiry, steps);

    /// <summary>The bias is of order 3H + ½ in the step, and at most of the first.</summary>
    internal override Extrapolation ExtrapolationFor(double expiry, int steps) => steps % Extrapolation.Stride == 0
        ? new(new CoarseHybridScheme(this, expiry, steps), Math.Min((3 * Exponent) + 0.5, 1))
        : throw Require.Broken(nameof(steps), steps, $"must be a multiple of {Extrapolation.Stride} to be extrapolated");

    /// <summary>As <see cref="StepsNeeded"/>, for the much smaller bias that extrapolation leaves.</summary>
    internal double StepsNeededToExtrapolate(double nu, double expiry, long paths)
    {
        const double Fewest = 64, Least = 0.1, PerSpreadCubed = 0.26;
        return Math.Max(Fewest, Math.Sqrt(paths) * (Least + PerSpreadCubed * Math.Pow(LogSpread(nu, expiry), 3)));
    }

    /// <summary>The bias is of about first order in the step.</summary>
    internal override double StepsNeeded(double nu, double leverage, double expiry, long paths)
    {
        const double Least = 0.3, PerRoughness = 0.1, PerSpreadToTheFourth = 2;
        return Math.Sqrt(paths) * (Least + PerRoughness / Exponent + PerSpreadToTheFourth * Math.Pow(LogSpread(nu, expiry), 4));
    }

    internal override double MeanIntegral(double nu, double expiry) => V0 * expiry;

    internal override double LogSpread(double nu, double expiry) => nu * Math.Pow(expiry, Exponent);

    internal override double UnitSkew(double expiry) =>
        Math.Sqrt(2 * Exponent) * Math.Pow(Require.Positive(expiry), Exponent - 0.5) / (2 * (Exponent + 0.5) * (Exponent + 1.5));
}
