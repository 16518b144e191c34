using System.Runtime.Intrinsics;

[module: SkipLocalsInit]

namespace Pricing.Numerics;

/// <summary>
/// What every lane loop shares. A loop runs on <see cref="WideLanes"/> if <see cref="UseWide"/>, else on <see cref="VectorLanes"/>.
/// </summary>
internal static partial class Lanes
{
    /// <summary>Elements per pass: short passes over a tile in the first-level cache beat one fused loop.</summary>
    public const int Tile = 256;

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
}

/// <summary>The spans of a batch call, and what to do with a stretch of them.</summary>
internal interface ITileWork
{
    /// <summary>Does <paramref name="count"/> elements: at most a tile, and a whole number of vectors.</summary>
    void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T>;
}
