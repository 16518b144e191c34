namespace Pricing.Tests;

public class ModelTests
{
    private static readonly VarianceProcess Heston = VarianceProcess.Heston(0.15, 1.5, 0.15, 0.5);
    private static readonly Model Pair = new(Heston, new ModelLeg(1.5, -0.5), new ModelLeg(1, -0.6), 0.5);

    [Fact]
    public void AnImpossibleCorrelationIsRefusedWithItsRange()
    {
        ModelLeg x = new(1, -0.8), y = new(1, 0.6);
        Assert.Equal(
            "correlation is 0.9, but with vol correlations of -0.8 and 0.6 it must lie in [-0.96, 0].",
            Assert.Throws<FaultException>(() => new Model(Heston, x, y, 0.9)).Message);
        Assert.InRange(new Simulation(new Model(Heston, x, y, -0.96), 1, 1000)
            .Price(SpreadOption.Exchange(1), [100, 100], cancellation: TestContext.Current.CancellationToken).Price, 25, 35);
    }

    [Fact]
    public void WithMoreLegsTheRangeIsThatOfAVolCorrelation() => Assert.Matches(
        @"legs\[2\].VolCorrelation is 0.7, .* \[-0.52915, 0.52915\]",
        Assert.Throws<FaultException>(
            () => new Model(Heston, [new(1, 0.6), new(1, -0.6), new(1, 0.7)], Correlation.FromUpperTriangle(0, 0, 0))).Message);

    [Fact]
    public void WeightsFoldIntoTheForwardsAndPutsObeyParity()
    {
        var call = Pair.ExactPrice(SpreadOption.Exchange(1), [100, 90]);
        Assert.Equal(call, Pair.ExactPrice(SpreadOption.FromWeights(1, 0, [2, -3]), [50, 30]), 1e-12);
        Assert.Equal(call - 10, Pair.ExactPrice(SpreadOption.Exchange(1, OptionType.Put), [100, 90]), 1e-10);

        // Here the second leg is the riskier, so the other one is the numeraire.
        Assert.Equal(
            Pair.ExactPrice(SpreadOption.Exchange(1), [100, 150 - 1e-9]),
            Pair.ExactPrice(SpreadOption.Exchange(1), [100, 150 + 1e-9]),
            1e-8);
    }

    [Fact]
    public void DegenerateCasesHaveTheirPlainPrices()
    {
        var twins = new Model(Heston, Pair.Legs[0], Pair.Legs[0], 1);
        Assert.Equal(10, twins.ExactPrice(SpreadOption.Exchange(1), [100, 90]));
        Assert.Equal(7, Pair.ExactPrice(SpreadOption.Spread(0, 3), [100, 90]));
        Assert.Equal(195, Pair.ExactPrice(SpreadOption.FromWeights(1, -5, [1, 1]), [100, 90]));
        Assert.Equal(
            Pair.VanillaPrice(1, OptionType.Put, 90, 80, 1), Pair.ExactPrice(SpreadOption.FromWeights(1, -80, [0, -1]), [100, 90]));

        var flat = new Model(VarianceProcess.RoughBergomi(0.04, 0, 0.1), Pair.Legs, Pair.Correlation);
        Assert.Equal(
            Margrabe.Price(OptionType.Call, 100, 90, 0.3, 0.2, 0.5, 2), flat.ExactPrice(SpreadOption.Exchange(2), [100, 90]), 1e-12);
    }

    [Fact]
    public void AStrikeOrUnequalVolsOfVolHaveNoFormula()
    {
        Assert.False(Pair.HasExactPrice(SpreadOption.Spread(1, 5), [100, 90]));
        Assert.False(
            new Model(Heston, Pair.Legs[0], new ModelLeg(1, -0.6, nu: 0.2), 0.5).HasExactPrice(SpreadOption.Exchange(1), [100, 90]));
        Assert.Contains(
            "must be simulated", Assert.Throws<FaultException>(() => Pair.ExactPrice(SpreadOption.Spread(1, 5), [100, 90])).Message);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(10)]
    public void ASmileGivesTheExactVolsBetweenItsStrikes(double expiry)
    {
        var smile = Pair.SmileOf(1, 80, expiry);
        foreach (var strike in Enumerable.Range(-20, 41).Select(i => 80 * Math.Exp(0.047 * i * Math.Sqrt(expiry))))
        {
            var exact = Black.ImpliedVol(OptionType.Call, 80, strike, Pair.VanillaPrice(1, OptionType.Call, 80, strike, expiry), expiry);
            Assert.Equal(exact, smile.VolAtStrike(strike), 1e-5);
        }
    }

    [Fact]
    public void ASmileEndsWherePricesVanishAndIsFlatAtExpiry()
    {
        // With ρ = −1 the asset cannot rise by more than (v0 + κθT)/ν.
        var capped = new Model(VarianceProcess.Heston(0.04, 1, 0.04, 0.8), new ModelLeg(1, -1));
        Assert.InRange(capped.SmileOf(0, 100, 1).MaxLogMoneyness, 0.08, 0.1);
        Assert.Equal(1.5 * Math.Sqrt(0.15), Pair.SmileOf(0, 100, 0).VolAtStrike(150));
    }

    [Fact]
    public void BadParametersAreNamed()
    {
        Assert.StartsWith("hurst is 1.2", Assert.Throws<FaultException>(() => VarianceProcess.RoughBergomi(0.04, 1, 1.2)).Message);
        Assert.StartsWith("v0 is -0.1", Assert.Throws<FaultException>(() => VarianceProcess.Lognormal(-0.1, 1)).Message);
        Assert.StartsWith("kappa is NaN", Assert.Throws<FaultException>(() => VarianceProcess.Heston(0.1, double.NaN, 0.1, 1)).Message);
        Assert.StartsWith("leg is 2", Assert.Throws<FaultException>(() => Pair.VanillaPrice(2, OptionType.Call, 100, 100, 1)).Message);
        Assert.StartsWith(
            "forward is 0", Assert.Throws<FaultException>(() => Pair.ExactPrice(SpreadOption.Exchange(1), [100, 0])).Message);
    }
}
