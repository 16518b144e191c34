using System.Numerics.Tensors;

namespace Pricing.Numerics;

/// <summary>
/// A quasi-random mean, for a function too rough for a <see cref="SparseGrid"/>. Its points step round each axis by the root of a prime
/// (Richtmyer's sequence), and come in mirrored pairs. Several shifted copies give the error.
/// </summary>
internal sealed class KroneckerRule : NormalMean
{
    private const int Copies = 8;
    private const int FirstPoints = 1024;

    /// <summary>The error is this many standard errors of the copies' mean.</summary>
    private const double StandardErrors = 2;

    private readonly int[] axes;
    private readonly double[] strides;
    private readonly int points;

    /// <summary>Doubles the points until the error is within the tolerance, or the nodes would be too many.</summary>
    public KroneckerRule(Integrand function, int axisCount, double tolerance, int mostNodes)
    {
        axes = [.. Enumerable.Range(0, axisCount)];
        strides = [.. Primes().Take(2 * axisCount).Select(prime => Math.Sqrt(prime) % 1)];
        var sums = new double[Copies];
        do
        {
            var next = Math.Max(2 * points, FirstPoints);
            for (var copy = 0; copy < Copies; copy++)
            {
                var sum = 0.0;
                Visit(copy, points, next, (point, weight) => sum += weight * function(point), weight: 0.5);
                sums[copy] += sum;
            }

            points = next;
            var centre = sums.Average();
            Mean = centre / points;
            Error = StandardErrors * Math.Sqrt(sums.Sum(sum => (sum - centre) * (sum - centre)) / (Copies * (Copies - 1))) / points;
        }
        while (Error > tolerance && 4L * Copies * points <= mostNodes);
    }

    public override void ForEachNode(NodeVisitor visit)
    {
        for (var copy = 0; copy < Copies; copy++)
        {
            Visit(copy, 0, points, visit, 0.5 / (Copies * points));
        }
    }

    private static IEnumerable<int> Primes() =>
        Enumerable.Range(2, int.MaxValue - 2).Where(number => Enumerable.Range(2, number - 2).All(divisor => number % divisor != 0));

    [MethodImpl(AggressiveOptimization)]
    private void Visit(int copy, int from, int to, NodeVisitor visit, double weight)
    {
        const double LeastShare = 1e-15;
        Span<double> values = stackalloc double[SparseGrid.MostAxes];
        for (var index = from; index < to; index++)
        {
            values.Fill(0.5);
            foreach (var axis in axes)
            {
                var turns = (index + 1) * strides[axis] + (copy + 1) * strides[axes.Length + axis];
                values[axis] = Math.Clamp(turns - Math.Floor(turns), LeastShare, 1 - LeastShare);
            }

            for (var i = 0; i < axes.Length; i += VectorLanes.Count)
            {
                values.Set(i, Gaussian.Quantile(((ReadOnlySpan<double>)values).At<VectorLanes>(i)));
            }

            visit(new(axes, values[..axes.Length]), weight);
            TensorPrimitives.Negate(values, values);
            visit(new(axes, values[..axes.Length]), weight);
        }
    }
}
