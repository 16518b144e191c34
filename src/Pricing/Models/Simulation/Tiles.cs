namespace Pricing.Models;

/// <summary>Working memory as rows of one tile, with an element for each path.</summary>
internal static class Tiles
{
    public static Span<double> Tile(this Span<double> room, int row) => room.Slice(row * Lanes.Tile, Lanes.Tile);
}
