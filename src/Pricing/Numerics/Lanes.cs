using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

[module: SkipLocalsInit]

namespace Pricing;

/// <summary>What every lane loop shares. A loop runs on <see cref="WideLanes"/> if <see cref="UseWide"/>, else on <see cref="VectorLanes"/>.</summary>
internal static class Lanes
{
    /// <summary>Elements per pass: short passes over a tile in the first-level cache beat one fused loop.</summary>
    public const int Tile = 256;

    public static bool UseWide => Vector512.IsHardwareAccelerated;

    /// <summary>The lanes from <paramref name="index"/> on. The caller sees to it that they lie inside the span.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T At<T>(this ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILanes<T> => T.Load(in MemoryMarshal.GetReference(source), index);

    /// <summary>Writes the lanes from <paramref name="index"/> on. The caller sees to it that they lie inside the span.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Set<T>(this Span<double> destination, int index, T value)
        where T : unmanaged, ILanes<T> => value.Store(ref MemoryMarshal.GetReference(destination), index);
}
