using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

[module: SkipLocalsInit]

namespace Pricing;

/// <summary>
/// What every lane loop shares. A loop runs on <see cref="WideLanes"/> if <see cref="UseWide"/>, else on <see cref="VectorLanes"/>.
/// </summary>
internal static class Lanes
{
    /// <summary>Elements per pass: short passes over a tile in the first-level cache beat one fused loop.</summary>
    public const int Tile = 256;

    /// <summary>The doubles in a cache line, which is what <see cref="Aligned"/> may lose.</summary>
    public const int AlignmentRoom = 8;

    public static bool UseWide => Vector512.IsHardwareAccelerated;

    /// <summary>Runs the work over <paramref name="length"/> elements, on the widest lanes that the processor accelerates.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Run<TWork>(TWork work, int length)
        where TWork : ITileWork, allows ref struct
    {
        if (UseWide)
        {
            Run<WideLanes, TWork>(work, length);
        }
        else
        {
            Run<VectorLanes, TWork>(work, length);
        }
    }

    /// <summary>Runs the work tile by tile, and what does not fill a vector through the same formulas on one lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run<T, TWork>(TWork work, int length)
        where T : unmanaged, ILanes<T>
        where TWork : ITileWork, allows ref struct
    {
        var whole = length - length % T.Count;
        for (var start = 0; start < whole; start += Math.Min(Tile, whole - start))
        {
            work.Run<T>(start, Math.Min(Tile, whole - start));
        }

        if (whole < length)
        {
            work.Run<OneLane>(whole, length - whole);
        }
    }

    /// <summary>The least whole number of vectors that holds so many elements, in elements.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int RoundedUp<T>(int count)
        where T : unmanaged, ILanes<T> => (count + T.Count - 1) & -T.Count;

    /// <summary>The same, in vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int VectorsFor<T>(int count)
        where T : unmanaged, ILanes<T> => (int)((uint)RoundedUp<T>(count) / (uint)T.Count);

    /// <summary>0 in the first lane, 1 in the next, and so on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Numbers<T>()
        where T : unmanaged, ILanes<T> => At<T>([0, 1, 2, 3, 4, 5, 6, 7], 0);

    /// <summary>As <see cref="At{T}"/>, with zeros beyond the span's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AtWithin<T>(this ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILanes<T> => index + T.Count <= source.Length ? source.At<T>(index) : Tail<T>(source[index..]);

    /// <summary>The lanes from <paramref name="index"/> on. The caller sees to it that they lie inside the span.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T At<T>(this ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILanes<T> => T.Load(in MemoryMarshal.GetReference(source), index);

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
    public static double Lane<T>(this ref T source, int lane)
        where T : unmanaged, ILanes<T> => Of(source, lane);

    /// <summary>The same for a read-only vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Of<T>(in T source, int lane)
        where T : unmanaged, ILanes<T> => Unsafe.Add(ref Unsafe.As<T, double>(ref Unsafe.AsRef(in source)), lane);

    [MethodImpl(AggressiveInlining)]
    public static void Fill<T>(Span<T> destination, double value)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var each in destination)
        {
            each = value;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static T LargestSize<T>(ReadOnlySpan<T> values)
        where T : unmanaged, ILanes<T>
    {
        T largest = 0;
        foreach (var value in values)
        {
            largest = T.Max(largest, T.Abs(value));
        }

        return largest;
    }

    /// <summary>A sum with each lane added to it, one after another.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double AddedInTurn<T>(double sum, T terms)
        where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            sum += terms.Lane(lane);
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    public static void SetLane<T>(this ref T destination, int lane, double value)
        where T : unmanaged, ILanes<T>
    {
        if (T.Count == 1)
        {
            destination = value;
        }
        else
        {
            Unsafe.Add(ref Unsafe.As<T, double>(ref destination), lane) = value;
        }
    }

    /// <summary>One lane of each value.</summary>
    public static double[] InLane<T>(Span<T> values, int lane)
        where T : unmanaged, ILanes<T>
    {
        var own = new double[values.Length];
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = values[i].Lane(lane);
        }

        return own;
    }

    /// <summary>Whether a mask is set in a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsSet<T>(this ref T mask, int lane)
        where T : unmanaged, ILanes<T> => Unsafe.Add(ref Unsafe.As<T, long>(ref mask), lane) != 0;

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

/// <summary>The spans of a batch call, and what to do with a stretch of them.</summary>
internal interface ITileWork
{
    /// <summary>Does <paramref name="count"/> elements: at most a tile, and a whole number of vectors.</summary>
    void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>;
}
