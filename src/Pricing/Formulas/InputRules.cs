using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Pricing.Formulas;

/// <summary>The input rules of batch calls, over lanes. A fault is a <see cref="Status"/> held as a double, and 0 is none.</summary>
internal static class InputRules
{
    /// <summary>Sums of inputs up to this size cannot overflow.</summary>
    public const double Largest = 1e300;

    /// <summary>The fault, unless the rule holds; then whatever the later rules found.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Rule<T>(T holds, Status fault, T later)
        where T : unmanaged, ILanes<T> => T.Select(holds, later, (double)fault);

    [MethodImpl(AggressiveInlining)]
    public static T IsType<T>(T type)
        where T : unmanaged, ILanes<T> => T.Equal(type * type, type);

    [MethodImpl(AggressiveInlining)]
    public static T IsFinite<T>(T value)
        where T : unmanaged, ILanes<T> => T.Abs(value) <= Largest;

    [MethodImpl(AggressiveInlining)]
    public static T IsPositive<T>(T value)
        where T : unmanaged, ILanes<T> => (value >= 1 / Largest) & (value <= Largest);

    [MethodImpl(AggressiveInlining)]
    public static T IsNonNegative<T>(T value)
        where T : unmanaged, ILanes<T> => (value >= 0) & (value <= Largest);

    /// <summary>Writes a call as 0 and a put as 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Widen(ReadOnlySpan<OptionType> types, Span<double> destination)
    {
        if (types.Length == 1)
        {
            destination[0] = (int)types[0];
        }
        else
        {
            TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<OptionType, int>(types), destination);
        }
    }

    /// <summary>Writes a tile's statuses, and puts <paramref name="none"/> in place of each bad element's result.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Report<TValue>(bool anyFault, ReadOnlySpan<double> faults, Span<Status> statuses, Span<TValue> results, TValue none)
    {
        statuses.Clear();
        for (var i = 0; anyFault && i < faults.Length; i++)
        {
            if (faults[i] != 0)
            {
                statuses[i] = (Status)faults[i];
                results[i] = none;
            }
        }
    }

    public static int CountFaults(ReadOnlySpan<Status> statuses) =>
        statuses.Length - MemoryMarshal.AsBytes(statuses).Count((byte)Status.Ok);

    /// <summary>The error of a scalar call, for the argument that its status points to.</summary>
    public static FaultException Explain(Status status, string name, double value) => Require.Broken(name, value, status switch
    {
        Status.InvalidType => "must be Call or Put",
        Status.InvalidCorrelation => "must lie in [-1, 1]",
        _ when !double.IsFinite(value) => "must be a finite number",
        _ when Math.Abs(value) > Largest => "must be at most 1e300 in size",
        _ when value > 0 => "must be at least 1e-300",
        Status.InvalidVol or Status.InvalidExpiry when value < 0 => "must not be negative",
        _ => "must be positive",
    });
}
