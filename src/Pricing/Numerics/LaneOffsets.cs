using System.Runtime.Intrinsics;

namespace Pricing;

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
    public T Gather(ref double source) =>
        T.Count == 8 ? Unsafe.BitCast<Vector512<double>, T>(Vector512.Create(Four(ref source, a, b, c, d), Four(ref source, e, f, g, h)))
        : T.Count == 4 ? Unsafe.BitCast<Vector256<double>, T>(Four(ref source, a, b, c, d))
        : T.Count == 2 ? Unsafe.BitCast<Vector128<double>, T>(Vector128.Create(Unsafe.Add(ref source, a), Unsafe.Add(ref source, b)))
        : Unsafe.Add(ref source, a);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Four(ref double source, nint a, nint b, nint c, nint d) =>
        Vector256.Create(Unsafe.Add(ref source, a), Unsafe.Add(ref source, b), Unsafe.Add(ref source, c), Unsafe.Add(ref source, d));
}
