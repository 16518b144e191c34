using System.Runtime.Intrinsics;

namespace Pricing.Numerics;

/// <summary>An offset in doubles for each lane, from which vectors are gathered. Separate fields can stay in registers.</summary>
internal readonly struct LaneOffsets<T>
    where T : unmanaged, ILanes<T>
{
    private readonly nint a, b, c, d, e, f, g, h;

    /// <param name="offsets">One for each lane.</param>
    [MethodImpl(AggressiveInlining)]
    public LaneOffsets(ReadOnlySpan<int> offsets)
    {
        (a, b, c, d) = (offsets[0], offsets[1 % T.Count], offsets[2 % T.Count], offsets[3 % T.Count]);
        (e, f, g, h) = (offsets[4 % T.Count], offsets[5 % T.Count], offsets[6 % T.Count], offsets[7 % T.Count]);
    }

    /// <summary>Unchecked. The lanes are put together in registers, since a vector is slow to read from lanes just written.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Gather(ref readonly double source) =>
        T.Count == 8 ? Unsafe.BitCast<Vector512<double>, T>(Joined(Four(in source, a, b, c, d), Four(in source, e, f, g, h)))
        : T.Count == 4 ? Unsafe.BitCast<Vector256<double>, T>(Four(in source, a, b, c, d))
        : T.Count == 2 ? Unsafe.BitCast<Vector128<double>, T>(Vector128.Create(At(in source, a), At(in source, b)))
        : At(in source, a);

    /// <summary>In a loop, <c>Vector512.Create</c> would make each vector wait for the one before, by way of the stack.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Joined(Vector256<double> lower, Vector256<double> upper) => lower.ToVector512Unsafe().WithUpper(upper);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Four(ref readonly double source, nint a, nint b, nint c, nint d) =>
        Vector256.Create(At(in source, a), At(in source, b), At(in source, c), At(in source, d));

    [MethodImpl(AggressiveInlining)]
    private static double At(ref readonly double source, nint offset) => Unsafe.Add(ref Unsafe.AsRef(in source), offset);
}
