namespace Pricing.Tests;

/// <summary>The short-time theory beyond Heston, against simulated smiles and exchange options on the same paths.</summary>
public class ShortTimeTests
{
    private const double Expiry = 1e-3, Correlation = 0.4;

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WithUnequalVolsOfVolTheSlopeIsTheGeneralOneFactorSlope(bool isHeston)
    {
        const double Vol = 0.3;
        ModelLeg x = new(1.2, -0.6, nu: 0.3), y = new(0.9, 0.3, nu: 1.2);
        var model = new Model(
            isHeston ? VarianceProcess.Heston(Vol * Vol, 1, 0.1, 0) : VarianceProcess.Lognormal(Vol * Vol, 0), x, y, Correlation);
        var simulation = new Simulation(model, Expiry, 60_000);
        var loading = isHeston ? 0.5 : Vol;
        var expected = OptimalWeight.OneFactorSlope(
            x.Scale * Vol,
            y.Scale * Vol,
            x.VolCorrelation,
            y.VolCorrelation,
            x.Scale * x.Nu.Value * loading,
            y.Scale * y.Nu.Value * loading,
            Correlation);

        var slope = Slope(forwardY => SimulatedPrice(simulation, forwardY));
        Assert.Equal(1, slope / expected, 0.03);
        Assert.Equal(1, ConventionSlope(simulation, model.OptimalWeight().Value) / slope, 0.03);

        // The a* of a shared vol is not optimal here.
        var shared = OptimalWeight.FromModel(x.Scale, y.Scale, x.VolCorrelation, y.VolCorrelation, Correlation).Value;
        Assert.NotEqual(1, ConventionSlope(simulation, shared) / slope, 0.1);
    }

    [Fact]
    public void UnderRoughVolTheSkewsExplodeAndTheOptimalWeightStillGivesTheSlope()
    {
        var model = new Model(VarianceProcess.RoughBergomi(0.09, 0.6, 0.15), new ModelLeg(1.2, -0.6), new ModelLeg(0.9, 0.3), Correlation);
        var simulation = new Simulation(model, Expiry, 40_000, steps: 100);
        var (x, y) = (SmileOf(simulation, 0), SmileOf(simulation, 1));
        Assert.InRange(x.AtmSkew, double.MinValue, -1);
        Assert.Equal(1, x.AtmSkew / model.ShortTimeSkew(0, Expiry), 0.05);
        Assert.Equal(model.OptimalWeight().Value, OptimalWeight.FromSmiles(x, y, Correlation).Value, 0.02);

        var slope = Slope(forwardY => SimulatedPrice(simulation, forwardY));
        Assert.Equal(1, ConventionSlope(simulation, model.OptimalWeight().Value) / slope, 0.03);
        Assert.NotEqual(1, ConventionSlope(simulation, 0) / slope, 0.2);
        Assert.NotEqual(1, ConventionSlope(simulation, 1) / slope, 0.2);
    }

    private static Smile SmileOf(Simulation simulation, int leg) =>
        simulation.SmileOf(leg, 100, Enumerable.Range(-4, 9).Select(i => 100 + (0.2 * i)), Running);

    private static double SimulatedPrice(Simulation simulation, double forwardY) =>
        simulation.Price(SpreadOption.Exchange(Expiry), [100, forwardY], cancellation: Running).Price;

    private static double ConventionSlope(Simulation simulation, double a)
    {
        var (x, y) = (SmileOf(simulation, 0), SmileOf(simulation, 1));
        return Slope(forwardY => Method.Linear(a).Price(SpreadOption.Exchange(Expiry), x, y.WithForward(forwardY), Correlation).Price);
    }

    /// <summary>The slope in ln F_Y, at the money, of the Black vol that the exchange option's price implies.</summary>
    private static double Slope(Func<double, double> price)
    {
        const double Move = 0.002;
        return (VolAt(100 * Math.Exp(Move)) - VolAt(100 * Math.Exp(-Move))) / (2 * Move);

        double VolAt(double forwardY) => Black.ImpliedVol(OptionType.Call, 100, forwardY, price(forwardY), Expiry);
    }
}
