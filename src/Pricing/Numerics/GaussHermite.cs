namespace Pricing.Numerics;

/// <summary>The Gauss rule for the standard normal density, which MathNet lacks. Nodes ascend and weights sum to 1.</summary>
internal sealed class GaussHermite
{
    private readonly double[] nodes;
    private readonly double[] weights;

    public GaussHermite(int count)
    {
        nodes = new double[count];
        weights = new double[count];
        var node = 2 * Math.Sqrt(count);
        for (var i = count - 1; i >= count / 2; i--)
        {
            node = NextRootBelow(node - 1e-3, nodes.AsSpan(i + 1), count);
            var previous = Orthonormal(count, node).Previous;
            nodes[count - 1 - i] = -node;
            nodes[i] = node;
            weights[count - 1 - i] = weights[i] = 1 / (count * previous * previous);
        }
    }

    public ReadOnlySpan<double> Nodes => nodes;

    public ReadOnlySpan<double> Weights => weights;

    /// <summary>With the roots found so far divided out, Newton's method falls monotonically to the next.</summary>
    private static double NextRootBelow(double x, ReadOnlySpan<double> found, int degree)
    {
        for (var step = 1.0; Math.Abs(step) > 1e-10; x -= step)
        {
            var (value, previous) = Orthonormal(degree, x);
            var slope = Math.Sqrt(degree) * previous;
            foreach (var root in found)
            {
                slope -= value / (x - root);
            }

            step = value / slope;
        }

        return x;
    }

    private static (double Value, double Previous) Orthonormal(int degree, double x)
    {
        var (value, previous) = (1.0, 0.0);
        for (var k = 0; k < degree; k++)
        {
            (value, previous) = ((x * value - Math.Sqrt(k) * previous) / Math.Sqrt(k + 1), value);
        }

        return (value, previous);
    }
}
