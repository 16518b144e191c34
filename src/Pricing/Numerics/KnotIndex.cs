using System.Runtime.InteropServices;

namespace Pricing.Numerics;

/// <summary>
/// Finds the last knot at or below a point that lies among the knots. A search costs more than Black's formula, so a table of equal
/// buckets points at the knot, or at the one before it.
/// </summary>
internal readonly struct KnotIndex
{
    private const int BucketsPerKnot = 16;

    /// <summary>Adding this rounds to a whole number, and leaves it in the low bits.</summary>
    private const double Rounder = 1L << 52;

    /// <summary>Where each knot's stretch ends: at the next knot.</summary>
    private readonly double[] ends;

    private readonly double lowest, bucketsPerUnit;

    /// <summary>The last knot before each bucket. For the first bucket it is the first knot.</summary>
    private readonly int[] knotOfBucket;

    /// <summary>Whether some bucket holds several knots, so that one step from the table may not be enough.</summary>
    private readonly bool isCrowded;

    /// <param name="knots">At least two, rising.</param>
    public KnotIndex(ReadOnlySpan<double> knots)
    {
        ends = [.. knots[1..], double.PositiveInfinity];
        lowest = knots[0];
        bucketsPerUnit = BucketsPerKnot * knots.Length / (knots[^1] - lowest);
        knotOfBucket = new int[BucketsPerKnot * knots.Length + 1];
        for (int knot = 0, filled = 0; knot < knots.Length - 1; knot++)
        {
            var next = BucketOf(ends[knot]) + 1;
            knotOfBucket.AsSpan(filled..next).Fill(knot);
            isCrowded |= next == filled;
            filled = next;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public int LastKnotUpTo(double point) => WalkFrom(knotOfBucket[BucketOf(point)], point);

    /// <summary>Writes the knots, each times a scale, of whole vectors of points: at most a tile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void LastKnotsUpTo<T>(ReadOnlySpan<double> points, Span<int> destination, int scale)
        where T : unmanaged, ILanes<T>
    {
        destination = destination[..points.Length];
        if (isCrowded)
        {
            for (var i = 0; i < points.Length; i++)
            {
                destination[i] = scale * LastKnotUpTo(points[i]);
            }

            return;
        }

        Span<double> buckets = stackalloc double[points.Length];
        for (var i = 0; i < points.Length; i += T.Count)
        {
            buckets.Set(i, Buckets(points.At<T>(i)));
        }

        // The one step is taken without a branch, since no processor can predict it.
        var bits = MemoryMarshal.Cast<double, long>(buckets)[..points.Length];
        var (table, limits) = (knotOfBucket, ends);
        for (var i = 0; i < points.Length; i++)
        {
            var knot = table[(int)bits[i]];
            destination[i] = scale * (knot + (points[i] >= limits[knot] ? 1 : 0));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private int BucketOf(double point) => (int)BitConverter.DoubleToInt64Bits(Buckets<OneLane>(point).First);

    [MethodImpl(AggressiveInlining)]
    private T Buckets<T>(T points)
        where T : unmanaged, ILanes<T> => T.Fma(points - lowest, bucketsPerUnit, Rounder);

    [MethodImpl(AggressiveInlining)]
    private int WalkFrom(int knot, double point)
    {
        while (point >= ends[knot])
        {
            knot++;
        }

        return knot;
    }
}
