namespace Pricing;

/// <summary>What a convention needs to know of a trade's legs: those of one trade as it moves, or of several side by side.</summary>
internal readonly ref struct LegValues<T>
    where T : unmanaged, IReal<T>
{
    private readonly Span<T> correlations;

    /// <param name="count">The number of legs.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public LegValues(int count, Span<T> room)
    {
        Amounts = room[..count];
        AtmVols = room.Slice(count, count);
        Skews = room.Slice(2 * count, count);
        correlations = room[(3 * count)..];
    }

    public int Count => Amounts.Length;

    /// <summary>Those of the option written as a call. None is zero.</summary>
    public Span<T> Amounts { get; }

    public Span<T> AtmVols { get; }

    public Span<T> Skews { get; }

    public static int RoomFor(int count) => 3 * count + count * (count - 1) / 2;

    /// <summary>The correlation of a leg with an earlier one.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Correlation(int leg, int earlier) => ref correlations[(leg * (leg - 1) >> 1) + earlier];

    /// <summary>
    /// Writes each leg's covariance with the sum of the legs, per unit of its own risk, when these are their signed risks.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Correlate(ReadOnlySpan<T> risks, Span<T> covariances)
    {
        for (var leg = 0; leg < Count; leg++)
        {
            covariances[leg] = risks[leg];
            for (var earlier = 0; earlier < leg; earlier++)
            {
                covariances[leg] += Correlation(leg, earlier) * risks[earlier];
                covariances[earlier] += Correlation(leg, earlier) * risks[leg];
            }
        }
    }

    /// <summary>A leg's weighted forward, and the one that would put the option at the money, both as sizes.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Own, T Level) LevelOf(int leg, T strike)
    {
        var level = strike;
        for (var other = 0; other < Count; other++)
        {
            if (other != leg)
            {
                level -= Amounts[other];
            }
        }

        return (T.Abs(Amounts[leg]), T.Select(Amounts[leg] > 0, level, -level));
    }
}
