using System.Runtime.ExceptionServices;

namespace Pricing.Cli;

/// <summary>
/// Runs numbered writes one at a time and in order. A write that comes early is left for the thread that runs the one before it, so
/// its own thread can go on.
/// </summary>
internal sealed class WritingQueue
{
    /// <summary>Each keeps a batch in memory. With more, a large book is no quicker.</summary>
    public const int MostWaiting = 4;

    /// <summary>It is also the lock of the turn.</summary>
    private readonly Dictionary<long, Action> waiting = [];
    private long turn;
    private volatile ExceptionDispatchInfo? failure;

    /// <summary>What the first write to fail threw. The later ones are not run.</summary>
    public ExceptionDispatchInfo? Failure => failure;

    /// <summary>Returns once the write is done, or is among the next <see cref="MostWaiting"/>.</summary>
    /// <param name="place">Every place from 0 on must be given once.</param>
    /// <param name="write">It may run on another caller's thread.</param>
    public void Add(long place, Action write)
    {
        lock (waiting)
        {
            waiting.Add(place, write);
        }

        while (TakeDue() is { } due)
        {
            Run(due);
            PassTheTurn();
        }

        WaitForTurn(place - MostWaiting);
    }

    /// <summary>While one runs none is due, since its turn has not passed.</summary>
    private Action? TakeDue()
    {
        lock (waiting)
        {
            return waiting.Remove(turn, out var due) ? due : null;
        }
    }

    private void Run(Action write)
    {
        try
        {
            if (failure is null)
            {
                write();
            }
        }
        catch (Exception thrown)
        {
            failure = ExceptionDispatchInfo.Capture(thrown);
        }
    }

    private void PassTheTurn()
    {
        lock (waiting)
        {
            turn++;
            Monitor.PulseAll(waiting);
        }
    }

    private void WaitForTurn(long wanted)
    {
        lock (waiting)
        {
            while (turn < wanted)
            {
                Monitor.Wait(waiting);
            }
        }
    }
}
