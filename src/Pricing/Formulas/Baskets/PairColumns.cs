namespace Pricing.Formulas.Baskets;

/// <summary>Many <see cref="TwoLegs"/> with a column for each field, so that they can be written and read at any width.</summary>
internal readonly ref struct PairColumns
{
    private const int Fields = 6;

    private readonly Span<double> values;
    private readonly int stride;

    /// <param name="room">Stack memory, as long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public PairColumns(Span<double> room)
    {
        stride = (room.Length - Lanes.AlignmentRoom) / Fields;
        values = Lanes.Aligned(room);
    }

    /// <summary>A whole vector can be written at the place after the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(int count) => Fields * Lanes.RoundedUp<WideLanes>(count + WideLanes.Count) + Lanes.AlignmentRoom;

    [MethodImpl(AggressiveInlining)]
    public PairLanes<T> At<T>(int index)
        where T : unmanaged, ILanes<T> => new(
            values.At<T>(index),
            values.At<T>(stride + index),
            values.At<T>(2 * stride + index),
            values.At<T>(3 * stride + index),
            values.At<T>(4 * stride + index),
            values.At<T>(5 * stride + index));

    [MethodImpl(AggressiveInlining)]
    public void Set<T>(int index, in PairLanes<T> options)
        where T : unmanaged, ILanes<T>
    {
        values.Set(index, options.Amount1);
        values.Set(stride + index, options.Amount2);
        values.Set(2 * stride + index, options.Strike);
        values.Set(3 * stride + index, options.Variance1);
        values.Set(4 * stride + index, options.Variance2);
        values.Set(5 * stride + index, options.Between);
    }

    [MethodImpl(AggressiveInlining)]
    public void Set(int index, in TwoLegs option) => Set(index, option.InEveryLane<OneLane>());

    /// <summary>Fills the last vector of so many options by repeating the last of them.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Pad<T>(int count)
        where T : unmanaged, ILanes<T>
    {
        if (count % T.Count != 0)
        {
            Set(count - 1, At<OneLane>(count - 1).InLane(0).InEveryLane<T>());
        }
    }
}
