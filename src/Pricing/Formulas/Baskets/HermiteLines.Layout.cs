using System.Diagnostics.CodeAnalysis;

namespace Pricing.Formulas.Baskets;

// Which lines lie in which rows.
internal readonly ref partial struct HermiteLines<T>
{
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
                LayAlone(order.RuleOf(frame, 0), rows);
            }
            else
            {
                LaySideBySide(frame);
            }

            var guess = frames[frame].Guess();
            foreach (ref var row in RowsOf(frame))
            {
                row.Root = guess.At(row.Node);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void LaySideBySide(int frame)
    {
        Lay(frame, order.RuleOf(frame, 0), RowsOf(frame));

        // The lanes' rules never grow, so the search ends at the first lane that has the last one's.
        for (var lane = 1; order.RuleOf(frame, lane - 1) != order.RuleOf(frame, T.Count - 1); lane++)
        {
            if (order.RuleOf(frame, lane) != order.RuleOf(frame, lane - 1))
            {
                LayFrom(lane, order.RuleOf(frame, lane), RowsOf(frame));
            }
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
