using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace Pricing.Tests;

public class ExtrapolationTests
{
    private const double Expiry = 0.25, Strike = 115;

    /// <summary>The wing call's price in the limit of many steps, good to about 0.001. A plain grid of 312 gives a third more.</summary>
    private const double Limit = 0.097;

    private static readonly Model Rough = new(VarianceProcess.RoughBergomi(0.06, 2.3, 0.07), new ModelLeg(1, -0.9));
    private static readonly SpreadOption WingCall = SpreadOption.Vanilla(Expiry, Strike);

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Estimator.Conditional)]
    [InlineData(Estimator.Paper)]
    public void TheDefaultIsTheLimitOfManySteps(Estimator estimator)
    {
        var simulation = new Simulation(Rough, Expiry, 60_000);

        var estimate = simulation.Price(WingCall, [100], estimator, cancellation: Running);

        Assert.True(simulation.IsExtrapolated && simulation.HasEnoughSteps);
        Assert.Equal(Limit, estimate.Price, 3 * estimate.StandardError);
    }

    [Fact]
    public void GivenStepsKeepThePlainGridAndItsBias()
    {
        var estimate = new Simulation(Rough, Expiry, 60_000, steps: 312).Price(WingCall, [100], cancellation: Running);

        Assert.True(estimate.Price > Limit + 8 * estimate.StandardError);
    }

    [Fact]
    public void APayoffOfYourOwnIsExtrapolatedOnTheSimulationsSteps()
    {
        var simulation = new Simulation(Rough, Expiry, 100_000, seed: 1, steps: 128, extrapolates: true);

        var own = simulation.PricePayoff(Pay, [100], cancellation: Running);

        Assert.Equal(simulation.Price(WingCall, [100], cancellation: Running).Price, own.Price, 3 * own.StandardError);

        void Pay(Paths paths, Span<double> payoffs)
        {
            for (var path = 0; path < paths.Count; path++)
            {
                payoffs[path] = Math.Max(paths.Forwards(0, simulation.Steps)[path] - Strike, 0);
            }
        }
    }

    [Fact]
    public void GivenStepsCanBeExtrapolatedWithoutChangingTheirLength()
    {
        var simulation = new Simulation(Rough, 0.9, 1000, steps: 9).Extrapolated();

        Assert.Equal((true, 12), (simulation.IsExtrapolated, simulation.Steps));
        Assert.Equal(1.2, simulation.Expiry, 1e-12);
    }

    /// <summary>The extrapolated price is linear in the two schemes' prices, so the coarse one's can be read back from it.</summary>
    [Fact]
    public void TheCoarseSchemeHasTheLawOfAQuarterOfTheSteps()
    {
        var (extrapolated, fine, quarter) = (On(16, extrapolates: true), On(16, extrapolates: false), On(4, extrapolates: false));

        var coarse = fine.Price - (extrapolated.Price - fine.Price) * (Math.Pow(4, 3 * 0.07 + 0.5) - 1);

        Assert.Equal(quarter.Price, coarse, 5 * quarter.StandardError);

        static Estimate On(int steps, bool extrapolates) =>
            new Simulation(Rough, Expiry, 1_000_000, seed: 1, steps, extrapolates).Price(WingCall, [100], cancellation: Running);
    }

    [Fact]
    public void TheStandardErrorIsTheSpreadBetweenSeeds()
    {
        var option = SpreadOption.Vanilla(Expiry, 105);
        Estimate[] estimates =
        [
            .. Enumerable.Range(0, 150)
                .Select(seed => new Simulation(Rough, Expiry, 2000, seed).Price(option, [100], cancellation: Running)),
        ];

        var spread = estimates.Select(estimate => estimate.Price).StandardDeviation();

        Assert.InRange(spread / estimates.Average(estimate => estimate.StandardError), 0.75, 1.15);
    }

    [Fact]
    public void ASmileHasTheExtrapolatedPricesAndKeepsItsFarWing()
    {
        var simulation = new Simulation(Rough, Expiry, 20_000);
        var plain = new Simulation(Rough, Expiry, 20_000, steps: simulation.Steps).SmileOf(0, 100, cancellation: Running);

        var smile = simulation.SmileOf(0, 100, cancellation: Running);

        var atTheMoney = simulation.Price(SpreadOption.Vanilla(Expiry, 100), [100], cancellation: Running);
        Assert.Equal(atTheMoney.Price, Black.Price(OptionType.Call, 100, 100, smile.Vol(0), Expiry), 1e-8);
        Assert.InRange(smile.Vol(0.35), plain.Vol(0.35) - 0.015, plain.Vol(0.35));
    }

    [Fact]
    public void StorageKeepsItApartFromThePlainGrid()
    {
        var simulation = new Simulation(Rough, Expiry, 1000);
        var estimate = simulation.Price(WingCall, [100], cancellation: Running);
        var plain = new Simulation(Rough, Expiry, 1000, seed: 2, simulation.Steps).Price(WingCall, [100], cancellation: Running);

        Assert.Equal(estimate, Stored(simulation).Price(WingCall, [100], cancellation: Running));
        Assert.Throws<FaultException>(() => Stored(estimate).Merge(plain));

        static T Stored<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;
    }
}
