using BenchmarkDotNet.Attributes;

namespace Pricing.Benchmarks;

/// <summary>The models' span calls, which must allocate nothing.</summary>
[MemoryDiagnoser]
[ShortRunJob]
public class ModelSpanBenchmarks
{
    private const int Block = 256;

    private readonly double[] strikes = [.. Enumerable.Range(0, 25).Select(i => 76.0 + (2 * i))];
    private readonly double[] prices = new double[25];
    private readonly Status[] statuses = new Status[25];
    private readonly Simulation simulation = new(PaperCase.TwoLegs, expiry: 1, steps: 64);
    private readonly double[] buffer;

    public ModelSpanBenchmarks() => buffer = new double[simulation.BufferLength(Block)];

    [Benchmark]
    public int HestonSmile() => PaperCase.OneLeg.VanillaPriceInto(0, OptionType.Call, PaperCase.Forward, strikes, 0.25, prices, statuses);

    [Benchmark]
    public int TwoLegPaths() => simulation.PathsInto([100, 100], 0, Block, buffer).Count;
}

/// <summary>One core against two, on a million paths of the paper's first test case.</summary>
[ShortRunJob]
public class SimulationCoreBenchmarks
{
    private readonly Simulation simulation = new(PaperCase.TwoLegs, PaperCase.Expiry, paths: 1_000_000);

    [Benchmark]
    public double OneCore() => PriceOn(threads: 1);

    [Benchmark(Baseline = true)]
    public double TwoCores() => PriceOn(threads: 2);

    private double PriceOn(int threads) => simulation.WithThreads(threads).Price(SpreadOption.Exchange(PaperCase.Expiry), [100, 100]).Price;
}

/// <summary>
/// The time, on one core, to a standard error of 0.001 at every F_Y from 80 to 120 in the paper's first test case.
/// A pilot run tells each estimator how many paths it needs, but the simulator never draws fewer than 256.
/// </summary>
[ShortRunJob]
public class EstimatorBenchmarks
{
    private const double Target = 0.001;
    private const int PilotPaths = 200_000;

    /// <summary>The same for both, and enough for a bias well below the target.</summary>
    private const int Steps = 8;

    private readonly SpreadOption[] options =
    [
        .. Enumerable.Range(8, 5).Select(tenths => SpreadOption.FromWeights(PaperCase.Expiry, 0, [1, -tenths / 10.0]))
    ];
    private Simulation? simulation;

    [Params(Estimator.Conditional, Estimator.Paper)]
    public Estimator Estimator { get; set; }

    [GlobalSetup]
    public void FindPaths()
    {
        var excess = WorstError(new(PaperCase.TwoLegs, PaperCase.Expiry, PilotPaths, steps: Steps)) / Target;
        simulation = new Simulation(PaperCase.TwoLegs, PaperCase.Expiry, (long)Math.Max(PilotPaths * excess * excess, 256), steps: Steps)
            .WithThreads(1);
        Console.WriteLine(
            FormattableString.Invariant(
                $"// {Estimator}: {simulation.PathCount} paths of {simulation.Steps} steps, standard error {WorstError(simulation):G3}"));
    }

    [Benchmark]
    public double ToTargetError() => WorstError(simulation!);

    private double WorstError(Simulation paths) =>
        paths.PriceAll(options, [100, 100], Estimator).Max(estimate => estimate.Value.StandardError);
}
