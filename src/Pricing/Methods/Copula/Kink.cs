using System.Numerics;
using System.Runtime.Intrinsics;

namespace Pricing.Methods.Copula;

/// <summary>
/// The Euler-Maclaurin correction to a trapezoid sum of a payoff's positive part against the normal density. Between two nodes
/// the payoff is the cubic through them and their neighbours, in powers of the share of the way.
/// </summary>
internal readonly struct Kink
{
    /// <summary>The nodes that a correction reads. Its cell lies between the middle two.</summary>
    private const int Nodes = 6;

    /// <summary>Newton's last step is this small, so the root is good to its square.</summary>
    private const double RootTolerance = 1e-6;

    private const int MostRounds = 30;

    private readonly double level, slope, square, cube;
    private readonly double quarticBefore, quarticAfter;

    private Kink(ReadOnlySpan<double> payoffs)
    {
        level = payoffs[2];
        square = (payoffs[1] + payoffs[3]) / 2 - payoffs[2];
        cube = (payoffs[4] - payoffs[1]) / 6 + (payoffs[2] - payoffs[3]) / 2;
        slope = payoffs[3] - level - square - cube;
        quarticBefore = FourthDifference(payoffs) / 24;
        quarticAfter = FourthDifference(payoffs[1..]) / 24;
    }

    /// <summary>The corrections along a line of <see cref="LatticeLines"/>, whose payoffs are followed by a spare vector.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Corrections(ReadOnlySpan<double> payoffs, int last, double step)
    {
        var end = 2 * last - 2;
        var sum = 0.0;
        for (var first = 2; first < end; first += LatticeLines.Abreast)
        {
            for (var cells = PossibleCells(payoffs[(first - 1)..]); cells != 0; cells &= cells - 1)
            {
                var i = first + BitOperations.TrailingZeroCount(cells);
                sum += i < end ? Correction(payoffs.Slice(i - 2, Nodes), (i - last) * step, step) : 0;
            }
        }

        return sum;
    }

    /// <summary>
    /// A bit for each of four cells in which the cubic can reach zero. It strays from its chord by less than its second differences.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static uint PossibleCells(ReadOnlySpan<double> payoffs)
    {
        var before = Vector256.Create(payoffs);
        var start = Vector256.Create(payoffs[1..]);
        var end = Vector256.Create(payoffs[2..]);
        var after = Vector256.Create(payoffs[3..]);
        var crosses = Vector256.GreaterThan(start, default) ^ Vector256.GreaterThan(end, default);
        var straying = Vector256.Abs(before - 2 * start + end) + Vector256.Abs(start - 2 * end + after);
        var isNear = Vector256.LessThan(Vector256.MinNative(Vector256.Abs(start), Vector256.Abs(end)), straying);
        return (crosses | isNear).ExtractMostSignificantBits();
    }

    /// <summary>
    /// What the sum misses of the positive part, and equally of the negative, at the roots in one cell. Two roots that are born
    /// together cancel, so the correction is continuous in the payoffs.
    /// </summary>
    /// <param name="payoffs">Evenly spaced values.</param>
    /// <param name="position">The node at which the cell starts.</param>
    /// <param name="step">The spacing of the nodes.</param>
    [MethodImpl(AggressiveOptimization)]
    private static double Correction(ReadOnlySpan<double> payoffs, double position, double step)
    {
        var kink = new Kink(payoffs);
        var (firstTurn, lastTurn) = kink.Turns();
        var sum = 0.0;
        var start = 0.0;
        var startsAbove = payoffs[2] > 0;
        foreach (var end in (ReadOnlySpan<double>)[firstTurn, lastTurn, 1])
        {
            var endsAbove = (end == 1 ? payoffs[3] : kink.At(end)) > 0;
            if (startsAbove != endsAbove)
            {
                sum += (startsAbove ? -1 : 1) * kink.Series(kink.Root(start, end, startsAbove), position, step);
            }

            (start, startsAbove) = (end, endsAbove);
        }

        return sum;
    }

    private static double FourthDifference(ReadOnlySpan<double> values) =>
        values[0] - 4 * values[1] + 6 * values[2] - 4 * values[3] + values[4];

    private double At(double x) => level + x * (slope + x * (square + x * cube));

    private double SlopeAt(double x) => slope + x * (2 * square + 3 * x * cube);

    /// <summary>Two points of the cell that part it into stretches on which the cubic is monotone.</summary>
    private (double First, double Last) Turns()
    {
        var pivot = -(square + Math.CopySign(Math.Sqrt(square * square - 3 * cube * slope), square));
        var one = Inside(pivot / (3 * cube));
        var other = Inside(slope / pivot);
        return (Math.Min(one, other), Math.Max(one, other));

        static double Inside(double x) => x is > 0 and < 1 ? x : 0;
    }

    /// <summary>Newton's method, with bisection when it leaves the bracket.</summary>
    private double Root(double left, double right, bool startsAbove)
    {
        var x = (left + right) / 2;
        var change = 1.0;
        for (var round = 0; Math.Abs(change) > RootTolerance && round < MostRounds; round++)
        {
            var value = At(x);
            (left, right) = value > 0 == startsAbove ? (x, right) : (left, x);
            var newton = x - value / SlopeAt(x);
            change = (newton >= left && newton <= right ? newton : (left + right) / 2) - x;
            x += change;
        }

        return x;
    }

    /// <summary>The correction at a root through which the payoff rises.</summary>
    private double Series(double x, double position, double step)
    {
        // The payoff's Taylor series at the root, in steps. The quartic term keeps it continuous as the root passes a node.
        var product = x * (1 - x);
        var quartic = double.Lerp(quarticBefore, quarticAfter, x);
        var f1 = SlopeAt(x) + quartic * (2 - 4 * x) * (1 + product);
        var f2 = square + 3 * x * cube;
        var f3 = cube + quartic * (4 * x - 2);

        // The density's series likewise.
        var root = position + x * step;
        var d1 = -root * step;
        var d2 = (root * root - 1) * step * step / 2;

        // Bernoulli's polynomials of orders 2 to 4, at the distance to the next node.
        var second = f1 * (1.0 / 6 - product) / 2;
        var third = (f2 + f1 * d1) * product * (x - 0.5) / 3;
        var fourth = (f3 + f2 * d1 + f1 * d2) * (product * product - 1.0 / 30) / 4;
        return (second + third + fourth) * step * Gaussian.Density<OneLane>(root).First;
    }
}
