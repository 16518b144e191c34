namespace Pricing.Tests;

/// <summary>The simulator's promises about seeds, slices, memory and control.</summary>
public class SimulationTests
{
    private static readonly double[] Forwards = [100, 60, 35];
    private static readonly SpreadOption Crack = SpreadOption.FromWeights(0.5, 2, [1, -1, -1]);

    private static CancellationToken Running => TestContext.Current.CancellationToken;

    public static TheoryData<string> Processes => ["heston", "lognormal", "rough", "extrapolated"];

    [Theory]
    [MemberData(nameof(Processes))]
    public void ASeedGivesTheSameBitsAtEveryWidthAndThreadCount(string process)
    {
        var simulation = Of(process, paths: 1100);
        foreach (var estimator in Enum.GetValues<Estimator>())
        {
            var expected = Price<OneLane>(simulation.WithThreads(1), estimator);
            Assert.Equal(expected, Price<VectorLanes>(simulation.WithThreads(3), estimator));
            Assert.Equal(expected, Price<WideLanes>(simulation.WithThreads(2), estimator));
            Assert.NotEqual(expected, Price<VectorLanes>(Of(process, paths: 1100, seed: 2), estimator));
        }

        Assert.Equal(Draw<OneLane>(simulation), Draw<VectorLanes>(simulation));
        Assert.Equal(Draw<OneLane>(simulation), Draw<WideLanes>(simulation));
    }

    [Theory]
    [MemberData(nameof(Processes))]
    public void APathDoesNotDependOnItsBlock(string process)
    {
        var simulation = Of(process, paths: 1000);
        var expected = simulation.PathsAll(Forwards, 0, 600)[254..561];
        Assert.Equal(expected, simulation.PathsAll(Forwards, 254, 307));
        Assert.Equal(expected, simulation.Slice(200, 400).PathsAll(Forwards, 54, 307));
        Assert.All(expected, path => Assert.Equal(Forwards, path.Select(leg => leg[0])));
    }

    [Fact]
    public void AnExpiryThatDiffersOnlyByRoundingIsAccepted()
    {
        var simulation = new Simulation(Of("heston", paths: 256).Model, expiry: 0.3, paths: 256);
        Assert.Equal(PriceAt(0.3), PriceAt(0.1 + 0.2));
        Assert.Throws<FaultException>(() => PriceAt(0.301));

        double PriceAt(double expiry) => simulation.Price(Crack.WithExpiry(expiry), Forwards, cancellation: Running).Price;
    }

    [Fact]
    public void FewPathsAreSeldomBeyondThreeStandardErrors()
    {
        const int Seeds = 1500;
        var model = new Model(VarianceProcess.Heston(0.09, 1, 0.09, 0.8), new(1, -0.6), new(1.2, 0.3), 0.2);
        var (option, forwards) = (SpreadOption.Exchange(0.5), new double[] { 100, 125 });
        var exact = model.ExactPrice(option, forwards);
        var estimates = Enumerable.Range(1, Seeds)
            .Select(seed => new Simulation(model, 0.5, 256, seed).Price(option, forwards, cancellation: Running));
        Assert.InRange(estimates.Count(estimate => Math.Abs(estimate.Price - exact) > 3 * estimate.StandardError), 0, Seeds / 100);
    }

    [Fact]
    public void SlicesMergeIntoTheWhole()
    {
        var simulation = Of("heston", paths: 5000);
        var whole = Price(simulation);
        var merged = Price(simulation.Slice(1234, 3766)).Merge(Price(simulation.Slice(0, 1234)));
        Assert.Equal(5000, merged.PathCount);
        Assert.Equal(whole.Price, merged.Price, 1e-12);
        Assert.Equal(whole.StandardError, merged.StandardError, 1e-12);
        Assert.InRange(whole.Merge(Price(Of("heston", paths: 5000, seed: 2))).StandardError / whole.StandardError, 0.6, 0.8);
    }

