using System.Buffers;
using System.Runtime.ExceptionServices;

namespace Pricing.Models;

/// <summary>Turns tiles of paths into the moments of some payoffs and their control variates, across cores.</summary>
internal abstract class Sampler(int payoffs, int controls)
{
    /// <summary>The paths are cut into this many runs at most, whatever the thread count, and merged in order.</summary>
    private const int MaxRuns = 256;

    /// <summary>The doubles that <see cref="Sample"/> needs.</summary>
    protected abstract int Room { get; }

    public Moments[] Run<T>(PathPlan plan, PathRange range, int threads, IProgress<double>? progress, CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        var tallyRoom = Tally.Room(controls, plan.Extrapolation is null ? 0 : payoffs);
        var firstPair = range.First / 2;
        var pairs = range.Count / 2;
        var tiles = (pairs + Draws.Pairs - 1) / Draws.Pairs;
        var runs = new Moments[Math.Min(tiles, MaxRuns)][];
        var started = -1;
        var finished = 0;
        var turn = new Lock();
        try
        {
            // Each worker takes the next run when it is free, so none idles while another has a queue.
            Parallel.For(
                0,
                Math.Min(threads, runs.Length),
                new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                (_, loop) =>
            {
                var room = ArrayPool<double>.Shared.Rent(tallyRoom + Lanes.AlignmentRoom + Room);
                while (!loop.IsExceptional && Interlocked.Increment(ref started) is var run && run < runs.Length)
                {
                    runs[run] = [.. Enumerable.Range(0, payoffs).Select(_ => new Moments(controls))];
                    for (var tile = tiles * run / runs.Length; tile < tiles * (run + 1) / runs.Length; tile++)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        var tally = new Tally(runs[run], controls, (int)Math.Min(Draws.Pairs, pairs - (tile * Draws.Pairs)), room);
                        SampleTile<T>(plan, new(range.Seed, firstPair + (tile * Draws.Pairs)), room.AsSpan(tallyRoom), tally);
                    }

                    lock (turn)
                    {
                        progress?.Report(++finished / (double)runs.Length);
                    }
                }

                ArrayPool<double>.Shared.Return(room);
            });
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return [.. Enumerable.Range(0, payoffs).Select(payoff => Moments.Merge(Array.ConvertAll(runs, run => run[payoff])))];
    }

    /// <summary>Simulates one tile, and records each payoff in the tally.</summary>
    protected abstract void Sample<T>(Scheme scheme, Draws draws, Span<double> room, Tally tally)
        where T : unmanaged, ILanes<T>;

    private void SampleTile<T>(PathPlan plan, Draws draws, Span<double> room, Tally tally)
        where T : unmanaged, ILanes<T>
    {
        if (plan.Extrapolation is { } extrapolation)
        {
            Sample<T>(extrapolation.Coarse, draws, Lanes.Aligned(room), tally with { IsCoarse = true });
        }

        Sample<T>(plan.Scheme, draws, Lanes.Aligned(room), tally with { Extrapolation = plan.Extrapolation });
    }
}

/// <summary>Consecutive paths of one seed. Both numbers are even, so that no antithetic pair is split.</summary>
internal readonly record struct PathRange(long Seed, long First, long Count)
{
    public bool Overlaps(PathRange other) => Seed == other.Seed && First < other.First + other.Count && other.First < First + Count;
}
