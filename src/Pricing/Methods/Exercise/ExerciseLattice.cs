namespace Pricing.Methods.Exercise;

/// <summary>
/// A trinomial lattice in two independent shocks, which values one option with and without early exercise. The payoff's kink and the
/// choice to exercise are both smoothed over about a cell, so that the values are smooth enough to take differences of.
/// </summary>
internal sealed class ExerciseLattice
{
    /// <summary>Enough for a premium within 1% of its limit. What is left comes from the last few steps.</summary>
    private const int FineSteps = 192;

    /// <summary>The lattice covers this many standard deviations, and one more for each unit of total vol.</summary>
    private const double Reach = 5;

    /// <summary>Beyond this total vol, one step moves a leg too far.</summary>
    private const double MostTotalVol = 5;

    /// <summary>
    /// The payoff rises at this angle to the rows. Its tangent is the golden ratio, so no line of nodes follows the kink.
    /// </summary>
    private const double Slant = 0.5535;

    /// <summary>A row holds a multiple of this many nodes, so that every width of vector covers the same ones.</summary>
    private const int Block = 8;

    private const double Tiny = 1e-150;

    private readonly FlatAmerican call;
    private readonly int steps, centre, width;
    private readonly double reach, wait, discount;
    private readonly Moves x, y;
    private readonly double[] american, european, scratch;

    private ExerciseLattice(FlatAmerican call, int steps)
    {
        this.call = call;
        this.steps = steps;
        var totalVol = Math.Max(call.X.Vol, call.Y.Vol) * Math.Sqrt(call.Expiry);
        reach = Reach + Require.Within(totalVol, 0, MostTotalVol, "an American option's vol times the root of its expiry");
        wait = call.Expiry / steps;
        discount = Carry.DiscountFactor(call.Rate, wait);
        centre = HalfWidthAt(steps) + 1;
        width = 2 * centre;
        american = new double[width * width];
        european = new double[width * width];
        scratch = new double[width * width];

        // Each leg's shock is a direction in the plane, and the correlation is the cosine of the angle between the two.
        var apart = Math.Acos(call.Correlation);
        var (riskX, riskY) = (call.X.Amount * call.X.Vol, call.Y.Amount * call.Y.Vol);
        var angle = Slant - Math.Atan2(riskY * Math.Sin(apart), riskX + riskY * call.Correlation);
        x = MovesOf(call.X, angle);
        y = MovesOf(call.Y, angle + apart);
    }

    /// <summary>The present values. Errors that fall as one over the number of steps, or its square, are extrapolated away.</summary>
    public static (double American, double European) Values(FlatAmerican call)
    {
        var coarse = new ExerciseLattice(call, FineSteps / 4).RollBack();
        var middle = new ExerciseLattice(call, FineSteps / 2).RollBack();
        var fine = new ExerciseLattice(call, FineSteps).RollBack();
        return (Limit(coarse.American, middle.American, fine.American), Limit(coarse.European, middle.European, fine.European));

        static double Limit(double coarse, double middle, double fine) => (coarse - 6 * middle + 8 * fine) / 3;
    }

    private int HalfWidthAt(int step) => Block / 2 * (int)Math.Ceiling((reach * Math.Sqrt(step / 3.0) + 1) / (Block / 2));

    private Moves MovesOf(FlatLeg leg, double angle)
    {
        var size = leg.Vol * Math.Sqrt(3 * wait);
        var (down, across) = (size * Math.Cos(angle), size * Math.Sin(angle));
        return new(leg, down, across, Growths(down), Growths(across), (2 + Math.Cosh(down)) * (2 + Math.Cosh(across)) / 9);

        double[] Growths(double move) => [.. Enumerable.Range(-centre, width).Select(nodes => Math.Exp(move * nodes))];
    }

    /// <summary>
    /// The lattice narrows toward today. Just outside it, nodes keep their later values, which are too far out to matter.
    /// </summary>
    private (double American, double European) RollBack()
    {
        FillLastStep();
        european.CopyTo(american, 0);
        Exercise(steps - 1);
        for (var step = steps - 2; step >= 0; step--)
        {
            StepBack(american, step);
            StepBack(european, step);
            Exercise(step);
        }

        return (american[centre * width + centre], european[centre * width + centre]);
    }

