using System.Numerics;
using System.Runtime.InteropServices;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// The triangles that a <see cref="HermiteRule"/> can price, hardest first. A vector's triangles then need about as many nodes.
/// </summary>
internal readonly ref struct HermiteOrder<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Spare lanes repeat the last triangle.</summary>
    public readonly ReadOnlySpan<TriangleHermite<T>> Frames;

    /// <summary>Whether there is just one triangle, which is in every lane.</summary>
    public readonly bool IsAlone;

    /// <summary>Whether all have one rule, so that they stay where they came.</summary>
    private readonly bool isUnmoved;

    /// <summary>For each lane of the frames, its triangle's place as they came, and its rule's in <see cref="HermiteRule.All"/>.</summary>
    private readonly Span<int> places, rules;

    /// <param name="frames">The triangles, at most <see cref="TriangleBatch.Most"/>. If there is just one, it is in every lane.</param>
    /// <param name="chosen">What <see cref="HermiteRule.Choose"/> gave for each.</param>
    /// <param name="room">Stack memory, as long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public HermiteOrder(ReadOnlySpan<TriangleHermite<T>> frames, scoped ReadOnlySpan<double> chosen, Span<double> room)
    {
        var lanes = frames.Length * T.Count;
        places = MemoryMarshal.Cast<double, int>(room)[..lanes];
        rules = MemoryMarshal.Cast<double, int>(room).Slice(lanes, lanes);
        IsAlone = chosen.Length == 1;
        isUnmoved = AreAlike(chosen);
        if (isUnmoved)
        {
            rules[0] = double.ConvertToIntegerNative<int>(chosen[0]);
            Frames = rules[0] < HermiteRule.All.Length ? frames : [];
            return;
        }

        var sorted = Lanes.Aligned<TriangleHermite<T>>(room[lanes..])[..Sort(chosen, places, rules)];
        Gather(frames, places, sorted);
        Frames = sorted;
    }

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(int vectors) => vectors * T.Count + Lanes.RoomFor<TriangleHermite<T>>(vectors);

    /// <summary>The place in <see cref="HermiteRule.All"/> of the rule for one lane of a frame.</summary>
    [MethodImpl(AggressiveInlining)]
    public int RuleOf(int frame, int lane) => rules[isUnmoved ? 0 : frame * T.Count + lane];

    /// <summary>Writes values of one frame's triangles to the lanes that those came from.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Restore(int frame, T values, Span<T> destination)
    {
        if (isUnmoved)
        {
            destination[frame] = values;
            return;
        }

        var lanes = MemoryMarshal.Cast<T, double>(destination);
        var own = places.Slice(frame * T.Count, T.Count);
        for (var lane = 0; lane < T.Count; lane++)
        {
            lanes[own[lane]] = values.Lane(lane);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool AreAlike(ReadOnlySpan<double> chosen)
    {
        var alike = 1;
        while (alike < chosen.Length && chosen[alike] == chosen[0])
        {
            alike++;
        }

        return alike == chosen.Length;
    }

    /// <summary>Writes the places and rules up to the end of a vector, and returns the number of vectors.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int Sort(ReadOnlySpan<double> chosen, Span<int> places, Span<int> rules)
    {
        // A bit for each triangle that uses the rule, and one for each rule in use.
        Span<ulong> users = stackalloc ulong[HermiteRule.All.Length + 1];
        users.Clear();
        var used = 0U;
        for (var place = 0; place < chosen.Length; place++)
        {
            var rule = double.ConvertToIntegerNative<int>(chosen[place]);
            users[rule] |= 1UL << place;
            used |= 1U << rule;
        }

        var count = 0;
        for (used &= ~(1U << HermiteRule.All.Length); used != 0; used ^= 1U << BitOperations.Log2(used))
        {
            var hardest = BitOperations.Log2(used);
            for (var left = users[hardest]; left != 0; left &= left - 1, count++)
            {
                (places[count], rules[count]) = (BitOperations.TrailingZeroCount(left), hardest);
            }
        }

        for (; count % T.Count != 0; count++)
        {
            (places[count], rules[count]) = (places[count - 1], rules[count - 1]);
        }

        return count / T.Count;
    }

    /// <summary>A frame is a row of vectors, each of which is gathered from the same lanes.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Gather(ReadOnlySpan<TriangleHermite<T>> frames, ReadOnlySpan<int> places, Span<TriangleHermite<T>> sorted)
    {
        var fields = Unsafe.SizeOf<TriangleHermite<T>>() / Unsafe.SizeOf<T>();
        Span<int> starts = stackalloc int[TriangleBatch.Most];
        for (var i = 0; i < sorted.Length * T.Count; i++)
        {
            starts[i] = (places[i] & -T.Count) * fields + (places[i] & (T.Count - 1));
        }

        var source = MemoryMarshal.Cast<TriangleHermite<T>, T>(frames);
        var destination = MemoryMarshal.Cast<TriangleHermite<T>, T>(sorted);
        for (var frame = 0; frame < sorted.Length; frame++)
        {
            var offsets = new LaneOffsets<T>(starts.Slice(frame * T.Count, T.Count));
            ref var field = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(source));
            foreach (ref var gathered in destination.Slice(frame * fields, fields))
            {
                gathered = offsets.Gather(ref field);
                field = ref Unsafe.Add(ref field, T.Count);
            }
        }
    }
}
