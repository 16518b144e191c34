namespace Pricing.Smiles;

/// <summary>SVI total variance, written by the slopes of its two wings, and its test for butterfly arbitrage.</summary>
internal readonly record struct SviShape(double Level, double LeftSlope, double RightSlope, double Centre, double Width)
{
    /// <summary>Lee's moment formula bounds the slope of total variance in either wing by 2.</summary>
    public const double SteepestWing = 2;

    private const int CheckPoints = 2001;

    public double LeastVariance => Level + Width * Math.Sqrt(LeftSlope * RightSlope);

    public static SviShape Flat(double variance) => new(variance, 0, 0, 0, 1);

    public double Variance(double k) => VarianceWithDerivatives(k).Value;

    public Jet VarianceWithDerivatives(double k)
    {
        double x = k - Centre, radius = Math.Sqrt(x * x + Width * Width);
        double mean = (LeftSlope + RightSlope) / 2;
        double tilt = (RightSlope - LeftSlope) / 2;
        return new(Level + tilt * x + mean * radius, tilt + mean * x / radius, mean * Width * Width / (radius * radius * radius));
    }

    /// <summary>Negative is a butterfly arbitrage. A total vol is a vol over one year.</summary>
    public double DensityFactor(double k) => Smoothing.DensityFactor(k, Jet.Sqrt(VarianceWithDerivatives(k)), 1);

    /// <summary>
    /// The i-th of some points that are dense in the bend and thin out geometrically, to <paramref name="reach"/> e-folds of its width.
    /// </summary>
    public double Probe(int i, int count, double reach) => Centre + Width * Math.Sinh(reach * (2.0 * i / (count - 1) - 1));

    public bool IsArbitrageFree()
    {
        for (int i = 0; i < CheckPoints; i++)
        {
            // The small margin covers a dip between two points.
            if (!(DensityFactor(Probe(i, CheckPoints, 16)) >= 1e-4))
            {
                return false;
            }
        }

        return LeastVariance > 0 && Math.Max(LeftSlope, RightSlope) < SteepestWing;
    }

    /// <summary>This shape at 1, and at 0 the flat smile with the same at-the-money variance.</summary>
    public SviShape Flattened(double share) =>
        new(share * Level + (1 - share) * Variance(0), share * LeftSlope, share * RightSlope, Centre, Width);
}
