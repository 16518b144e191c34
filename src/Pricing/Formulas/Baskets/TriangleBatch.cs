using System.Runtime.InteropServices;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// Prices triangles by the smallest <see cref="HermiteRule"/> that will do for each, or else by <see cref="TriangleWindows"/>. An allowance
/// is an error in each price that the caller can bear: it lets triangles with small amounts have fewer digits.
/// </summary>
/// <typeparam name="T">A whole vector: not <see cref="OneLane"/>.</typeparam>
/// <param name="triangles">Spare lanes repeat the last triangle.</param>
/// <param name="count">How many lanes are in use: at most <see cref="TriangleBatch.Most"/>.</param>
/// <param name="allowance">The allowance.</param>
internal readonly ref struct TriangleBatch<T>(ReadOnlySpan<TriangleLanes<T>> triangles, int count, double allowance)
    where T : unmanaged, ILanes<T>
{
    // A price errs by the square of its roots' errors, and a derivative by those errors themselves.
    private const double PriceRoots = 4e-6, DerivativeRoots = 1e-12;

    private readonly ReadOnlySpan<TriangleLanes<T>> triangles = triangles;

    /// <summary>Writes the time values. Those of absent triangles mean nothing.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void TimeValues(Span<T> values)
    {
        var frames = Frames(stackalloc double[Lanes.RoomFor<TriangleHermite<T>>(triangles.Length)]);
        NetMasses(frames, Rules(frames, withCurvatures: false, stackalloc double[TriangleBatch.Most]), values);
        FinishTimeValues(values);
    }

    /// <summary>Writes the <see cref="HermiteLines{T}.SumNetMasses"/> by the given rules. They are NaN where those fail.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void NetMasses(ReadOnlySpan<TriangleHermite<T>> frames, ReadOnlySpan<double> rules, Span<T> masses)
    {
        var order = new HermiteOrder<T>(frames, rules, stackalloc double[HermiteOrder<T>.RoomFor(frames.Length)]);
        var starts = HermiteLines<T>.Starts(order, stackalloc int[frames.Length + 1]);
        var lines = new HermiteLines<T>(order, starts, stackalloc double[HermiteLines<T>.RoomFor(starts)]);
        Lanes.Fill(masses, double.NaN);
        lines.FindRoots(PriceRoots);
        lines.FindMasses();
        lines.SumNetMasses(masses);
    }

    /// <summary>
    /// Writes the probabilities and curvatures. If there is room for the time values, it writes the bits of <see cref="TimeValues"/> in the
    /// same pass, and the derivatives then have about six digits.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Derivatives(Span<FindingLanes<T>> findings, Span<T> values)
    {
        var frames = Frames(stackalloc double[Lanes.RoomFor<TriangleHermite<T>>(triangles.Length)]);
        var rules = Rules(frames, withCurvatures: values.IsEmpty, stackalloc double[TriangleBatch.Most]);
        var order = new HermiteOrder<T>(frames, rules, stackalloc double[HermiteOrder<T>.RoomFor(frames.Length)]);
        var starts = HermiteLines<T>.Starts(order, stackalloc int[frames.Length + 1]);
        var lines = new HermiteLines<T>(order, starts, stackalloc double[HermiteLines<T>.RoomFor(starts)]);
        var vectors = triangles.Length;
        Span<T> sums = stackalloc T[6 * vectors];
        Lanes.Fill(sums, double.NaN);
        lines.FindRoots(values.IsEmpty ? DerivativeRoots : PriceRoots);
        lines.SumCurvatures(sums.Slice(3 * vectors, vectors), sums.Slice(4 * vectors, vectors), sums.Slice(5 * vectors, vectors));
        lines.FindMasses();
        lines.SumMasses(sums[..vectors], sums.Slice(vectors, vectors), sums.Slice(2 * vectors, vectors));
        if (!values.IsEmpty)
        {
            Lanes.Fill(values, double.NaN);
            lines.SumNetMasses(values);
        }

        FinishDerivatives(sums, findings, values);
    }

    /// <summary>It is NaN where the mass is not finite.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T TimeValue(in TriangleLanes<T> own, T netMass) => T.Max(own.Side() * own.Lone * netMass, default) | ~IsFinite(netMass);

    [MethodImpl(AggressiveInlining)]
    private static T IsFinite(T values) => T.Abs(values) <= double.MaxValue;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Span<TriangleHermite<T>> Frames(Span<double> room)
    {
        var frames = Lanes.Aligned<TriangleHermite<T>>(room);
        for (var v = 0; v < frames.Length; v++)
        {
            frames[v] = new(triangles[v], allowance);
        }

        return frames;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Span<double> Rules(scoped ReadOnlySpan<TriangleHermite<T>> frames, bool withCurvatures, Span<double> room)
    {
        var rules = MemoryMarshal.Cast<double, T>(room)[..frames.Length];
        for (var v = 0; v < frames.Length; v++)
        {
            rules[v] = frames[v].Demand(withCurvatures) | ~triangles[v].IsPresent();
        }

        HermiteRule.Choose(rules);
        return room[..count];
    }

    [MethodImpl(AggressiveOptimization)]
    private void FinishTimeValues(Span<T> values)
    {
        for (var v = 0; v < triangles.Length; v++)
        {
            T value = TimeValue(triangles[v], netMass: values[v]);
            values[v] = value;
            for (var left = T.Bits(triangles[v].IsPresent() & ~IsFinite(value) & IsInUse(v)); left != 0; left &= left - 1)
            {
                var lane = int.TrailingZeroCount(left);
                var triangle = triangles[v].InLane(lane);
                values[v].SetLane(lane, triangle.TimeValue(TriangleWindows.Find<T>(triangle, withCurvatures: false, allowance)));
            }
        }
    }

    /// <summary>The sums have a stretch for each of the findings' fields in turn.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FinishDerivatives(ReadOnlySpan<T> sums, Span<FindingLanes<T>> findings, Span<T> values)
    {
        var vectors = triangles.Length;
        for (var v = 0; v < vectors; v++)
        {
            ref readonly var own = ref triangles[v];
            ref var found = ref findings[v];
            found.Lone = sums[v];
            found.First = sums[vectors + v] * (own.Lone / own.First);
            found.Second = sums[2 * vectors + v] * (own.Lone / own.Second);
            found.FirstFirst = own.Lone * sums[3 * vectors + v];
            found.FirstSecond = own.Lone * sums[4 * vectors + v];
            found.SecondSecond = own.Lone * sums[5 * vectors + v];
            T value = values.IsEmpty ? default : TimeValue(own, netMass: values[v]);
            for (var left = T.Bits(~IsFinite(found.Lone + found.First + found.Second) & IsInUse(v)); left != 0; left &= left - 1)
            {
                var lane = int.TrailingZeroCount(left);
                var triangle = own.InLane(lane);
                var general = TriangleWindows.Find<T>(triangle, withCurvatures: true, allowance);
                found.SetLane(lane, general);
                value.SetLane(lane, double.IsFinite(value.Lane(lane)) ? value.Lane(lane) : triangle.TimeValue(general));
            }

            if (!values.IsEmpty)
            {
                values[v] = value;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private T IsInUse(int vector) => Lanes.Numbers<T>() < count - vector * T.Count;
}

internal static class TriangleBatch
{
    /// <summary>The most triangles in one batch. Their lines stay in the first-level cache, and each has a bit in a 64-bit set.</summary>
    public const int Most = 48;
}
