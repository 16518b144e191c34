using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>
/// The lines of some triangles, one for each node of t, with the point where each crosses the exercise boundary. A vector holds lines of
/// one triangle, so an answer does not depend on the triangle's neighbours. Each pass over the lines is short, so that many overlap.
/// </summary>
internal readonly ref struct HermiteLines<T>
    where T : unmanaged, ILanes<T>
{
    private const int Columns = 7;

    /// <summary>One step is usually enough, since the price is stationary in the roots.</summary>
    private const int MostSteps = 4;

    private readonly ref readonly TriangleHermite<T> frames;

    /// <summary>Where each line's triangle lies among the frames. Only a vector's first line has an entry.</summary>
    private readonly Span<long> owners;

    private readonly Span<double> nodes, weights, roots;

    /// <summary>
    /// The lone term's density at the root, and the pair's terms over the lone one there. Later, the three terms' masses.
    /// </summary>
    private readonly Span<double> lones, firsts, seconds;

    /// <param name="frames">The triangles.</param>
    /// <param name="counts">How many nodes each has.</param>
    /// <param name="room">Stack memory, as long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveOptimization)]
    public HermiteLines(ReadOnlySpan<TriangleHermite<T>> frames, scoped ReadOnlySpan<int> counts, Span<double> room)
    {
        var total = (room.Length - Lanes.AlignmentRoom) / Columns;
        room = Lanes.Aligned(room);
        this.frames = ref MemoryMarshal.GetReference(frames);
        owners = MemoryMarshal.Cast<double, long>(room[..total]);
        nodes = room.Slice(total, total);
        weights = room.Slice(2 * total, total);
        roots = room.Slice(3 * total, total);
        lones = room.Slice(4 * total, total);
        firsts = room.Slice(5 * total, total);
        seconds = room.Slice(6 * total, total);

        Start(counts);
    }

    [MethodImpl(AggressiveInlining)]
    public static int RoomFor(ReadOnlySpan<int> counts)
    {
        var total = 0;
        foreach (var count in counts)
        {
            total += Lanes.RoundedUp<T>(count);
        }

        return Columns * total + Lanes.AlignmentRoom;
    }

    /// <summary>Finds the roots by Halley's method. One that is not found is NaN.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void FindRoots(double tolerance)
    {
        Evaluate(0, nodes.Length);
        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            for (var steps = 1; !TrySettle(i, tolerance, isLast: steps == MostSteps); steps++)
            {
                Evaluate(i, i + T.Count);
            }
        }

        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            lones.Set(i, FrameAt(i).Density(roots.At<T>(i)));
        }
    }

    /// <summary>Finds each term's mass on each line, per unit of the lone term's amount.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void FindMasses()
    {
        FindPairMasses();
        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            lones.Set(i, FrameAt(i).LoneMass(roots.At<T>(i), lones.At<T>(i)));
        }
    }

    /// <summary>The terms' masses over a triangle's lines.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Lone, double First, double Second) Masses(int start, int count)
    {
        FourSums<T> lone = default, first = default, second = default;
        for (var i = start; i < start + count; i += T.Count)
        {
            lone.Add(start + count - i, lones.At<T>(i) * weights.At<T>(i));
            first.Add(start + count - i, firsts.At<T>(i) * weights.At<T>(i));
            second.Add(start + count - i, seconds.At<T>(i) * weights.At<T>(i));
        }

        return (lone.Total(), first.Total(), second.Total());
    }

    /// <summary>The lone term's mass over a triangle's lines, less the pair's.</summary>
    [MethodImpl(AggressiveInlining)]
    public double NetMass(int start, int count)
    {
        var sum = default(FourSums<T>);
        for (var i = start; i < start + count; i += T.Count)
        {
            sum.Add(start + count - i, (lones.At<T>(i) - firsts.At<T>(i) - seconds.At<T>(i)) * weights.At<T>(i));
        }

        return sum.Total();
    }

    /// <summary>
    /// The pair's curvatures over a triangle's lines, per unit of the lone term's amount. Ask before the masses are found.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (double FirstFirst, double FirstSecond, double SecondSecond) Curvatures(int start, int count)
    {
        FourSums<T> firstFirst = default, firstSecond = default, secondSecond = default;
        for (var i = start; i < start + count; i += T.Count)
        {
            T first = firsts.At<T>(i);
            T second = seconds.At<T>(i);
            T density = lones.At<T>(i) * weights.At<T>(i) / FrameAt(i).Steepness(first, second);
            firstFirst.Add(start + count - i, density * first * first);
            firstSecond.Add(start + count - i, density * first * second);
            secondSecond.Add(start + count - i, density * second * second);
        }

        return (firstFirst.Total(), firstSecond.Total(), secondSecond.Total());
    }

    /// <summary>Lays out the lines, each with a guess at its root.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Start(scoped ReadOnlySpan<int> counts)
    {
        ReadOnlySpan<double> ruleNodes = HermiteRule.AllNodes, ruleWeights = HermiteRule.AllWeights;
        for (int triangle = 0, line = 0; triangle < counts.Length; triangle++)
        {
            var owner = TriangleHermite<T>.PlaceOf(triangle);
            var frame = new TriangleHermite<T>(in frames, owner);
            var first = HermiteRule.FirstNode(counts[triangle]);
            for (var node = first; node < first + counts[triangle]; node += T.Count, line += T.Count)
            {
                owners[line] = owner;
                nodes.Set(line, ruleNodes.At<T>(node));
                weights.Set(line, ruleWeights.At<T>(node));
                roots.Set(line, frame.GuessRoot(ruleNodes.At<T>(node)));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private TriangleHermite<T> FrameAt(int line) => new(in frames, (nint)owners[line]);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Evaluate(int start, int end)
    {
        for (var i = start; i < end; i += T.Count)
        {
            var (first, second) = FrameAt(i).PairOverLone(roots.At<T>(i), nodes.At<T>(i));
            firsts.Set(i, first);
            seconds.Set(i, second);
        }
    }

    /// <summary>Takes the last step if that is small on every line of a vector. Otherwise it moves only the lines that are far.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool TrySettle(int i, double tolerance, bool isLast)
    {
        var frame = FrameAt(i);
        var (step, error) = frame.Halley(firsts.At<T>(i), seconds.At<T>(i));
        T most = frame.RootSlack * tolerance;
        T isFar = ~(error * error * weights.At<T>(i) < most * most);
        if (T.Any(isFar) && !isLast)
        {
            roots.Set(i, roots.At<T>(i) + (step & isFar));
            return false;
        }

        var (first, second) = frame.Moved(firsts.At<T>(i), seconds.At<T>(i), step);
        roots.Set(i, (roots.At<T>(i) + step) | isFar);
        firsts.Set(i, first);
        seconds.Set(i, second);
        return true;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindPairMasses()
    {
        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            firsts.Set(i, FrameAt(i).FirstMass(roots.At<T>(i), nodes.At<T>(i), lones.At<T>(i) * firsts.At<T>(i)));
        }

        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            seconds.Set(i, FrameAt(i).SecondMass(roots.At<T>(i), nodes.At<T>(i), lones.At<T>(i) * seconds.At<T>(i)));
        }
    }
}
