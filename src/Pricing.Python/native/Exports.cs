using System.Runtime.InteropServices;
using System.Text;

namespace Pricing.Native;

/// <summary>The C functions that <c>_native.py</c> calls. None may let an exception out, since that would end the interpreter.</summary>
internal static unsafe class Exports
{
    /// <summary>Starts to answer a JSON request, as the job of this number.</summary>
    [UnmanagedCallersOnly(EntryPoint = "pricing_start")]
    public static void Start(long job, byte* request, int length) => Job.Start(job, new(request, length));

    /// <summary>The length of the job's JSON reply, or 0 if that is not ready after so long a wait.</summary>
    [UnmanagedCallersOnly(EntryPoint = "pricing_wait")]
    public static int Wait(long job, int milliseconds) => Job.Numbered(job).ReplyWithin(milliseconds).Length;

    /// <summary>Moves the reply, once it is ready, into a buffer of its length.</summary>
    [UnmanagedCallersOnly(EntryPoint = "pricing_take")]
    public static void Take(long job, byte* reply, int length) => Job.Numbered(job).MoveReplyTo(new(reply, length));

    /// <summary>Stops the job, and forgets the value that it made.</summary>
    [UnmanagedCallersOnly(EntryPoint = "pricing_release")]
    public static void Release(long job) => Job.Release(job);

    /// <summary>Applies a formula to arrays, on the caller's thread.</summary>
    /// <param name="request">JSON that names the formula.</param>
    /// <param name="length">Its length.</param>
    /// <param name="arrays">The option types, the formula's numbers in order, and last the results.</param>
    /// <param name="width">How many arrays there are.</param>
    /// <param name="count">How many elements each has.</param>
    /// <param name="message">Zeroed room for the reason for the first failure.</param>
    /// <param name="room">Its length.</param>
    /// <returns>How many elements have no answer, or −1 if the call itself is bad.</returns>
    [UnmanagedCallersOnly(EntryPoint = "pricing_apply")]
    public static int Apply(byte* request, int length, Strided* arrays, int width, int count, byte* message, int room)
    {
        int failures;
        string? reason;
        try
        {
            var formula = Formula.Named(Request.Parse(new(request, length)));
            failures = formula.Apply(new(new ReadOnlySpan<Strided>(arrays, width).ToArray(), count), out reason);
        }
        catch (Exception thrown)
        {
            (failures, reason) = (-1, Reply.Describe(thrown));
        }

        Encoding.UTF8.GetEncoder().Convert(reason, new(message, room), flush: true, out _, out _, out _);
        return failures;
    }
}
