namespace Pricing.Formulas.Baskets;

/// <summary>
/// The lines of some triangles, one for each node of t, with the point where each crosses the exercise boundary. A row is a vector of
/// lines: one of each triangle of a frame, or several of a triangle that is alone. Lines do not affect each other, and are summed in the
/// order of their nodes, so an answer does not depend on the triangle's neighbours. Each pass is short, so that many rows overlap.
/// </summary>
internal readonly ref partial struct HermiteLines<T>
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
        // A price errs by the square of its roots' errors.
        T squaredTolerance = tolerance * tolerance;
        var left = 0;
        foreach (var place in places)
        {
            ref var row = ref rows[place];
            ref readonly var frame = ref frames[row.Frame];
            var (step, error) = frame.Halley(row.First, row.Second);
            T isNear = error * error * row.Weight < frame.Leeway * squaredTolerance;
            if (!T.All(isNear) && !isLast)
            {
                row.Root += step & ~isNear;
                places[left++] = place;
            }
            else
            {
                (row.First, row.Second) = frame.Moved(row.First, row.Second, step);
                row.Root = (row.Root + step) | ~isNear;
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

    /// <summary>Adds a row's weighted values to its triangles' sums. A line without weight adds nothing, even a NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Added(T sums, in Row row, T values)
    {
        T terms = (values * row.Weight) & (row.Weight > default(T));
        return order.IsAlone ? Lanes.AddedInTurn(sums.First, terms) : sums + terms;
    }
}
