using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>Working memory as rows of one tile, with an element for each path.</summary>
internal static class Tiles
{
    /// <summary>The doubles in a cache line, which <see cref="Aligned"/> may need to skip.</summary>
    public const int Slack = 8;

    /// <summary>The room from its first cache line on. Otherwise every widest vector would straddle two lines.</summary>
    public static unsafe Span<double> Aligned(Span<double> room) =>
        room[(int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(room)) / sizeof(double) & (Slack - 1))..];

    public static Span<double> Tile(this Span<double> room, int row) => room.Slice(row * Lanes.Tile, Lanes.Tile);
}
