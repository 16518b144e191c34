using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// Four terms, however sharply the boundary bends. Given the ratio of two terms of one sign they are a single lognormal,
/// which leaves three terms. That ratio is integrated by Clenshaw-Curtis panels, halved until they are accurate.
/// </summary>
internal sealed class RatioIntegral
{
    private const int Intervals = 16;
    private const int MostPanels = 600;

    private static readonly ImmutableArray<double> FineWeights = ClenshawCurtis(Intervals);
    private static readonly ImmutableArray<double> CoarseWeights = ClenshawCurtis(Intervals / 2);

    private readonly double[] amounts;
    private readonly double[] loadings = new double[4];
    private readonly int[] groups = new int[4];
    private readonly double[] remainingVariances = new double[9];
    private readonly double tolerance;

    private RatioIntegral(Terms terms, double tolerance)
    {
        (amounts, this.tolerance) = (terms.Amounts.ToArray(), tolerance);
        var (first, second) = PairToMerge(terms);
        for (int i = 0, next = 1; i < 4; i++)
        {
            groups[i] = i == first || i == second ? 0 : next++;
            loadings[i] = terms.Covariance(i, first, second) / Math.Sqrt(terms.RatioVariance(first, second));
        }

        for (var i = 0; i < 4; i++)
        {
            for (var j = 0; j < 4; j++)
            {
                var explained = (loadings[i] - loadings[j]) * (loadings[i] - loadings[j]);
                if (i != first && j != first)
                {
                    remainingVariances[groups[i] * 3 + groups[j]] = Math.Max(terms.RatioVariance(i, j) - explained, 0);
                }
            }
        }
    }

    public static void Find(Terms terms, Exercise exercise, double tolerance) => new RatioIntegral(terms, tolerance).Integrate(terms, exercise);

    /// <summary>The pair of one sign whose ratio varies most, which leaves the others least to do.</summary>
    private static (int First, int Second) PairToMerge(Terms terms)
    {
        var (pair, widest) = ((0, 0), 0.0);
        for (var i = 0; i < 4; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (terms.Amounts[i] > 0 == terms.Amounts[j] > 0 && terms.RatioVariance(i, j) > widest)
                {
                    (pair, widest) = ((i, j), terms.RatioVariance(i, j));
                }
            }
        }

        return pair;
    }

    private void Integrate(Terms terms, Exercise exercise)
    {
        var fine = new Exercise(stackalloc double[exercise.Values.Length], 4);
        var coarse = new Exercise(stackalloc double[exercise.Values.Length], 4);
        exercise.Values.Clear();
        var panels = new Queue<(double Start, double End)>(FirstPanels());
        for (var done = 0; panels.TryDequeue(out var panel); done++)
        {
            SumPanel(panel.Start, panel.End, fine, coarse);
            if (fine.Gap(coarse, terms) > tolerance && done < MostPanels && panel.End - panel.Start > 1e-9)
            {
                panels.Enqueue((panel.Start, (panel.Start + panel.End) / 2));
                panels.Enqueue(((panel.Start + panel.End) / 2, panel.End));
            }
            else
            {
                TensorPrimitives.Add(exercise.Values, fine.Values, exercise.Values);
            }
        }
    }

    /// <summary>Sharp features lie where the payoff's conditional mean is zero or turns, so panels end there and cannot miss them.</summary>
    private List<(double Start, double End)> FirstPanels()
    {
        var mean = new ExponentialSum(amounts, loadings);
        var logSizes = amounts.Zip(loadings, (amount, loading) => (OneLane)(Math.Log(Math.Abs(amount)) - loading * loading / 2)).ToArray();
        var ends = mean.Landmarks(logSizes).Append(mean.Lower).Append(mean.Upper).Distinct().Order().ToArray();

        List<(double, double)> panels = [];
        foreach (var (start, end) in ends.Zip(ends.Skip(1)))
        {
            var pieces = (int)Math.Min(Math.Ceiling((end - start) / 2), MostPanels);
            var width = (end - start) / pieces;
            panels.AddRange(Enumerable.Range(0, pieces).Select(k => (start + k * width, start + (k + 1) * width)));
        }

        return panels;
    }

    private void SumPanel(double start, double end, Exercise fine, Exercise coarse)
    {
        var point = new Exercise(stackalloc double[fine.Values.Length], 4);
        var half = (end - start) / 2;
        fine.Values.Clear();
        coarse.Values.Clear();
        for (var k = 0; k <= Intervals; k++)
        {
            Evaluate(start + half * (1 - double.CosPi((double)k / Intervals)), point);
            TensorPrimitives.MultiplyAdd(point.Values, half * FineWeights[k], fine.Values, fine.Values);
            TensorPrimitives.MultiplyAdd(point.Values, k % 2 == 0 ? half * CoarseWeights[k / 2] : 0, coarse.Values, coarse.Values);
        }
    }

    private void Evaluate(double z, Exercise point)
    {
        Span<double> densities = stackalloc double[4];
        Span<double> shares = stackalloc double[4];
        Span<double> merged = [0, 0, 0];
        for (var i = 0; i < 4; i++)
        {
            // The floor keeps every term's sign.
            densities[i] = Math.Max(Gaussian.Density<OneLane>(z - loadings[i]).First, 1e-100);
            merged[groups[i]] += amounts[i] * densities[i];
        }

        for (var i = 0; i < 4; i++)
        {
            shares[i] = amounts[i] * densities[i] / merged[groups[i]];
        }

        var found = new Exercise(stackalloc double[Exercise.Length(3, point.HasCurvatures)], 3);
        LognormalBasket.Find(new Terms(merged, remainingVariances), found, LognormalBasket.Exact);
        point.Unmerge(found, groups, shares);
        TensorPrimitives.Multiply(point.Probabilities, densities, point.Probabilities);
    }

    /// <summary>The weights on [−1, 1] at the cosines of an even number of equal angles.</summary>
    private static ImmutableArray<double> ClenshawCurtis(int intervals) =>
    [
        .. Enumerable.Range(0, intervals + 1).Select(k =>
        {
            var series = Enumerable.Range(1, intervals / 2).Sum(j => (2 * j == intervals ? 1 : 2) * double.CosPi(2.0 * j * k / intervals) / (4 * j * j - 1));
            return (k % intervals == 0 ? 1 : 2) * (1 - series) / intervals;
        }),
    ];
}
