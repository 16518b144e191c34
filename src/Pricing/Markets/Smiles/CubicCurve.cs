namespace Pricing;

/// <summary>Cubic pieces through given vols and slopes, and flat beyond the last knots.</summary>
internal sealed record CubicCurve : SmileCurve
{
    private const int BucketsPerPiece = 16;

    private readonly Piece[] pieces;

    /// <summary>Every bump of every trade looks its fit up by this.</summary>
    private readonly int hash;

    // MathNet's splines search for the piece, which costs more than Black's formula; this table points at it.
    private readonly int[] firstPieceOfBucket;
    private readonly double bucketsPerUnit;

    public CubicCurve(double[] knots, double[] vols, double[] slopes)
        : base(knots[0], knots[^1])
    {
        pieces = new Piece[knots.Length];
        for (var i = 0; i < knots.Length - 1; i++)
        {
            double width = knots[i + 1] - knots[i];
            double chord = (vols[i + 1] - vols[i]) / width;
            pieces[i] = new(
                knots[i],
                knots[i + 1],
                vols[i],
                slopes[i],
                (3 * chord - 2 * slopes[i] - slopes[i + 1]) / width,
                (slopes[i] + slopes[i + 1] - 2 * chord) / (width * width));
        }

        // A piece of its own makes the last vol exact, as the others are.
        pieces[^1] = new(
            Max, double.PositiveInfinity, vols[^1], slopes[^1], pieces[^2].Square + 3 * pieces[^2].Cube * (Max - pieces[^2].Start), 0);

        hash = HashCode.Combine(pieces.Length, pieces[0], pieces[pieces.Length / 2]);
        bucketsPerUnit = BucketsPerPiece * pieces.Length / (Max - Min);
        firstPieceOfBucket = new int[BucketsPerPiece * pieces.Length + 1];
        for (int bucket = 0, piece = 0; bucket < firstPieceOfBucket.Length; bucket++)
        {
            while (piece < pieces.Length - 1 && Bucket(pieces[piece].End) < bucket)
            {
                piece++;
            }

            firstPieceOfBucket[bucket] = piece;
        }
    }

    [MethodImpl(AggressiveInlining | AggressiveOptimization)]
    public override double Vol(double logMoneyness) => Locate(logMoneyness, out var offset).At(offset);

    [MethodImpl(AggressiveOptimization)]
    public override Jet Shape(double logMoneyness)
    {
        ref readonly var piece = ref Locate(logMoneyness, out var t);
        return logMoneyness < Min || logMoneyness > Max
            ? piece.At(t)
            : new Jet(piece.At(t), piece.Slope + t * (2 * piece.Square + 3 * t * piece.Cube), 2 * piece.Square + 6 * t * piece.Cube);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void VolInto(ReadOnlySpan<double> logMoneyness, Span<double> destination)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = Vol(logMoneyness[i]);
        }
    }

    public bool Equals(CubicCurve? other) =>
        ReferenceEquals(this, other) || (base.Equals(other) && pieces.AsSpan().SequenceEqual(other.pieces));

    public override int GetHashCode() => hash;

    [MethodImpl(AggressiveInlining)]
    private int Bucket(double logMoneyness) => double.ConvertToIntegerNative<int>((logMoneyness - Min) * bucketsPerUnit);

    [MethodImpl(AggressiveInlining)]
    private ref readonly Piece Locate(double logMoneyness, out double offset)
    {
        var inside = double.MinNative(double.MaxNative(logMoneyness, Min), Max);
        var index = firstPieceOfBucket[Bucket(inside)];
        while (inside >= pieces[index].End)
        {
            index++;
        }

        offset = inside - pieces[index].Start;
        return ref pieces[index];
    }

    private readonly record struct Piece(double Start, double End, double Level, double Slope, double Square, double Cube)
    {
        [MethodImpl(AggressiveInlining)]
        public double At(double offset) => double.MaxNative(Level + offset * (Slope + offset * (Square + offset * Cube)), 0);
    }
}
