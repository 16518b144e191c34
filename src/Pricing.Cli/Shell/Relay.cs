using System.Runtime.ExceptionServices;

namespace Pricing.Cli;

/// <summary>
/// Threads that each read a batch, answer it and write it, taking turns to read and to write. A batch mostly stays in one core's cache,
/// and the collector finds few alive.
/// </summary>
/// <param name="batches">Its current batch is the first.</param>
/// <param name="answer">Called on several threads at once.</param>
/// <param name="write">Called on one thread at a time, in the batches' order.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class Relay<TBatch, TAnswers>(
    IEnumerator<TBatch> batches, Func<TBatch, TAnswers> answer, Action<TAnswers> write, CancellationToken cancellation)
    where TBatch : class
{
    /// <summary>One thread reads at a time, so more would only wait, each with a batch in memory.</summary>
    private const int MostThreads = 16;

    private readonly Lock reading = new();
    private readonly WritingQueue writing = new();
    private long turnsTaken;
    private volatile bool isReadingOver;

    /// <summary>If a batch fails, those before it are written and its exception is thrown. No thread outlives the call.</summary>
    public void Run(int cores)
    {
        var helpers = new Thread[Math.Min(cores, MostThreads) - 1];
        for (var i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new(Work) { IsBackground = true };
            helpers[i].Start();
        }

        Work();
        Array.ForEach(helpers, helper => helper.Join());
        writing.Failure?.Throw();
    }

    private void Work()
    {
        while (!isReadingOver && writing.Failure is null)
        {
            var output = AnswerNext(out var turn);
            writing.Add(turn, output);
        }
    }

    /// <summary>Returns what to do in the batch's turn: write its answers, or throw what stopped them.</summary>
    private Action AnswerNext(out long turn)
    {
        turn = 0;
        try
        {
            if (Read(out turn) is not { } batch)
            {
                return static () => { };
            }

            var answers = answer(batch);
            return () => write(answers);
        }
        catch (Exception thrown)
        {
            isReadingOver = true;
            return ExceptionDispatchInfo.Capture(thrown).Throw;
        }
    }

    /// <summary>The next batch, or null if there is none. The turn is taken even if reading throws.</summary>
    private TBatch? Read(out long turn)
    {
        lock (reading)
        {
            turn = turnsTaken++;
            cancellation.ThrowIfCancellationRequested();
            if (isReadingOver || (turn > 0 && !batches.MoveNext()))
            {
                isReadingOver = true;
                return null;
            }

            return batches.Current;
        }
    }
}
