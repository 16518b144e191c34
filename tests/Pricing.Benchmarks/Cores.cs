using System.Numerics.Tensors;

namespace Pricing.Benchmarks;

/// <summary>One core against two, interleaved: on a shared machine, runs minutes apart differ by more than the effect.</summary>
internal static class Cores
{
    public static void Print()
    {
        var (simulation, batch) = (new SimulationCoreBenchmarks(), new BatchScalingBenchmarks());
        Console.WriteLine("name,one_core_ms,two_cores_ms,ratio");
        Compare("simulation", () => simulation.OneCore(), () => simulation.TwoCores());
        Compare("implied-vol", batch.OneCore, batch.TwoCores);
        Compare("control", () => Arithmetic(threads: 1), () => Arithmetic(threads: 2));
    }

    /// <summary>Vector arithmetic with none of our code and nothing shared: what the machine itself gives for a second core.</summary>
    private static void Arithmetic(int threads) => Parallel.For(0, 64, new() { MaxDegreeOfParallelism = threads }, _ =>
    {
        Span<double> values = stackalloc double[512];
        for (var round = 0; round < 4000; round++)
        {
            TensorPrimitives.Sigmoid(values, values);
        }
    });

    private static void Compare(string name, Action oneCore, Action twoCores)
    {
        var (one, two) = Ratios.Interleaved(Once(oneCore), Once(twoCores));
        Console.WriteLine(FormattableString.Invariant($"{name},{one / 1e6:F1},{two / 1e6:F1},{one / two:F2}"));
    }

    private static Func<long> Once(Action work) => () =>
    {
        work();
        return 1;
    };
}
