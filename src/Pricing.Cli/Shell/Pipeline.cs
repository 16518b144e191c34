namespace Pricing.Cli;

/// <summary>Reads, answers and writes batches of rows at the same time, in order, with only a few batches in memory.</summary>
internal static class Pipeline
{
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
            new Relay<TRow[], TAnswers>(batches, batch => answer(batch, null), write, call.Cancellation).Run(Environment.ProcessorCount);
            return true;
        }
    }
}
