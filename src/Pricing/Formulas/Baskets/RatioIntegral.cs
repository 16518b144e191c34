using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// Four terms or more, as an integral over the ratio of two of them of a problem with one term fewer. Gauss-Hermite rules
/// converge fastest where the ratio hardly matters, and the trapezoid rule on any other smooth integrand. Where there are kinks,
/// Clenshaw-Curtis panels are halved until they resolve them.
/// </summary>
internal readonly ref partial struct RatioIntegral
{
    private const double MostPace = 5;
    private const int Intervals = 16;
    private const int MostPanels = 400;

    private static readonly ImmutableArray<double> Weights = ForNodes(k =>
        2 - Enumerable.Range(1, Intervals / 2)
            .Sum(j => (2 * j == Intervals ? 2 : 4) * double.CosPi(2.0 * j * k / Intervals) / (4 * j * j - 1)));

    /// <summary>These give the last two Chebyshev coefficients. One alone may vanish by chance.</summary>
    private static readonly ImmutableArray<double> LastEven = ForNodes(k => double.CosPi(k));
    private static readonly ImmutableArray<double> LastOdd = ForNodes(k => double.CosPi(k - (double)k / Intervals));

    private readonly Terms terms;
    private readonly GivenRatio given;
    private readonly double tolerance, spreadVol, reach, lower, upper;

    private RatioIntegral(Terms terms, GivenRatio given, double tolerance, double spreadVol, double reach)
    {
        this.terms = terms;
        this.given = given;
        this.tolerance = tolerance;
        this.spreadVol = spreadVol;
        this.reach = reach;
        foreach (var loading in given.Loadings)
        {
            lower = double.MinNative(lower, loading - reach);
            upper = double.MaxNative(upper, loading + reach);
        }
    }

    /// <summary>The nodes' own errors may take only a part of the tolerance.</summary>
    private double NodeTolerance => tolerance / 5;

    /// <summary>
    /// The tolerance is absolute, so that problems far out in an enclosing integral's tails cost little. A draft aims at it but is not
    /// confirmed, so it serves only to check another answer.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Find(Terms terms, BasketResult result, double tolerance, bool isDraft)
    {
        var reach = Math.Sqrt(2 * Math.Log(1 + terms.Scale / tolerance));
        if (terms.Scale < tolerance / 10 || terms.IsDecided(reach + 0.5))
        {
            result.SetCertain(terms.Forward);
            return;
        }

        var spreadVariance = terms.SpreadVariance();
        var (first, second, pace) = ChoosePair(terms, spreadVariance);
        var given = new GivenRatio(terms, first, second, stackalloc double[GivenRatio.RoomFor(terms.Count)]);
        var integral = new RatioIntegral(terms, given, tolerance, Math.Sqrt(spreadVariance), Math.Max(reach, 2.5));
        if (given.LeavesNoRisk)
        {
            integral.MeanPayoff().Find(result);
        }
        else if (pace > MostPace || !(integral.TryHermite(pace, result, isDraft) || integral.TryTrapezoid(pace, result)))
        {
            integral.AddPanels(result);
        }
    }

    /// <summary>The pair of one sign with the smoothest integrand or, if none is smooth, the one whose ratio varies most.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (int First, int Second, double Pace) ChoosePair(in Terms terms, double spreadVariance)
    {
        var best = (0, 0, 0.0);
        var bestRank = double.PositiveInfinity;
        for (var i = 0; i < terms.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (terms.Amounts[i] > 0 == terms.Amounts[j] > 0)
                {
                    var pace = GivenRatio.Pace(terms, i, j, spreadVariance);
                    var rank = pace <= MostPace ? pace : MostPace + 1 / Math.Max(terms.RatioVariance(i, j), 1e-300);
                    (best, bestRank) = rank < bestRank ? ((i, j, pace), rank) : (best, bestRank);
                }
            }
        }

        return best;
    }

    /// <summary>A table over the nodes, which are the cosines of equal angles. The two ends count half.</summary>
    private static ImmutableArray<double> ForNodes(Func<int, double> weight) =>
        [.. Enumerable.Range(0, Intervals + 1).Select(k => weight(k) / (k % Intervals == 0 ? 2 * Intervals : Intervals))];

    private ExponentialSum MeanPayoff() => new([.. given.Amounts], [.. given.Loadings], lower, upper);

    /// <summary>Starts at a step that should just do, and halves it until the midpoints confirm the answer.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryTrapezoid(double pace, BasketResult result)
    {
        var step = Math.Min(Math.Tau / (reach * pace), 2);
        var midpoints = new BasketResult(stackalloc double[result.Values.Length], terms.Count);
        if (!TrySum(0, step, result))
        {
            return false;
        }

        for (var halvings = 0; halvings < 3 && TrySum(step / 2, step, midpoints); halvings++, step /= 2)
        {
            TensorPrimitives.AddMultiply(result.Values, midpoints.Values, 0.5, result.Values);
            TensorPrimitives.Subtract(result.Values, midpoints.Values, midpoints.Values);
            if (midpoints.Size(terms.Scale, spreadVol) < tolerance)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool TrySum(double offset, double step, BasketResult sum)
    {
        var first = Math.Ceiling((lower - offset) / step);
        var count = Math.Floor((upper - offset) / step) - first + 1;
        if (count > GivenRatio.MostNodes)
        {
            return false;
        }

        Span<double> zs = stackalloc double[(int)count];
        Span<double> weights = stackalloc double[(int)count];
        Span<double> values = stackalloc double[zs.Length * sum.Values.Length];
        for (var k = 0; k < zs.Length; k++)
        {
            zs[k] = offset + (first + k) * step;
            weights[k] = step;
        }

        given.Evaluate(zs, values, sum.IsPrice, NodeTolerance);
        GivenRatio.Combine(values, weights, 1, sum);
        return true;
    }

    private void AddPanels(BasketResult result)
    {
        var sum = new BasketResult(stackalloc double[result.Values.Length], terms.Count);
        Span<double> zs = stackalloc double[Intervals + 1];
        Span<double> values = stackalloc double[(Intervals + 1) * result.Values.Length];
        result.Values.Clear();
        var panels = FirstPanels();
        for (var done = 0; panels.TryDequeue(out var panel); done++)
        {
            var half = (panel.End - panel.Start) / 2;
            for (var k = 0; k <= Intervals; k++)
            {
                zs[k] = panel.Start + half * (1 - double.CosPi((double)k / Intervals));
            }

            given.Evaluate(zs, values, result.IsPrice, NodeTolerance);
            GivenRatio.Combine(values, LastEven.AsSpan(), half, sum);
            var error = sum.Size(terms.Scale, spreadVol);
            GivenRatio.Combine(values, LastOdd.AsSpan(), half, sum);
            if (error + sum.Size(terms.Scale, spreadVol) > tolerance && done < MostPanels && half > 1e-9)
            {
                panels.Enqueue((panel.Start, panel.Start + half));
                panels.Enqueue((panel.Start + half, panel.End));
            }
            else
            {
                GivenRatio.Combine(values, Weights.AsSpan(), half, sum);
                TensorPrimitives.Add(result.Values, sum.Values, result.Values);
            }
        }
    }

    /// <summary>
    /// Sharp features lie where the payoff's conditional mean is zero or turns, so panels end there and cannot miss them.
    /// </summary>
    private Queue<(double Start, double End)> FirstPanels()
    {
        List<double> ends = [lower, upper, .. MeanPayoff().Landmarks()];
        ends.Sort();
        var panels = new Queue<(double, double)>();
        foreach (var (start, end) in ends.Zip(ends.Skip(1)))
        {
            var pieces = (int)Math.Min(Math.Ceiling((end - start) / 3), MostPanels);
            for (var k = 0; k < pieces; k++)
            {
                panels.Enqueue((double.Lerp(start, end, (double)k / pieces), double.Lerp(start, end, (k + 1.0) / pieces)));
            }
        }

        return panels;
    }
}
