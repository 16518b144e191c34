using System.Threading.Tasks.Dataflow;

namespace Pricing.Cli;

/// <summary>Reads, answers and writes batches of rows at the same time, in order, with only a few batches in memory.</summary>
internal static class Pipeline
{
    /// <summary>Enough to keep the cores busy. One thread reads and one writes, so more would only wait in memory.</summary>
    public static readonly int MostBatches = Math.Min(2 * Environment.ProcessorCount + 4, 20);

    /// <param name="call">The run.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="batchSize">How many rows go to one call of <paramref name="answer"/>.</param>
    /// <param name="answer">Called on several threads at once. It gets a receiver of its progress if its batch is the whole file.</param>
    /// <param name="write">Called for each batch's answers, one at a time and in the rows' order.</param>
    public static void Run<TRow, TAnswers>(
        Invocation call, IEnumerable<TRow> rows, int batchSize, Func<TRow[], IProgress<double>?, TAnswers> answer, Action<TAnswers> write)
    {
        using var batches = rows.Chunk(batchSize).GetEnumerator();
        if (!batches.MoveNext())
        {
            return;
        }

        if (batches.Current.Length < batchSize)
        {
            write(ProgressBar.IfSlow(call.Terminal, "Pricing", progress => answer(batches.Current, progress)));
            return;
        }

        // A bar would get in among records on the screen. A stream's length is not known, so it reports no share of it.
        var terminal = call.PrintsToScreen ? call.Terminal with { ErrorsAreScreen = false } : call.Terminal;
        ProgressBar.IfSlow(terminal, "Pricing", _ =>
        {
            Stream(batches, batch => answer(batch, null), write, call.Cancellation);
            return true;
        });
    }

    /// <summary>Starts at the current batch. If one fails, those before it are written and its exception is thrown.</summary>
    public static void Stream<TBatch, TAnswers>(
        IEnumerator<TBatch> batches, Func<TBatch, TAnswers> answer, Action<TAnswers> write, CancellationToken cancellation)
    {
        var writing = new ActionBlock<Task<TAnswers>>(
            async answers => write(await answers), new() { BoundedCapacity = MostBatches, CancellationToken = cancellation });
        try
        {
            // The block declines a batch once it has failed or been cancelled.
            while (writing.SendAsync(Start(batches.Current), cancellation).GetAwaiter().GetResult() && batches.MoveNext())
            {
            }
        }
        finally
        {
            writing.Complete();
            writing.Completion.GetAwaiter().GetResult();
        }

        Task<TAnswers> Start(TBatch batch) => Task.Run(() => answer(batch), cancellation);
    }
}
