using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>
/// Finds the last knot at or below a point that lies among the knots. A search costs more than Black's formula, so a table of equal
/// buckets points at the knot.
/// </summary>
internal readonly struct KnotIndex
{
    private const int BucketsPerKnot = 16;

    /// <summary>Adding this rounds to a whole number, and leaves it in the low bits.</summary>
    private const double Rounder = 1L << 52;

    private readonly double[] knots;
    private readonly double lowest, bucketsPerUnit;

    /// <summary>The last knot before each bucket, or the complement of the bucket's first knot if it holds any.</summary>
    private readonly int[] knotOfBucket;

    /// <param name="knots">At least two, rising.</param>
    public KnotIndex(ReadOnlySpan<double> knots)
    {
        this.knots = [.. knots, double.PositiveInfinity];
        lowest = knots[0];
        bucketsPerUnit = BucketsPerKnot * knots.Length / (knots[^1] - lowest);
        knotOfBucket = new int[BucketsPerKnot * knots.Length + 1];
        for (int knot = 0, filled = 0; knot < knots.Length; knot++)
        {
            var bucket = LowBits(Buckets<OneLane>(knots[knot]).First);
            if (bucket >= filled)
            {
                knotOfBucket.AsSpan(filled..bucket).Fill(knot - 1);
                knotOfBucket[bucket] = ~knot;
                filled = bucket + 1;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public int LastKnotUpTo(double point) => LastKnotUpTo(in point, knotOfBucket[LowBits(Buckets<OneLane>(point).First)]);

    /// <summary>Writes the knots, each times a scale, of whole vectors of points: at most a tile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void LastKnotsUpTo<T>(ReadOnlySpan<double> points, Span<int> destination, int scale)
        where T : unmanaged, ILanes<T>
    {
        Span<double> buckets = stackalloc double[points.Length];
        for (var i = 0; i < points.Length; i += T.Count)
        {
            buckets.Set(i, Buckets(points.At<T>(i)));
        }

        var bits = MemoryMarshal.Cast<double, long>(buckets)[..points.Length];
        var table = knotOfBucket;
        destination = destination[..points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            destination[i] = scale * LastKnotUpTo(in points[i], table[(int)bits[i]]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int LowBits(double rounded) => (int)BitConverter.DoubleToInt64Bits(rounded);

    [MethodImpl(AggressiveInlining)]
    private T Buckets<T>(T points)
        where T : unmanaged, ILanes<T> => T.Fma(points - lowest, bucketsPerUnit, Rounder);

    /// <summary>From what <see cref="knotOfBucket"/> holds for the point's bucket.</summary>
    [MethodImpl(AggressiveInlining)]
    private int LastKnotUpTo(in double point, int ofBucket)
    {
        if (ofBucket >= 0)
        {
            return ofBucket;
        }

        var next = ~ofBucket;
        while (point >= knots[next])
        {
            next++;
        }

        return next - 1;
    }
}
