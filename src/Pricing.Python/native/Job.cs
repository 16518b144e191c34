using System.Collections.Concurrent;
using System.Text;

namespace Pricing.Native;

/// <summary>
/// A request being answered, and then the market or smile that it made. It runs on a thread of its own, so that Python's can wake for
/// Ctrl-C. Python chooses the numbers, so that it can release a job at whatever moment it is interrupted.
/// </summary>
internal sealed class Job : IDisposable
{
    private static readonly ConcurrentDictionary<long, Job> All = [];

    private readonly CancellationTokenSource cancellation = new();
    private readonly TaskCompletionSource done = new();
    private byte[] reply = [];
    private object? value;

    public static void Start(long number, ReadOnlySpan<byte> request)
    {
        var job = All[number] = new();
        try
        {
            var (parsed, token) = (Request.Parse(request), job.cancellation.Token);
            new Thread(() => job.Answer(parsed, token)) { IsBackground = true }.Start();
        }
        catch (Exception thrown)
        {
            job.Finish(Reply.Failure(thrown));
        }
    }

    public static Job Numbered(long number) => All[number];

    public static object? ValueOf(long number) => All[number].value;

    public static void Release(long number)
    {
        if (All.TryRemove(number, out var job))
        {
            job.Dispose();
        }
    }

    /// <summary>The reply, or nothing if it is not ready in time.</summary>
    public byte[] ReplyWithin(int milliseconds) => done.Task.Wait(milliseconds) ? reply : [];

    public void MoveReplyTo(Span<byte> destination)
    {
        reply.CopyTo(destination);
        reply = [];
    }

    public void Dispose()
    {
        cancellation.Cancel();
        cancellation.Dispose();
    }

    private void Answer(Request request, CancellationToken token)
    {
        try
        {
            Finish(Operations.Answer(request, token));
        }
        catch (Exception thrown)
        {
            Finish(Reply.Failure(thrown));
        }
    }

    private void Finish(Reply answer)
    {
        reply = Encoding.UTF8.GetBytes(answer.Fields.ToJsonString());
        value = answer.Value;
        done.SetResult();
    }
}
