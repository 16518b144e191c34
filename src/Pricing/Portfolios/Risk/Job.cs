namespace Pricing.Portfolios;

/// <summary>A long run's link to its caller. It spreads work over the cores, reports on it, and stops when told.</summary>
/// <param name="Progress">Receives the share of the whole run that is done.</param>
/// <param name="Cancellation">Stops the run.</param>
/// <param name="Start">The share that was done before this part.</param>
/// <param name="Length">This part's share.</param>
internal sealed record Job(IProgress<double>? Progress, CancellationToken Cancellation, double Start = 0, double Length = 1)
{
    /// <summary>One of some equal parts of this one, or several in a row.</summary>
    public Job Part(int index, int count, int taken = 1) =>
        this with { Start = Start + Length * index / count, Length = Length * taken / count };

    /// <summary>The same job, for work too quick to report.</summary>
    public Job Quietly() => this with { Progress = null };

    /// <summary>The results are in order, and do not depend on the number of cores.</summary>
    /// <param name="count">The number of items.</param>
    /// <param name="chunk">How many items are worth handing to another core.</param>
    /// <param name="compute">Computes one, on any thread.</param>
    public T[] Map<T>(int count, int chunk, Func<int, T> compute)
    {
        var results = new T[count];
        var chunks = (count + chunk - 1) / chunk;
        var done = 0;
        Cancellation.ThrowIfCancellationRequested();
        if (chunks == 1)
        {
            Run(0);
        }
        else
        {
            Parallel.For(0, chunks, new() { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, Run);
        }

        return results;

        void Run(int index)
        {
            for (var i = index * chunk; i < Math.Min((index + 1) * chunk, count); i++)
            {
                results[i] = compute(i);
            }

            Progress?.Report(Start + Length * Interlocked.Increment(ref done) / chunks);
        }
    }
}
