using System.Numerics.Tensors;

namespace Pricing;

/// <summary>Working memory as rows of one tile, with an element for each path.</summary>
internal static class Tiles
{
    public static Span<double> Tile(this Span<double> room, int row) => room.Slice(row * Lanes.Tile, Lanes.Tile);

    /// <summary>sum += factor·terms, rounded once.</summary>
    public static void AddMultiple(this Span<double> sum, double factor, ReadOnlySpan<double> terms) =>
        TensorPrimitives.FusedMultiplyAdd(terms, factor, sum, sum);

    [MethodImpl(AggressiveOptimization)]
    public static void ExpInto<T>(ReadOnlySpan<double> logs, Span<double> tile)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            tile.Set(i, Elementary.Exp(logs.At<T>(i)));
        }
    }
}
