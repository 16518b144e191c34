namespace Pricing;

/// <summary>The Euler-Maclaurin correction to a trapezoid sum of a payoff's positive part against the normal density.</summary>
internal static class Kink
{
    /// <summary>What the sum misses of the positive part, and equally of the negative, at one root.</summary>
    /// <param name="payoffs">Six evenly spaced values, with the root between the middle two.</param>
    /// <param name="position">The node just before the root.</param>
    /// <param name="step">The spacing of the nodes.</param>
    [MethodImpl(AggressiveOptimization)]
    public static double Correction(ReadOnlySpan<double> payoffs, double position, double step)
    {
        var (level, square) = (payoffs[2], (payoffs[1] + payoffs[3]) / 2 - payoffs[2]);
        var cube = (payoffs[4] - payoffs[1]) / 6 + (payoffs[2] - payoffs[3]) / 2;
        var slope = payoffs[3] - level - square - cube;
        var x = Root(level, slope, square, cube);
        var product = x * (1 - x);

        // The payoff's Taylor series at the root, in steps. The quartic term keeps it continuous as the root passes a node.
        var quartic = double.Lerp(FourthDifference(payoffs), FourthDifference(payoffs[1..]), x) / 24;
        var f1 = slope + x * (2 * square + 3 * x * cube) + quartic * (2 - 4 * x) * (1 + product);
        var (f2, f3) = (square + 3 * x * cube, cube + quartic * (4 * x - 2));

        // The density's series likewise, and Bernoulli's polynomials of orders 2 to 4 at the distance to the next node.
        var root = position + x * step;
        var (d1, d2) = (-root * step, (root * root - 1) * step * step / 2);
        var series = f1 * (1.0 / 6 - product) / 2 + (f2 + f1 * d1) * product * (x - 0.5) / 3 + (f3 + f2 * d1 + f1 * d2) * (product * product - 1.0 / 30) / 4;
        return (level > 0 ? -series : series) * step * Gaussian.Density<OneLane>(root).First;
    }

    [MethodImpl(AggressiveInlining)]
    private static double FourthDifference(ReadOnlySpan<double> values) => values[0] - 4 * values[1] + 6 * values[2] - 4 * values[3] + values[4];

    /// <summary>The root in [0, 1] of a cubic that changes sign there: Newton's method, with bisection when it leaves the bracket.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Root(double level, double slope, double square, double cube)
    {
        var (x, left, right) = (0.5, 0.0, 1.0);
        for (var (change, round) = (1.0, 0); Math.Abs(change) > 1e-6 && round < 30; round++)
        {
            var value = level + x * (slope + x * (square + x * cube));
            (left, right) = value > 0 == level > 0 ? (x, right) : (left, x);
            var newton = x - value / (slope + x * (2 * square + 3 * x * cube));
            change = (newton >= left && newton <= right ? newton : (left + right) / 2) - x;
            x += change;
        }

        return x;
    }
}
