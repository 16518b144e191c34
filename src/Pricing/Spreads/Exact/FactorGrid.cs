using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// Four terms or more: exact along the first factor, and a product rule across the others, each of whose axes is refined
/// until that no longer moves the answer.
/// </summary>
internal sealed class FactorGrid
{
    private readonly int count;
    private readonly List<double[]> factors;
    private readonly GridAxis[] axes;
    private readonly LineSum lines;

    /// <summary>A node is left out when its log-weight is this far below the peak for every term.</summary>
    private readonly double depth;

    private FactorGrid(Terms terms, bool withCurvatures, double tolerance)
    {
        count = terms.Count;
        factors = Factors.Of(terms);
        lines = new LineSum(terms, factors[0], withCurvatures);
        factors.RemoveAt(0);
        axes = [.. factors.Select(loadings => new GridAxis(loadings, GridAxis.FirstLevel(loadings)))];
        depth = axes.Length / 2.0 - Math.Log(tolerance);
    }

    /// <summary>Returns whether the tolerance was met within about <paramref name="mostLines"/>. If not, the best estimate is left.</summary>
    public static bool TryFind(Terms terms, Exercise exercise, double tolerance, long mostLines) =>
        new FactorGrid(terms, exercise.HasCurvatures, tolerance).Refine(terms, exercise, tolerance, mostLines);

    private bool Refine(Terms terms, Exercise exercise, double tolerance, long mostLines)
    {
        var finer = new Exercise(stackalloc double[exercise.Values.Length], count);
        Span<double> corrections = stackalloc double[exercise.Values.Length];
        corrections.Clear();
        Sum(exercise);

        var settled = 0;
        for (var axis = 0; settled < axes.Length && lines.Lines < mostLines; axis = (axis + 1) % axes.Length)
        {
            var coarse = axes[axis];
            axes[axis] = new GridAxis(factors[axis], coarse.Level + 1);
            Sum(finer);
            if (exercise.Gap(finer, terms) > tolerance)
            {
                finer.Values.CopyTo(exercise.Values);
                corrections.Clear();
                settled = 0;
            }
            else
            {
                TensorPrimitives.Subtract(finer.Values, exercise.Values, finer.Values);
                TensorPrimitives.Add(corrections, finer.Values, corrections);
                axes[axis] = coarse;
                settled++;
            }
        }

        TensorPrimitives.Add(exercise.Values, corrections, exercise.Values);
        return settled == axes.Length;
    }

    private void Sum(Exercise exercise)
    {
        Span<double> origin = stackalloc double[count];
        origin.Clear();
        Visit(0, origin, origin);
        lines.Finish(exercise);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Visit(int axisNumber, ReadOnlySpan<double> logWeights, ReadOnlySpan<double> peaks)
    {
        if (axisNumber == axes.Length)
        {
            lines.Add(logWeights);
            return;
        }

        var axis = axes[axisNumber];
        Span<double> next = stackalloc double[count];
        Span<double> nextPeaks = stackalloc double[count];
        for (var i = 0; i < count; i++)
        {
            nextPeaks[i] = peaks[i] + axis.Peaks[i];
        }

        for (var node = 0; node < axis.Nodes; node++)
        {
            var own = axis.LogWeights(node);
            var matters = false;
            for (var i = 0; i < count; i++)
            {
                next[i] = logWeights[i] + own[i];
                matters |= next[i] > nextPeaks[i] - depth;
            }

            if (matters)
            {
                Visit(axisNumber + 1, next, nextPeaks);
            }
        }
    }
}
