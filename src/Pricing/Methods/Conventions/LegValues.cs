using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>What a convention needs to know of a trade's legs: those of one trade as it moves, or of several side by side.</summary>
internal readonly ref struct LegValues<T>
    where T : unmanaged, IReal<T>
{
    /// <summary>One reference in place of four spans, since this is copied and read in the innermost loops.</summary>
    private readonly ref T values;

    /// <param name="count">The number of legs.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public LegValues(int count, Span<T> room)
        : this(count, ref MemoryMarshal.GetReference(room[..RoomFor(count)]))
    {
    }

    /// <summary>On room that has been checked.</summary>
    [MethodImpl(AggressiveInlining)]
    public LegValues(int count, ref T room)
    {
        values = ref room;
        Count = count;
    }

    public int Count { get; }

    /// <summary>Those of the option written as a call. None is zero.</summary>
    public Span<T> Amounts => Column(0);

    public Span<T> AtmVols => Column(1);

    public Span<T> Skews => Column(2);

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(int count) => 3 * count + (count * (count - 1) >> 1);

    /// <summary>The correlation of a leg with an earlier one, unchecked.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Correlation(int leg, int earlier) => ref Unsafe.Add(ref values, 3 * Count + (leg * (leg - 1) >> 1) + earlier);

    /// <summary>A leg's covariance with the sum of the legs, per unit of its own risk, when these are their signed risks.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Covariance(int leg, ReadOnlySpan<T> risks)
    {
        T sum = risks[leg];
        for (var earlier = 0; earlier < leg; earlier++)
        {
            sum += Correlation(leg, earlier) * risks[earlier];
        }

        for (var later = leg + 1; later < risks.Length; later++)
        {
            sum += Correlation(later, leg) * risks[later];
        }

        return sum;
    }

    /// <summary>A leg's weighted forward, and the one that would put the option at the money, both as sizes.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Own, T Level) LevelOf(int leg, T strike) => LevelFrom(Amounts[leg], Beside(leg), strike);

    /// <summary>The same, from the leg's amount and those <see cref="Beside"/> it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (T Own, T Level) LevelFrom(T amount, T others, T strike)
    {
        var level = strike - others;
        return (T.Abs(amount), T.Select(amount > 0, level, -level));
    }

    /// <summary>The sum of the other legs' amounts.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Beside(int leg)
    {
        T sum = 0;
        for (var other = 0; other < Count; other++)
        {
            if (other != leg)
            {
                sum += Amounts[other];
            }
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private Span<T> Column(int index) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref values, index * Count), Count);
}
