namespace Pricing;

/// <summary>How a long call on a portfolio runs. None of it changes a result.</summary>
public sealed record RunOptions
{
    /// <summary>Each parameter sets the property of its name.</summary>
    /// <exception cref="ArgumentException">The parallelism is below 1.</exception>
    public RunOptions(
        int? parallelism = null,
        TaskScheduler? scheduler = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Parallelism = parallelism < 1 ? throw Require.Broken(nameof(parallelism), parallelism.Value, "must be at least 1") : parallelism;
        Scheduler = scheduler;
        Progress = progress;
        Cancellation = cancellation;
    }

    /// <summary>The most threads that work at once. The default is one for each core.</summary>
    public int? Parallelism { get; }

    /// <summary>Runs the work. The default is the thread pool, with the calling thread.</summary>
    public TaskScheduler? Scheduler { get; }

    /// <summary>Receives the share of the call that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; }

    /// <summary>Stops the call, which then throws <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; }
}
