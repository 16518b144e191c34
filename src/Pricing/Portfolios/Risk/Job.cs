namespace Pricing.Portfolios;

/// <summary>A long run's link to its caller. It spreads work over the cores, reports on it, and stops when told.</summary>
internal sealed record Job
{
    /// <summary>A receiver may post each report to a window's thread, which a million of them would swamp.</summary>
    private const int MostReports = 1000;

    private readonly RunOptions run;

    public Job(RunOptions? run) => this.run = run ?? new();

    public CancellationToken Cancellation => run.Cancellation;

    public int Threads => run.Parallelism ?? Environment.ProcessorCount;

    private bool IsQuiet { get; init; }

    /// <summary>The share of the whole run that was done before this part.</summary>
    private double Start { get; init; }

    /// <summary>This part's share.</summary>
    private double Length { get; init; } = 1;

    /// <summary>A pricer for this run, which keeps its fits in a market.</summary>
    public ClaimPricer Pricer(Method? method, MarketState market) => new(method, market.Fits) { Cancellation = Cancellation };

    /// <summary>One of some equal parts of this one, or several in a row.</summary>
    public Job Part(int index, int count, int taken = 1) =>
        this with { Start = Start + Length * index / count, Length = Length * taken / count };

    /// <summary>The same job, for work too quick to report.</summary>
    public Job Quietly() => this with { IsQuiet = true };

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
        if (chunks == 1 && run.Scheduler is null)
        {
            Run(0);
        }
        else
        {
            var options = new ParallelOptions
            {
                CancellationToken = Cancellation,
                MaxDegreeOfParallelism = Threads,
                TaskScheduler = run.Scheduler ?? TaskScheduler.Default,
            };
            Parallel.For(0, chunks, options, Run);
        }

        return results;

        void Run(int index)
        {
            for (var i = index * chunk; i < Math.Min((index + 1) * chunk, count); i++)
            {
                Cancellation.ThrowIfCancellationRequested();
                results[i] = compute(i);
            }

            if (!IsQuiet)
            {
                Report(Interlocked.Increment(ref done), chunks);
            }
        }
    }

    private void Report(int done, int chunks)
    {
        var (before, after) = (Start + Length * (done - 1) / chunks, Start + Length * done / chunks);
        if (Math.Round(MostReports * after) > Math.Round(MostReports * before) || done == chunks)
        {
            run.Progress?.Report(after);
        }
    }
}
