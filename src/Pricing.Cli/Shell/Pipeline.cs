namespace Pricing.Cli;

/// <summary>Reads, answers and writes batches of rows at the same time, in order, with only a few batches in memory.</summary>
internal static class Pipeline
{
    private const int MostWaiting = 16;

    /// <summary>Small batches are read this far ahead, so that the threads seldom wait for each other.</summary>
    private const int RowsAhead = 1536;

    /// <param name="call">The run.</param>
    /// <param name="rows">Enumerated on one thread at a time.</param>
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
        }
        else if (call.PrintsToScreen)
        {
            Stream(null);
        }
        else
        {
            ProgressBar.IfSlow(call.Terminal, "Pricing", Stream);
        }

        // A stream's length is not known, so it reports no share of it.
        bool Stream(IProgress<double>? unused)
        {
            Overlap(batches, batch => answer(batch, null), write, call.Cancellation);
            return true;
        }
    }

    /// <summary>Starts with the current batch.</summary>
    private static void Overlap<TRow, TAnswers>(
        IEnumerator<TRow[]> batches, Func<TRow[], TAnswers> answer, Action<TAnswers> write, CancellationToken cancellation)
    {
        Queue<Task> waiting = [];
        var written = Task.CompletedTask;
        var mostWaiting = Math.Min(Math.Max(Environment.ProcessorCount, RowsAhead / batches.Current.Length), MostWaiting);
        try
        {
            do
            {
                cancellation.ThrowIfCancellationRequested();
                var batch = batches.Current;
                waiting.Enqueue(written = WriteAfter(written, Task.Run(() => answer(batch), cancellation), write));
                if (waiting.Count > mostWaiting)
                {
                    waiting.Dequeue().GetAwaiter().GetResult();
                }
            }
            while (batches.MoveNext());
        }
        finally
        {
            // Whatever stopped the reading, the output must not be closed under a writer.
            written.GetAwaiter().GetResult();
        }
    }

    private static async Task WriteAfter<TAnswers>(Task earlier, Task<TAnswers> answers, Action<TAnswers> write)
    {
        await earlier.ConfigureAwait(false);
        write(await answers.ConfigureAwait(ConfigureAwaitOptions.ForceYielding));
    }
}
