namespace Pricing.Cli;

/// <summary>Answers batches of rows on every core and writes them in order, with only a few batches in memory.</summary>
internal static class Pipeline
{
    /// <summary>One thread reads at a time, so more than 16 would only wait, each with a batch in memory.</summary>
    public static readonly int MostBatches = Math.Clamp(Environment.ProcessorCount, 2, 16);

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

    /// <summary>
    /// Starts at the current batch. If one fails, those before it are written and its exception is thrown. One thread reads, answers
    /// and writes a batch: with a thread for each stage, batches queue, leave the cache and outlive collections.
    /// </summary>
    public static void Stream<TBatch, TAnswers>(
        IEnumerator<TBatch> batches, Func<TBatch, TAnswers> answer, Action<TAnswers> write, CancellationToken cancellation)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = MostBatches, CancellationToken = cancellation };
        Parallel.ForEachAsync(InTurn(batches), options, (turn, _) =>
        {
            try
            {
                var answers = answer(turn.Batch);
                turn.Previous.GetAwaiter().GetResult();
                write(answers);
                turn.Written.SetResult();
                return ValueTask.CompletedTask;
            }
            catch (Exception thrown)
            {
                turn.Written.SetException(thrown);
                throw;
            }
        }).GetAwaiter().GetResult();
    }

    private static IEnumerable<Turn<TBatch>> InTurn<TBatch>(IEnumerator<TBatch> batches)
    {
        var previous = Task.CompletedTask;
        do
        {
            var turn = new Turn<TBatch>(batches.Current, previous, new());
            previous = turn.Written.Task;
            yield return turn;
        }
        while (batches.MoveNext());
    }

    /// <summary>A batch, with the writing of the one before it and its own.</summary>
    private sealed record Turn<TBatch>(TBatch Batch, Task Previous, TaskCompletionSource Written);
}
