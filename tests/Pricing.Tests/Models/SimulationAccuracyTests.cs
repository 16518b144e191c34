using MathNet.Numerics.Statistics;

namespace Pricing.Tests;

public class SimulationAccuracyTests
{
    private static readonly Model FirstTestCase = new(
        VarianceProcess.Heston(0.15, 1.5, 0.15, 0.5), new ModelLeg(1.5, -0.5), new ModelLeg(1, -0.6), 0.5);

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Estimator.Conditional)]
    [InlineData(Estimator.Paper)]
    public void OverManySeedsTheStandardErrorIsTheScatterAndTheBiasIsBelowIt(Estimator estimator)
    {
        var (option, forwards) = (SpreadOption.Exchange(1), new double[] { 100, 110 });
        Estimate[] estimates =
        [
            .. Enumerable.Range(1, 100)
            .Select(seed => new Simulation(FirstTestCase, 1, 4000, seed).Price(option, forwards, estimator, cancellation: Running))
        ];
        var error = estimates.Select(estimate => estimate.StandardError).RootMeanSquare();
        Assert.InRange(estimates.Select(estimate => estimate.Price).StandardDeviation() / error, 0.75, 1.3);
        Assert.Equal(FirstTestCase.ExactPrice(option, forwards), estimates.Average(estimate => estimate.Price), error);
    }

    [Fact]
    public void TheConditionalEstimatorIsFarSharperThanThePapers()
    {
        var simulation = new Simulation(FirstTestCase, 0.05, 20_000);
        var errors = Array.ConvertAll(
            Enum.GetValues<Estimator>(),
            estimator => simulation.Price(SpreadOption.Exchange(0.05), [100, 110], estimator, cancellation: Running).StandardError);
        Assert.InRange(errors[1] / errors[0], 20, double.MaxValue);
    }

    /// <summary>
    /// Andersen's (2008) case I, in which the variance sits at zero, and a vol of vol near zero under strong mean reversion.
    /// </summary>
    [Theory]
    [InlineData(0.04, 0.5, 0.04, 1, -0.9, 10)]
    [InlineData(0.09, 5, 0.02, 1e-9, -0.05, 2)]
    [InlineData(0, 2, 0.04, 0.2, 0.6, 0.25)]
    public void HardHestonCasesAgreeWithTheExactPrice(double v0, double kappa, double theta, double nu, double rho, double expiry)
    {
        var model = new Model(VarianceProcess.Heston(v0, kappa, theta, nu), new ModelLeg(1, rho));
        var option = SpreadOption.Vanilla(expiry, 105);
        AssertNear(model.ExactPrice(option, [100]), 0, new Simulation(model, expiry, 30_000).Price(option, [100], cancellation: Running));
    }

    /// <summary>The reference price was computed independently, to 12 digits.</summary>
    [Fact]
    public void AHestonSpreadWithAStrikeMatchesTheReference()
    {
        var model = new Model(VarianceProcess.Heston(0.04, 1, 0.04, 0.05), new ModelLeg(1, -0.5), new ModelLeg(0.5, 0.25), 0.5);
        var estimate = new Simulation(model, 1, 30_000)
            .Price(SpreadOption.Spread(1, 2), [100 * Math.Exp(0.05), 96 * Math.Exp(0.05)], cancellation: Running);
        AssertNear(7.548502153938 * Math.Exp(0.1), 0, estimate);
    }

    /// <summary>McCrickerd and Pakkanen (arXiv 1708.02563, table 2), whose vols on these 312 steps are good to about 0.05 points.</summary>
    [Theory]
    [InlineData(-0.9, 83.6356768795, 0.2961)]
    [InlineData(-0.9, 110.971142051, 0.1576)]
    [InlineData(0, 100, 0.2173)]
    public void RoughBergomiMatchesPublishedVols(double rho, double strike, double vol)
    {
        var model = new Model(VarianceProcess.RoughBergomi(0.055225, 1.9, 0.07), new ModelLeg(1, rho));
        var simulation = new Simulation(model, 0.25, 30_000, steps: 312);
        var price = Black.Price(OptionType.Call, 100, strike, vol, 0.25);
        AssertNear(
            price,
            (Black.Price(OptionType.Call, 100, strike, vol + 5e-4, 0.25) - price) / 2,
            simulation.Price(SpreadOption.Vanilla(0.25, strike), [100], cancellation: Running));
        Assert.Equal((false, false), (simulation.IsExtrapolated, simulation.HasEnoughSteps));
    }

    /// <summary>Two separate schemes for one law: at H = ½ the variance is lognormal, and only its drift differs.</summary>
    [Fact]
    public void RoughVolAtOneHalfIsLognormalVol()
    {
        const double Nu = 0.6;
        var leg = new ModelLeg(1, -0.7);
        double[][] variances =
        [
            FinalVariances(VarianceProcess.RoughBergomi(0.04, 2 * Nu, 0.5)), FinalVariances(VarianceProcess.Lognormal(0.04, Nu)),
        ];
        Assert.All(variances[0].Zip(variances[1]), pair => Assert.Equal(Math.Exp(Nu * Nu), pair.Second / pair.First, 1e-12));

        double[] FinalVariances(VarianceProcess process)
        {
            var simulation = new Simulation(new Model(process, leg), 1, 100, steps: 21);
            return simulation.PathsInto([100], 0, 100, new double[simulation.BufferLength(100)]).Variances(0, 21).ToArray();
        }
    }

    /// <summary>Hagan, Kumar, Lesniewski and Woodward's (2002) SABR expansion at β = 1, which errs by about 1e-5 here.</summary>
    [Theory]
    [InlineData(90)]
    [InlineData(108)]
    public void LognormalVolMatchesTheSabrExpansion(double strike)
    {
        const double Vol = 0.2, Nu = 0.5, Rho = -0.5, Expiry = 0.1;
        var z = Nu / Vol * Math.Log(100 / strike);
        var distance = Math.Log((Math.Sqrt(1 - (2 * Rho * z) + (z * z)) + z - Rho) / (1 - Rho));
        var expected = Vol * z / distance * (1 + (((Rho * Nu * Vol / 4) + ((2 - (3 * Rho * Rho)) * Nu * Nu / 24)) * Expiry));
        var simulation = new Simulation(new Model(VarianceProcess.Lognormal(Vol * Vol, Nu), new ModelLeg(1, Rho)), Expiry);
        var price = simulation.Price(SpreadOption.Vanilla(Expiry, strike), [100], cancellation: Running).Price;
        Assert.Equal(expected, Black.ImpliedVol(OptionType.Call, 100, strike, price, Expiry), 2e-4);
    }

    [Fact]
    public void WithNoVolOfVolFourLegsHaveTheirFlatVolPrice()
    {
        var model = new Model(
            VarianceProcess.Lognormal(0.09, 0),
            [new(1, -0.3), new(0.8, 0.2), new(1.3, 0), new(0.5, -0.1)],
            Correlation.FromUpperTriangle(0.7, 0.5, 0.2, 0.4, 0.1, 0.3));
        var (option, forwards) = (SpreadOption.FromWeights(1, 4, [1, -1, -1, 1], OptionType.Put), new double[] { 100, 70, 40, 20 });
        var (simulation, exact) = (new Simulation(model, 1, 100_000, steps: 2), model.ExactPrice(option, forwards));
        AssertNear(exact, 0, simulation.Price(option, forwards, cancellation: Running));
        Assert.Equal(exact, simulation.Price(option, forwards, Estimator.Paper, cancellation: Running).Price, 1e-9);
    }

    [Fact]
    public void EightLegsWithTheirOwnVolsOfVolAgreeOnFullAndConditionalPaths()
    {
        ModelLeg[] legs = [.. Enumerable.Range(0, 8).Select(i => new ModelLeg(1, -0.4, nu: 0.1 * i))];
        var model = new Model(FirstTestCase.Variance, legs, Correlation.FromUpperTriangle([.. Enumerable.Repeat(0.5, 28)]));
        double[] forwards = [100, .. Enumerable.Repeat(14.0, 7)];
        var (simulation, option) =
            (new Simulation(model, 0.5, 30_000, steps: 12), SpreadOption.FromWeights(0.5, 1, [1, .. Enumerable.Repeat(-1.0, 7)]));
        var full = simulation.PricePayoff(Payoff, forwards, cancellation: Running);
        AssertNear(full.Price, full.StandardError, simulation.Price(option, forwards, cancellation: Running));
        Assert.Contains(
            "at most 6",
            Assert.Throws<FaultException>(() => simulation.Price(option, forwards, Estimator.Paper, cancellation: Running)).Message);

        void Payoff(Paths paths, Span<double> payoffs)
        {
            for (var path = 0; path < paths.Count; path++)
            {
                var spread = -option.Strike;
                for (var leg = 0; leg < paths.Legs; leg++)
                {
                    spread += option.Weights[leg] * paths.Forwards(leg, paths.Steps)[path];
                }

                payoffs[path] = Math.Max(spread, 0);
            }
        }
    }

    [Theory]
    [InlineData(Estimator.Conditional)]
    [InlineData(Estimator.Paper)]
    public void WithoutRiskTheEstimateIsTheIntrinsicValue(Estimator estimator)
    {
        var twins = new Model(FirstTestCase.Variance, FirstTestCase.Legs[0], FirstTestCase.Legs[0], 1);
        var frozen = new Model(VarianceProcess.Heston(0, 1, 0, 0.5), FirstTestCase.Legs, FirstTestCase.Correlation);
        Assert.All([new Simulation(FirstTestCase, 0, 1000), new(frozen, 1, 1000)], simulation =>
        {
            var estimate = simulation.Price(SpreadOption.Exchange(simulation.Expiry), [100, 90], estimator, cancellation: Running);
            Assert.Equal((10, 0), (estimate.Price, estimate.StandardError));
        });
        Assert.Equal(0, new Simulation(twins, 1, 1000).Price(SpreadOption.Exchange(1), [90, 100], estimator, cancellation: Running).Price);
    }

    [Fact]
    public void APriceThatRestsOnUnreachablePathsIsRefusedButAWildVarianceAloneIsNot()
    {
        var explosive = new Simulation(new Model(VarianceProcess.Lognormal(9, 0.01), new ModelLeg(1, -0.9)), 30, 2000);
        Assert.Contains(
            "too extreme",
            Assert.Throws<FaultException>(() => explosive.Price(SpreadOption.Vanilla(30, 100), [100], cancellation: Running)).Message);

        var wild = new Simulation(new Model(VarianceProcess.Lognormal(0.04, 1), new ModelLeg(1, -0.3)), 30, 4000);
        var put = SpreadOption.Vanilla(30, 100, OptionType.Put);
        var plain = wild.PathsAll([100], 0, 4000).Select(path => Math.Max(put.Strike - path[0][^1], 0)).MeanStandardDeviation();
        AssertNear(plain.Mean, plain.StandardDeviation / Math.Sqrt(2000), wild.Price(put, [100], cancellation: Running));
    }

    private static void AssertNear(double expected, double doubt, Estimate estimate) =>
        Assert.Equal(expected, estimate.Price, 4 * double.Hypot(doubt, estimate.StandardError));
}
