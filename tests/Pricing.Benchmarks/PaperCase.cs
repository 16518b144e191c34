namespace Pricing.Benchmarks;

/// <summary>The Heston parameters of Alòs and Coulon's first test case.</summary>
internal static class PaperCase
{
    public const double V0 = 0.15, Kappa = 1.5, Theta = 0.15, Nu = 0.5, VolCorrelation = -0.5, Forward = 100, Expiry = 0.05;

    public static Model OneLeg { get; } = new(VarianceProcess.Heston(V0, Kappa, Theta, Nu), new ModelLeg(1, VolCorrelation));

    public static Model TwoLegs { get; } = new(OneLeg.Variance, new ModelLeg(1.5, VolCorrelation), new ModelLeg(1, -0.6), correlation: 0.5);
}