    /// <summary>Over the last step the payoff is nearly normal, so Bachelier's formula gives its mean.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillLastStep()
    {
        var (sizeX, sizeY) = (x.AmountAt(steps - 1), y.AmountAt(steps - 1));
        var strike = call.StrikeWith(timeLeft: 0);
        for (var node = 0; node < european.Length; node++)
        {
            var (row, column) = Math.DivRem(node, width);
            var (amountX, amountY) = (sizeX * x.ByRow[row] * x.ByColumn[column], sizeY * y.ByRow[row] * y.ByColumn[column]);
            var (down, across) = (amountX * x.Down + amountY * y.Down, amountX * x.Across + amountY * y.Across);
            var deviation = Math.Sqrt((down * down + across * across) / 3);
            var gap = amountX + amountY - strike;
            var isSettled = Math.Abs(gap) >= 2 * Reach * deviation;
            european[node] = discount * (isSettled ? Math.Max(gap, 0) : Bachelier.Price(OptionType.Call, gap, 0, deviation, expiry: 1));
        }
    }

    /// <summary>Each shock is −1, 0 or 1 with the chances 1/6, 4/6 and 1/6, which have a normal law's first five moments.</summary>
    private void StepBack(double[] values, int step)
    {
        var half = HalfWidthAt(step);
        Average(values, scratch, half, moreRows: 1, stride: 1, factor: 1);
        Average(scratch, values, half, moreRows: 0, stride: width, discount / 36);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Average(ReadOnlySpan<double> from, Span<double> to, int half, int moreRows, int stride, double factor)
    {
        for (var row = centre - half - moreRows; row < centre + half + moreRows; row++)
        {
            var middle = row * width + centre;
            for (var node = middle - half; node < middle + half; node += VectorLanes.Count)
            {
                var sides = from.At<VectorLanes>(node - stride) + from.At<VectorLanes>(node + stride);
                to.Set(node, (sides + from.At<VectorLanes>(node) * 4) * factor);
            }
        }
    }

    /// <summary>
    /// Exercise gains at most the cost of waiting a step to exercise, and gains all of that deep in the money. A quartic in its share of
    /// that cost leads there from zero, in place of the corner at which exercise begins to pay.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Exercise(int step)
    {
        var left = (steps - step) * wait;
        var (sizeX, sizeY) = (x.AmountAt(step) * x.Leg.SpotShare(left), y.AmountAt(step) * y.Leg.SpotShare(left));
        var (lossX, lossY) = (1 - discount / x.Leg.SpotShare(wait), 1 - discount / y.Leg.SpotShare(wait));
        var strike = call.StrikeWith(left);
        var saving = strike - discount * call.StrikeWith(left - wait);
        var half = HalfWidthAt(step);
        for (var row = centre - half; row < centre + half; row++)
        {
            VectorLanes rowX = sizeX * x.ByRow[row], rowY = sizeY * y.ByRow[row];
            for (var column = centre - half; column < centre + half; column += VectorLanes.Count)
            {
                var amountX = rowX * x.ByColumn.At<VectorLanes>(column);
                var amountY = rowY * y.ByColumn.At<VectorLanes>(column);
                var paid = amountX + amountY - strike;
                var held = american.At<VectorLanes>(row * width + column);
                var cost = VectorLanes.Max(amountX * lossX + amountY * lossY - saving, Tiny);
                var way = VectorLanes.Min(VectorLanes.Max(((paid - held) / cost + 3) * 0.25, 0), 1);
                american.Set(row * width + column, VectorLanes.Max(held + cost * (way * way) * (way * way), paid));
            }
        }
    }

    /// <summary>How one leg moves on the lattice.</summary>
    /// <param name="Leg">The leg.</param>
    /// <param name="Down">The change in its log from one row to the next.</param>
    /// <param name="Across">From one column to the next.</param>
    /// <param name="ByRow">Its growth from the central row to each.</param>
    /// <param name="ByColumn">From the central column to each.</param>
    /// <param name="Drift">Its mean growth in a step, which is taken out again.</param>
    private sealed record Moves(FlatLeg Leg, double Down, double Across, double[] ByRow, double[] ByColumn, double Drift)
    {
        public double AmountAt(int step) => Leg.Amount / Math.Pow(Drift, step);
    }
}
