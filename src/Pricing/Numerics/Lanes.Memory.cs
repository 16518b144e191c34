using System.Runtime.InteropServices;

namespace Pricing.Numerics;

// Vectors in spans and on the stack.
internal static partial class Lanes
{
    /// <summary>The doubles in a cache line, which is what <see cref="Aligned"/> may lose.</summary>
    public const int AlignmentRoom = 8;

    /// <summary>The lanes from <paramref name="index"/> on. The caller sees to it that they lie inside the span.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T At<T>(this ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILanes<T> => T.Load(in MemoryMarshal.GetReference(source), index);

    /// <summary>As <see cref="At{T}"/>, with zeros beyond the span's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AtWithin<T>(this ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILanes<T> => index + T.Count <= source.Length ? source.At<T>(index) : Tail<T>(source[index..]);

    /// <summary>Stack memory from its first cache line on, since a wide vector that straddles two is slow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe Span<double> Aligned(Span<double> stack) =>
        stack[(int)((0 - (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(stack))) / sizeof(double) % AlignmentRoom)..];

    /// <summary>The same for structs of vectors, on memory as long as <see cref="RoomFor"/> says.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<TItem> Aligned<TItem>(Span<double> stack)
        where TItem : unmanaged => MemoryMarshal.Cast<double, TItem>(Aligned(stack)[..(stack.Length - AlignmentRoom)]);

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor<TItem>(int count)
        where TItem : unmanaged => count * (Unsafe.SizeOf<TItem>() / sizeof(double)) + AlignmentRoom;

    [MethodImpl(AggressiveInlining)]
    public static void Fill<T>(Span<T> destination, double value)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var each in destination)
        {
            each = value;
        }
    }

    /// <summary>Writes the lanes from <paramref name="index"/> on. The caller sees to it that they lie inside the span.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Set<T>(this Span<double> destination, int index, T value)
        where T : unmanaged, ILanes<T> => value.Store(ref MemoryMarshal.GetReference(destination), index);

    /// <summary>The same, without any lanes beyond the span's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void SetWithin<T>(this Span<double> destination, int index, T value)
        where T : unmanaged, ILanes<T>
    {
        if (index + T.Count <= destination.Length)
        {
            destination.Set(index, value);
        }
        else
        {
            SetTail(destination[index..], value);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static T Tail<T>(ReadOnlySpan<double> source)
        where T : unmanaged, ILanes<T>
    {
        T value = default;
        for (var lane = 0; lane < source.Length; lane++)
        {
            value.SetLane(lane, source[lane]);
        }

        return value;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void SetTail<T>(Span<double> destination, T value)
        where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < destination.Length; lane++)
        {
            destination[lane] = value.Lane(lane);
        }
    }
}
