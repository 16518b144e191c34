using System.Numerics.Tensors;

namespace Pricing.Models;

/// <summary>Where a tile's values go: write the controls and the payoff, then <see cref="Record"/> them.</summary>
internal readonly ref struct Tally(Moments[] moments, int controls, int pairs, Span<double> room)
{
    private readonly Span<double> room = room;

    /// <summary>Whether the values are a coarse scheme's. They are then only kept, until the full scheme's come.</summary>
    public bool IsCoarse { get; init; }

    /// <summary>How the kept values correct these, or null if none were kept.</summary>
    public Extrapolation? Extrapolation { get; init; }

    /// <summary>How many of the tile's paths count. Only the last tile has fewer than all.</summary>
    public int PathCount => 2 * pairs;

    public Span<double> Payoffs => room.Tile(controls);

    private Span<double> Values => room[..ValuesRoom(controls)];

    /// <summary>The doubles that it needs, with coarse values kept for so many payoffs.</summary>
    public static int Room(int controls, int kept) => checked(((1 + kept) * ValuesRoom(controls)) + Moments.Room(controls));

    /// <summary>A control's value on each path, less its true mean.</summary>
    public Span<double> Control(int index) => room.Tile(index);

    public void Record(int payoff)
    {
        if (IsCoarse)
        {
            Values.CopyTo(Kept(payoff));
            return;
        }

        moments[payoff].Add(Extrapolation is null ? Values : Corrected(Kept(payoff), Extrapolation.Share), pairs, room[Values.Length..]);
    }

    private static int ValuesRoom(int controls) => (controls + 1) * Lanes.Tile;

    private Span<double> Kept(int payoff) => room.Slice(Room(controls, payoff), Values.Length);

    /// <summary>Writes over the coarse values. The controls have means of zero under both schemes, and so keep them.</summary>
    private Span<double> Corrected(Span<double> coarse, double share)
    {
        TensorPrimitives.Subtract(Values, coarse, coarse);
        TensorPrimitives.FusedMultiplyAdd(coarse, share, Values, coarse);
        return coarse;
    }
}
