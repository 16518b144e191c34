using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>Prices triangles one to a lane, by sorting them into those that need the same rule.</summary>
internal static class TriangleBatch
{
    /// <summary>Writes the findings of at most a tile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Find<T>(ReadOnlySpan<Triangle> triangles, Span<TriangleFindings> findings, bool withCurvatures, double tolerance)
        where T : unmanaged, ILanes<T>
    {
        Span<TriangleHermite<T>> frames = stackalloc TriangleHermite<T>[Lanes.Tile / T.Count];
        Span<double> places = stackalloc double[Lanes.Tile];
        var goal = (withCurvatures, Triangle.RootTolerance(withCurvatures, tolerance));
        Frame(triangles, frames);
        for (var i = 0; i < triangles.Length; i += T.Count)
        {
            places.Set(i, frames[i / T.Count].Rule(withCurvatures, tolerance));
        }

        Span<int> waiting = stackalloc int[HermiteRule.All.Length * T.Count];
        Span<int> counts = stackalloc int[HermiteRule.All.Length];
        counts.Clear();
        for (var i = 0; i < triangles.Length; i++)
        {
            var place = (int)places[i];
            if (place == counts.Length)
            {
                findings[i] = TriangleWindows.Find<T>(triangles[i], withCurvatures);
                continue;
            }

            waiting[place * T.Count + counts[place]++] = i;
            if (counts[place] == T.Count)
            {
                Price<T>(HermiteRule.All[place], waiting.Slice(place * T.Count, T.Count), frames, triangles, findings, goal);
                counts[place] = 0;
            }
        }

        for (var place = 0; place < counts.Length; place++)
        {
            if (counts[place] > 0)
            {
                var chosen = waiting.Slice(place * T.Count, counts[place]);
                Price<T>(HermiteRule.All[place], chosen, frames, triangles, findings, goal);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Frame<T>(ReadOnlySpan<Triangle> triangles, Span<TriangleHermite<T>> frames)
        where T : unmanaged, ILanes<T>
    {
        const int Tile = Lanes.Tile;
        Span<double> columns = stackalloc double[6 * Tile];
        var vectors = (triangles.Length + T.Count - 1) / T.Count;
        for (var i = 0; i < vectors * T.Count; i++)
        {
            (columns[i], columns[Tile + i], columns[2 * Tile + i], columns[3 * Tile + i], columns[4 * Tile + i], columns[5 * Tile + i]) =
                triangles[Math.Min(i, triangles.Length - 1)];
        }

        for (int v = 0, i = 0; v < vectors; v++, i += T.Count)
        {
            frames[v] = new(
                columns.At<T>(i), columns.At<T>(Tile + i), columns.At<T>(2 * Tile + i),
                columns.At<T>(3 * Tile + i), columns.At<T>(4 * Tile + i), columns.At<T>(5 * Tile + i));
        }
    }

    /// <summary>Prices the chosen triangles together. Spare lanes repeat the last.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Price<T>(
        HermiteRule rule,
        ReadOnlySpan<int> chosen,
        ReadOnlySpan<TriangleHermite<T>> frames,
        ReadOnlySpan<Triangle> triangles,
        Span<TriangleFindings> findings,
        (bool WithCurvatures, double RootTolerance) goal)
        where T : unmanaged, ILanes<T>
    {
        Unsafe.SkipInit(out TriangleHermite<T> together);
        var fields = MemoryMarshal.Cast<TriangleHermite<T>, double>(new Span<TriangleHermite<T>>(ref together));
        for (var lane = 0; lane < T.Count; lane++)
        {
            var (vector, sourceLane) = Math.DivRem((uint)chosen[Math.Min(lane, chosen.Length - 1)], (uint)T.Count);
            var source = MemoryMarshal.Cast<TriangleHermite<T>, double>(frames.Slice((int)vector, 1));
            for (var field = 0; field < fields.Length; field += T.Count)
            {
                fields[field + lane] = source[field + (int)sourceLane];
            }
        }

        Span<double> roots = stackalloc double[HermiteRule.MostNodes * T.Count];
        var (lone, first, second) = together.Probabilities<T>(rule, goal.RootTolerance, roots);
        var (firstFirst, firstSecond, secondSecond) = goal.WithCurvatures ? together.Curvatures<T>(rule, roots) : default;
        var found = MemoryMarshal.Cast<T, double>([lone, first, second, firstFirst, firstSecond, secondSecond]);
        for (var lane = 0; lane < chosen.Length; lane++)
        {
            ref readonly var triangle = ref triangles[chosen[lane]];
            ref var own = ref findings[chosen[lane]];
            own = new() { Lone = found[lane], First = found[T.Count + lane], Second = found[2 * T.Count + lane] };
            own.SetCurvatures(triangle.Lone, found[3 * T.Count + lane], found[4 * T.Count + lane], found[5 * T.Count + lane]);
            if (double.IsNaN(own.Lone))
            {
                own = TriangleWindows.Find<T>(triangle, goal.WithCurvatures);
            }
        }
    }
}
