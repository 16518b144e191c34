namespace Pricing.Smiles;

/// <summary>Cubic pieces through given vols and slopes, with a <see cref="Wing"/> beyond each end.</summary>
internal sealed record CubicCurve : SmileCurve
{
    private readonly Piece[] pieces;
    private readonly KnotIndex index;
    private readonly Wing lower, upper;

    /// <summary>Every bump of every trade looks its fit up by this.</summary>
    private readonly int hash;

    /// <summary>An end's slope is cut back if no wing could go on with it, so that the join has no kink.</summary>
    public CubicCurve(double[] knots, double[] vols, double[] slopes, double expiry)
        : base(knots[0], knots[^1])
    {
        slopes = [.. slopes];
        slopes[0] = Wing.SoundSlope(-1, Min, vols[0], slopes[0], expiry);
        slopes[^1] = Wing.SoundSlope(1, Max, vols[^1], slopes[^1], expiry);
        lower = Wing.From(vols[0], slopes[0]);
        upper = Wing.From(vols[^1], slopes[^1]);

        pieces = new Piece[knots.Length];
        for (var i = 0; i < knots.Length - 1; i++)
        {
            double width = knots[i + 1] - knots[i];
            double chord = (vols[i + 1] - vols[i]) / width;
            pieces[i] = new(
                knots[i],
                vols[i],
                slopes[i],
                (3 * chord - 2 * slopes[i] - slopes[i + 1]) / width,
                (slopes[i] + slopes[i + 1] - 2 * chord) / (width * width));
        }

        // A piece of its own makes the last vol exact, as the others are.
        pieces[^1] = new(Max, vols[^1], slopes[^1], pieces[^2].Square + 3 * pieces[^2].Cube * (Max - pieces[^2].Start), 0);
        hash = HashCode.Combine(pieces.Length, pieces[0], pieces[pieces.Length / 2]);
        index = new(knots);
    }

    [MethodImpl(AggressiveInlining | AggressiveOptimization)]
    public override double Vol(double logMoneyness)
    {
        var inside = Inside<OneLane>(logMoneyness).First;
        var vol = Locate(inside, out var offset).At(offset);
        return inside == logMoneyness ? vol : vol * Wing.Growth<OneLane>(lower, upper, logMoneyness - inside).First;
    }

    [MethodImpl(AggressiveOptimization)]
    public override Jet Shape(double logMoneyness)
    {
        var inside = Inside<OneLane>(logMoneyness).First;
        ref readonly var piece = ref Locate(inside, out var t);
        return logMoneyness < Min || logMoneyness > Max
            ? (logMoneyness < Min ? lower : upper).Shape(piece.At(t), logMoneyness - inside)
            : new Jet(piece.At(t), piece.Slope + t * (2 * piece.Square + 3 * t * piece.Cube), 2 * piece.Square + 6 * t * piece.Cube);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void VolInto(ReadOnlySpan<double> logMoneyness, Span<double> destination) =>
        Lanes.Run(new Work(this, logMoneyness, destination), destination.Length);

    public bool Equals(CubicCurve? other) =>
        ReferenceEquals(this, other) || (base.Equals(other) && pieces.AsSpan().SequenceEqual(other.pieces));

    public override int GetHashCode() => hash;

    [MethodImpl(AggressiveInlining)]
    private static T Cubic<T>(T offset, T level, T slope, T square, T cube)
        where T : unmanaged, ILanes<T> => T.Max(T.Fma(offset, T.Fma(offset, T.Fma(offset, cube, square), slope), level), 0);

    [MethodImpl(AggressiveInlining)]
    private T Inside<T>(T logMoneyness)
        where T : unmanaged, ILanes<T> => T.Min(T.Max(logMoneyness, Min), Max);

    [MethodImpl(AggressiveInlining)]
    private ref readonly Piece Locate(double inside, out double offset)
    {
        ref readonly var piece = ref pieces[index.LastKnotUpTo(inside)];
        offset = inside - piece.Start;
        return ref piece;
    }

    private readonly record struct Piece(double Start, double Level, double Slope, double Square, double Cube)
    {
        /// <summary>Fields, so that they can be gathered.</summary>
        public readonly double Start = Start, Level = Level, Slope = Slope, Square = Square, Cube = Cube;

        [MethodImpl(AggressiveInlining)]
        public double At(double offset) => Cubic<OneLane>(offset, Level, Slope, Square, Cube).First;
    }

    /// <summary>Finds all the points' pieces, and then reads them a vector at a time.</summary>
    private readonly ref struct Work(CubicCurve curve, ReadOnlySpan<double> logMoneyness, Span<double> destination) : ITileWork
    {
        private readonly ReadOnlySpan<double> logMoneyness = logMoneyness;
        private readonly Span<double> destination = destination;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            var points = logMoneyness.Slice(start, count);
            var own = destination.Slice(start, count);
            Span<double> inside = stackalloc double[Lanes.Tile];
            inside = inside[..count];
            for (var i = 0; i < count; i += T.Count)
            {
                inside.Set(i, curve.Inside(points.At<T>(i)));
            }

            Span<int> places = stackalloc int[Lanes.Tile];
            curve.index.LastKnotsUpTo<T>(inside, places, scale: Unsafe.SizeOf<Piece>() / sizeof(double));
            ref readonly var first = ref curve.pieces[0];
            for (var i = 0; i < count; i += T.Count)
            {
                var at = new LaneOffsets<T>(places.Slice(i, T.Count));
                T offset = inside.At<T>(i) - at.Gather(in first.Start);
                T level = at.Gather(in first.Level), slope = at.Gather(in first.Slope);
                T vol = Cubic(offset, level, slope, at.Gather(in first.Square), at.Gather(in first.Cube));
                T beyond = points.At<T>(i) - inside.At<T>(i);
                own.Set(i, T.All(T.Equal(beyond, 0)) ? vol : vol * Wing.Growth(curve.lower, curve.upper, beyond));
            }
        }
    }
}
