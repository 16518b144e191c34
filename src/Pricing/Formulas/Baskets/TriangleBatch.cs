namespace Pricing;

/// <summary>
/// Prices triangles by the smallest <see cref="HermiteRule"/> that will do for each, or else by <see cref="TriangleWindows"/>. An allowance
/// is an error in each price that the caller can bear: it lets triangles with small amounts have fewer digits.
/// </summary>
internal static class TriangleBatch
{
    /// <summary>The most triangles in one call. Their lines stay in the first-level cache.</summary>
    public const int Most = 48;

    // A price errs by the square of its roots' errors, and a derivative by those errors themselves.
    private const double PriceRoots = 4e-6, DerivativeRoots = 1e-12;

    [MethodImpl(AggressiveOptimization)]
    public static void TimeValues<T>(ReadOnlySpan<Triangle> triangles, double allowance, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        Span<TriangleHermite<T>> frames = stackalloc TriangleHermite<T>[(triangles.Length + T.Count - 1) / T.Count];
        Span<int> counts = stackalloc int[triangles.Length];
        Plan(triangles, withCurvatures: false, allowance, frames, counts);
        TimeValuesByRules<T>(triangles, frames, counts, values);
        for (var i = 0; i < triangles.Length; i++)
        {
            values[i] = double.IsFinite(values[i])
                ? double.MaxNative(values[i], 0)
                : triangles[i].TimeValue(TriangleWindows.Find<T>(triangles[i], withCurvatures: false, allowance));
        }
    }

    /// <summary>The time values by the rules with these numbers of nodes. They are NaN where a root was not found.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void TimeValuesByRules<T>(
        ReadOnlySpan<Triangle> triangles, ReadOnlySpan<TriangleHermite<T>> frames, ReadOnlySpan<int> counts, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        var lines = new HermiteLines<T>(frames, counts, stackalloc double[HermiteLines<T>.RoomFor(counts)]);
        lines.FindRoots(PriceRoots);
        lines.FindMasses();
        for (int i = 0, start = 0; i < triangles.Length; start += Lanes.RoundedUp<T>(counts[i++]))
        {
            values[i] = TimeValue(triangles[i], lines, start, counts[i]);
        }
    }

    /// <summary>Writes the probabilities and curvatures, in full.</summary>
    public static void Derivatives(ReadOnlySpan<Triangle> triangles, Span<TriangleFindings> findings) =>
        Derivatives(triangles, LognormalBasket.Exact, findings, values: []);

    /// <inheritdoc cref="Derivatives{T}"/>
    [MethodImpl(AggressiveInlining)]
    public static void Derivatives(ReadOnlySpan<Triangle> triangles, double allowance, Span<TriangleFindings> findings, Span<double> values)
    {
        if (Lanes.UseWide)
        {
            Derivatives<WideLanes>(triangles, allowance, findings, values);
        }
        else
        {
            Derivatives<VectorLanes>(triangles, allowance, findings, values);
        }
    }

    /// <summary>
    /// Writes the probabilities and curvatures. If there is room for the time values, it writes the bits of <see cref="TimeValues"/> in the
    /// same pass, and the derivatives then have about six digits.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Derivatives<T>(
        ReadOnlySpan<Triangle> triangles, double allowance, Span<TriangleFindings> findings, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        Span<TriangleHermite<T>> frames = stackalloc TriangleHermite<T>[(triangles.Length + T.Count - 1) / T.Count];
        Span<int> counts = stackalloc int[triangles.Length];
        Plan(triangles, withCurvatures: values.IsEmpty, allowance, frames, counts);
        var lines = new HermiteLines<T>(frames, counts, stackalloc double[HermiteLines<T>.RoomFor(counts)]);
        lines.FindRoots(values.IsEmpty ? DerivativeRoots : PriceRoots);
        for (int i = 0, start = 0; i < triangles.Length; start += Lanes.RoundedUp<T>(counts[i++]))
        {
            var (firstFirst, firstSecond, secondSecond) = lines.Curvatures(start, counts[i]);
            findings[i].SetCurvatures(triangles[i].Lone, firstFirst, firstSecond, secondSecond);
        }

        lines.FindMasses();
        for (int i = 0, start = 0; i < triangles.Length; start += Lanes.RoundedUp<T>(counts[i++]))
        {
            ref readonly var triangle = ref triangles[i];
            ref var own = ref findings[i];
            (own.Lone, var first, var second) = lines.Masses(start, counts[i]);
            own.First = first * (triangle.Lone / triangle.First);
            own.Second = second * (triangle.Lone / triangle.Second);
            if (counts[i] == 0 || !double.IsFinite(own.Lone + own.First + own.Second))
            {
                own = TriangleWindows.Find<T>(triangle, withCurvatures: true, allowance);
            }

            if (!values.IsEmpty)
            {
                var value = TimeValue(triangle, lines, start, counts[i]);
                values[i] = double.IsFinite(value) ? double.MaxNative(value, 0) : triangle.TimeValue(own);
            }
        }
    }

    /// <summary>NaN for a triangle without lines.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double TimeValue<T>(in Triangle triangle, in HermiteLines<T> lines, int start, int count)
        where T : unmanaged, ILanes<T> => count > 0 ? triangle.Side * triangle.Lone * lines.NetMass(start, count) : double.NaN;

    /// <summary>Writes the triangles' frames, one to a lane, and how many nodes each needs: none if no rule will do.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Plan<T>(
        ReadOnlySpan<Triangle> triangles, bool withCurvatures, double allowance, Span<TriangleHermite<T>> frames, Span<int> counts)
        where T : unmanaged, ILanes<T>
    {
        Span<double> nodes = stackalloc double[Most];
        Frame(triangles, allowance, frames);
        for (var v = 0; v < frames.Length; v++)
        {
            nodes.Set(v * T.Count, frames[v].NodesNeeded(withCurvatures));
        }

        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = double.ConvertToIntegerNative<int>(nodes[i]);
        }
    }

    /// <summary>Spare lanes repeat the last triangle.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Frame<T>(ReadOnlySpan<Triangle> triangles, double allowance, Span<TriangleHermite<T>> frames)
        where T : unmanaged, ILanes<T>
    {
        if (triangles is [var only])
        {
            frames[0] = new(only.Lone, only.First, only.Second, only.LoneToFirst, only.LoneToSecond, only.FirstToSecond, allowance);
            return;
        }

        Span<double> columns = stackalloc double[6 * Most];
        for (var i = 0; i < frames.Length * T.Count; i++)
        {
            (columns[i], columns[Most + i], columns[2 * Most + i], columns[3 * Most + i], columns[4 * Most + i], columns[5 * Most + i]) =
                triangles[Math.Min(i, triangles.Length - 1)];
        }

        for (int v = 0, i = 0; v < frames.Length; v++, i += T.Count)
        {
            frames[v] = new(
                columns.At<T>(i), columns.At<T>(Most + i), columns.At<T>(2 * Most + i),
                columns.At<T>(3 * Most + i), columns.At<T>(4 * Most + i), columns.At<T>(5 * Most + i), allowance);
        }
    }
}