    [Fact]
    public void EstimatesThatOverlapOrDifferDoNotMerge()
    {
        var simulation = Of("heston", paths: 1000);
        var first = Price(simulation.Slice(0, 500));
        Assert.Contains("share paths", Assert.Throws<FaultException>(() => first.Merge(Price(simulation.Slice(498, 500)))).Message);
        Assert.Contains(
            "differ", Assert.Throws<FaultException>(() => first.Merge(Price(Of("rough", paths: 1000).Slice(500, 500)))).Message);
        Assert.Contains("must be even", Assert.Throws<FaultException>(() => simulation.Slice(1, 500)).Message);
        Assert.StartsWith("count is 502", Assert.Throws<FaultException>(() => simulation.Slice(500, 502)).Message);
    }

    [Fact]
    public void OptionsPricedTogetherEqualThosePricedAloneAndABadOneSpoilsNone()
    {
        var simulation = Of("heston", paths: 1000);
        var all = simulation.PriceAll([Crack.WithStrike(9), Crack.WithExpiry(1), Crack], Forwards, cancellation: Running);
        Assert.Contains("expiry is 1", all[1].Fault.Message);
        Assert.Equal(Price(simulation).Price, all[2].Value.Price);
    }

    [Fact]
    public void ProgressRisesToOneAndCancellationStopsALongRun()
    {
        List<double> shares = [];
        Of("heston", paths: 5000).Price(Crack, Forwards, progress: new Callback(shares.Add), cancellation: Running);
        Assert.Equal(Enumerable.Range(1, 20).Select(done => done / 20.0), shares);

        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(
            () => Of("heston", Simulation.MaxPaths).PricePayoff((_, _) => source.Cancel(), Forwards, cancellation: source.Token));
    }

    [Fact]
    public void FaultsInTheCallersPayoffAreReported()
    {
        var simulation = Of("heston", paths: 1000);
        Assert.Throws<FormatException>(
            () => simulation.PricePayoff((_, _) => throw new FormatException(), Forwards, cancellation: Running));
        Assert.Contains(
            "NaN",
            Assert.Throws<FaultException>(
                () => simulation.PricePayoff((_, payoffs) => payoffs[3] = double.NaN, Forwards, cancellation: Running)).Message);
    }

    [Theory]
    [MemberData(nameof(Processes))]
    public void DrawingPathsAllocatesNothing(string process)
    {
        var simulation = Of(process, paths: 1000);
        var buffer = new double[simulation.BufferLength(300)];
        simulation.PathsInto(Forwards, 0, 300, buffer);
        var before = GC.GetAllocatedBytesForCurrentThread();
        simulation.PathsInto(Forwards, 300, 300, buffer);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void MemoryDoesNotGrowWithThePaths()
    {
        var model = new Model(VarianceProcess.Lognormal(0.04, 0.5), new ModelLeg(1, -0.5));
        Allocated(70_000);
        Assert.InRange(Allocated(700_000), 0, 1.5 * Allocated(70_000));

        double Allocated(long paths)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            new Simulation(model, 1, paths, steps: 1).WithThreads(1).Price(SpreadOption.Vanilla(1, 100), [100], cancellation: Running);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private static Simulation Of(string process, long paths, long seed = 1)
    {
        var variance = process switch
        {
            "heston" => VarianceProcess.Heston(0.04, 1, 0.05, 0.9),
            "lognormal" => VarianceProcess.Lognormal(0.04, 0.8),
            _ => VarianceProcess.RoughBergomi(0.04, 1.5, 0.1),
        };
        return new(
            new Model(variance, [new(1, -0.6), new(1.2, -0.3, nu: 0.4), new(0.8, 0.1)], Correlation.FromUpperTriangle(0.6, 0.3, 0.4)),
            Crack.Expiry,
            paths,
            seed,
            steps: process == "extrapolated" ? 0 : 19);
    }

    private static Estimate Price(Simulation simulation) => simulation.Price(Crack, Forwards, cancellation: Running);

    private static (double Price, double Error) Price<T>(Simulation simulation, Estimator estimator)
        where T : unmanaged, ILanes<T>
    {
        var estimate = simulation.PriceAll<T>([Crack], Forwards, estimator, null, Running)[0].Value;
        return (estimate.Price, estimate.StandardError);
    }

    private static double[] Draw<T>(Simulation simulation)
        where T : unmanaged, ILanes<T>
    {
        var buffer = new double[simulation.BufferLength(30)];
        simulation.PathsInto<T>(Forwards, 0, 30, buffer);
        return buffer;
    }

    private sealed class Callback(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
