using System.Diagnostics.CodeAnalysis;

namespace Pricing;

/// <summary>
/// The lines of some triangles, one for each node of t, with the point where each crosses the exercise boundary. A row is a vector of
/// lines: one of each triangle of a frame, or several of a triangle that is alone. Lines do not affect each other, and are summed in the
/// order of their nodes, so an answer does not depend on the triangle's neighbours. Each pass is short, so that many rows overlap.
/// </summary>
internal readonly ref struct HermiteLines<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>One step is usually enough, since the price is stationary in the roots.</summary>
    private const int MostSteps = 4;

    private readonly HermiteOrder<T> order;
    private readonly Span<Row> rows;

    /// <summary>Where each frame's rows start, and where the last one's end.</summary>
    private readonly ReadOnlySpan<int> starts;

    /// <param name="order">The triangles.</param>
    /// <param name="starts">What <see cref="Starts"/> gave.</param>
    /// <param name="room">Stack memory, as long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveInlining)]
    public HermiteLines(HermiteOrder<T> order, ReadOnlySpan<int> starts, Span<double> room)
    {
        this.order = order;
        this.starts = starts;
        rows = Lanes.Aligned<Row>(room);
        Start();
    }

    /// <summary>Counts the rows before each frame and after the last, in room for as many numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<int> Starts(scoped in HermiteOrder<T> order, Span<int> room)
    {
        var rules = HermiteRule.All;
        room[0] = 0;
        for (var frame = 0; frame < order.Frames.Length; frame++)
        {
            var nodes = rules[order.RuleOf(frame, 0)].Count;
            room[frame + 1] = room[frame] + (order.IsAlone ? Lanes.VectorsFor<T>(nodes) : nodes);
        }

        return room[..(order.Frames.Length + 1)];
    }

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(ReadOnlySpan<int> starts) => Lanes.RoomFor<Row>(starts[^1]);

    /// <summary>Finds the roots by Halley's method. One that is not found is NaN.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void FindRoots(double tolerance)
    {
        var frames = order.Frames;
        Span<int> unsettled = stackalloc int[rows.Length];
        for (var i = 0; i < unsettled.Length; i++)
        {
            unsettled[i] = i;
        }

        for (var steps = 1; !unsettled.IsEmpty; steps++)
        {
            Evaluate(frames, rows, unsettled);
            unsettled = unsettled[..Settle(frames, rows, unsettled, tolerance, isLast: steps == MostSteps)];
        }

        foreach (ref var row in rows)
        {
            row.Lone = frames[row.Frame].Density(row.Root);
        }
    }

    /// <summary>Writes each triangle's curvatures, per unit of its lone term's amount. Ask before the masses are found.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void SumCurvatures(Span<T> firstFirsts, Span<T> firstSeconds, Span<T> secondSeconds)
    {
        for (var frame = 0; frame < order.Frames.Length; frame++)
        {
            T firstFirst = default, firstSecond = default, secondSecond = default;
            foreach (ref var row in RowsOf(frame))
            {
                T density = row.Lone / order.Frames[frame].Steepness(row.First, row.Second);
                firstFirst = Added(firstFirst, row, density * row.First * row.First);
                firstSecond = Added(firstSecond, row, density * row.First * row.Second);
                secondSecond = Added(secondSecond, row, density * row.Second * row.Second);
            }

            order.Restore(frame, firstFirst, firstFirsts);
            order.Restore(frame, firstSecond, firstSeconds);
            order.Restore(frame, secondSecond, secondSeconds);
        }
    }

    /// <summary>Finds each term's mass on each line, per unit of the lone term's amount.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void FindMasses()
    {
        var frames = order.Frames;
        FindPairMasses(frames, rows);
        foreach (ref var row in rows)
        {
            row.Lone = frames[row.Frame].LoneMass(row.Root, row.Lone);
        }
    }

    /// <summary>Writes the masses of each triangle's terms.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void SumMasses(Span<T> lones, Span<T> firsts, Span<T> seconds)
    {
        for (var frame = 0; frame < order.Frames.Length; frame++)
        {
            T lone = default, first = default, second = default;
            foreach (ref var row in RowsOf(frame))
            {
                lone = Added(lone, row, row.Lone);
                first = Added(first, row, row.First);
                second = Added(second, row, row.Second);
            }

            order.Restore(frame, lone, lones);
            order.Restore(frame, first, firsts);
            order.Restore(frame, second, seconds);
        }
    }

    /// <summary>Writes the mass of each triangle's lone term, less its pair's.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void SumNetMasses(Span<T> sums)
    {
        for (var frame = 0; frame < order.Frames.Length; frame++)
        {
            T sum = default;
            foreach (ref var row in RowsOf(frame))
            {
                sum = Added(sum, row, row.Lone - row.First - row.Second);
            }

            order.Restore(frame, sum, sums);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Evaluate(ReadOnlySpan<TriangleHermite<T>> frames, Span<Row> rows, ReadOnlySpan<int> places)
    {
        foreach (var place in places)
        {
            ref var row = ref rows[place];
            (row.First, row.Second) = frames[row.Frame].PairOverLone(row.Root, row.Node);
        }
    }

    /// <summary>
    /// Takes the last step in each row where that is small on every line. In the others it moves only the lines that are far. It leaves
    /// those rows' places at the start, and returns their number.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static int Settle(ReadOnlySpan<TriangleHermite<T>> frames, Span<Row> rows, Span<int> places, double tolerance, bool isLast)
    {
        var left = 0;
        foreach (var place in places)
        {
            ref var row = ref rows[place];
            ref readonly var frame = ref frames[row.Frame];
            var (step, error) = frame.Halley(row.First, row.Second);
            T most = frame.RootSlack * tolerance;
            T isFar = ~(error * error * row.Weight < most * most);
            if (T.Any(isFar) && !isLast)
            {
                row.Root += step & isFar;
                places[left++] = place;
            }
            else
            {
                (row.First, row.Second) = frame.Moved(row.First, row.Second, step);
                row.Root = (row.Root + step) | isFar;
            }
        }

        return left;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindPairMasses(ReadOnlySpan<TriangleHermite<T>> frames, Span<Row> rows)
    {
        foreach (ref var row in rows)
        {
            row.First = frames[row.Frame].FirstMass(row.Root, row.Node, row.Lone * row.First);
        }

        foreach (ref var row in rows)
        {
            row.Second = frames[row.Frame].SecondMass(row.Root, row.Node, row.Lone * row.Second);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<Row> RowsOf(int frame) => rows[starts[frame]..starts[frame + 1]];

    /// <summary>Lays out the lines, each with a guess at its root.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Start()
    {
        var frames = order.Frames;
        for (var frame = 0; frame < frames.Length; frame++)
        {
            if (order.IsAlone)
            {
                LayAlone(order.RuleOf(0, 0), rows);
                continue;
            }

            Lay(frame, order.RuleOf(frame, 0), RowsOf(frame));
            for (var lane = 1; order.RuleOf(frame, lane - 1) != order.RuleOf(frame, T.Count - 1); lane++)
            {
                if (order.RuleOf(frame, lane) != order.RuleOf(frame, lane - 1))
                {
                    LayFrom(lane, order.RuleOf(frame, lane), RowsOf(frame));
                }
            }
        }

        foreach (ref var row in rows)
        {
            row.Root = frames[row.Frame].GuessRoot(row.Node);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void LayAlone(int rule, Span<Row> rows)
    {
        ReadOnlySpan<double> nodes = HermiteRule.NodesOf(rule), weights = HermiteRule.WeightsOf(rule);
        for (var k = 0; k < rows.Length; k++)
        {
            (rows[k].Frame, rows[k].Node, rows[k].Weight) = (0, nodes.At<T>(k * T.Count), weights.At<T>(k * T.Count));
        }
    }

    /// <summary>Gives every lane of a frame's rows one rule.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Lay(int frame, int rule, Span<Row> rows)
    {
        ReadOnlySpan<double> nodes = HermiteRule.NodesOf(rule), weights = HermiteRule.WeightsOf(rule);
        for (var k = 0; k < rows.Length; k++)
        {
            rows[k].Frame = frame;
            rows[k].Node = nodes[k];
            rows[k].Weight = weights[k];
        }
    }

    /// <summary>Gives the later lanes a smaller rule.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void LayFrom(int lane, int rule, Span<Row> rows)
    {
        ReadOnlySpan<double> nodes = HermiteRule.NodesOf(rule), weights = HermiteRule.WeightsOf(rule);
        T isLater = Lanes.Numbers<T>() >= lane;
        for (var k = 0; k < rows.Length; k++)
        {
            rows[k].Node = T.Select(isLater, nodes[k], rows[k].Node);
            rows[k].Weight = T.Select(isLater, weights[k], rows[k].Weight);
        }
    }

    /// <summary>Adds a row's weighted values to its triangles' sums. A line without weight counts for nothing, whatever its value.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Added(T sums, in Row row, T values)
    {
        T terms = (values * row.Weight) & (row.Weight > default(T));
        return order.IsAlone ? Lanes.AddedInTurn(sums.First, terms) : sums + terms;
    }

    private struct Row
    {
        public T Node, Weight, Root;

        /// <summary>
        /// The lone term's density at the root, and the pair's terms over the lone one there. Later, the three terms' masses.
        /// </summary>
        public T Lone, First, Second;

        /// <summary>A whole vector, so that the next row's are aligned.</summary>
        private T frame;

        /// <summary>The place of its triangles' frame.</summary>
        [UnscopedRef]
        public ref int Frame
        {
            [MethodImpl(AggressiveInlining)]
            get => ref Unsafe.As<T, int>(ref frame);
        }
    }
}
