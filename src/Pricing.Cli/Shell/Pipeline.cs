namespace Pricing.Cli;

/// <summary>Reads, answers and writes batches of rows at the same time, in order, with only a few batches in memory.</summary>
internal static class Pipeline
{
    private const int MostWaiting = 16;

    /// <param name="rows">Enumerated on the calling thread.</param>
    /// <param name="batchSize">How many rows go to one call of <paramref name="answer"/>.</param>
    /// <param name="answer">Called on several threads at once.</param>
    /// <param name="write">Called for each answer, one at a time and in the rows' order.</param>
    /// <param name="cancellation">Checked between batches.</param>
    public static void Run<TRow, TAnswer>(IEnumerable<TRow> rows, int batchSize, Func<TRow[], TAnswer[]> answer, Action<TAnswer> write, CancellationToken cancellation)
    {
        Queue<Task> waiting = [];
        var written = Task.CompletedTask;
        try
        {
            foreach (var batch in rows.Chunk(batchSize))
            {
                cancellation.ThrowIfCancellationRequested();
                if (waiting.Count == 0 && batch.Length < batchSize)
                {
                    // A small book is done before other threads could start.
                    Array.ForEach(answer(batch), write);
                    continue;
                }

                waiting.Enqueue(written = WriteAfter(written, Task.Run(() => answer(batch), cancellation), write));
                if (waiting.Count > Math.Min(Environment.ProcessorCount, MostWaiting))
                {
                    waiting.Dequeue().GetAwaiter().GetResult();
                }
            }
        }
        finally
        {
            // Whatever stopped the reading, the output must not be closed under a writer.
            written.GetAwaiter().GetResult();
        }
    }

    private static async Task WriteAfter<TAnswer>(Task earlier, Task<TAnswer[]> answers, Action<TAnswer> write)
    {
        await earlier.ConfigureAwait(false);
        Array.ForEach(await answers.ConfigureAwait(ConfigureAwaitOptions.ForceYielding), write);
    }
}
