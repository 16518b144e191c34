namespace Pricing;

/// <summary>Sums the exact findings along parallel lines in the direction of the first factor, a tile of lines at a time.</summary>
internal sealed class LineSum
{
    private const int Tile = 32;

    private readonly int count;
    private readonly double[] loadings;
    private readonly double[] signs;
    private readonly double[] logSizeOffsets;
    private readonly ExponentialSum payoff;
    private readonly bool withCurvatures;

    /// <summary>The waiting lines' log-weights, a row for each term.</summary>
    private readonly double[] tile;

    /// <summary>The running values of an <see cref="Exercise"/>, and after them each term's total weight.</summary>
    private readonly double[] totals;

    private int waiting;

    public LineSum(Terms terms, double[] loadings, bool withCurvatures)
    {
        (count, this.loadings, this.withCurvatures) = (terms.Count, loadings, withCurvatures);
        (signs, logSizeOffsets) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            signs[i] = Math.Sign(terms.Amounts[i]);
            logSizeOffsets[i] = Math.Log(Math.Abs(terms.Amounts[i])) - loadings[i] * loadings[i] / 2;
        }

        payoff = new ExponentialSum(signs, loadings);
        tile = new double[count * Tile];
        totals = new double[Exercise.Length(count, withCurvatures) + count];
    }

    /// <summary>How many lines have been summed, in all.</summary>
    public long Lines { get; private set; }

    /// <summary>Adds a line, given the log of its weight under each term's own measure.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(ReadOnlySpan<double> logWeights)
    {
        for (var i = 0; i < logWeights.Length; i++)
        {
            tile[i * Tile + waiting] = logWeights[i];
        }

        if (++waiting == Tile)
        {
            Flush();
        }
    }

    /// <summary>Hands over the sum and starts a new one.</summary>
    public void Finish(Exercise exercise)
    {
        Flush();
        totals.AsSpan(..^count).CopyTo(exercise.Values);
        for (var i = 0; i < count; i++)
        {
            // Weights that sum to exactly 1 keep put-call parity, however coarse the grid.
            exercise.Probabilities[i] /= totals[^(count - i)];
        }

        totals.AsSpan().Clear();
    }

    private void Flush()
    {
        if (Lanes.UseWide)
        {
            Flush<WideLanes>();
        }
        else
        {
            Flush<VectorLanes>();
        }

        (Lines, waiting) = (Lines + waiting, 0);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Flush<T>()
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<double> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];
        Span<T> sums = stackalloc T[totals.Length];
        Span<T> weights = stackalloc T[count];
        Span<T> logSizes = stackalloc T[count];
        Span<T> roots = stackalloc T[payoff.MostRoots];
        Span<T> crossings = stackalloc T[payoff.MostRoots];
        sums.Clear();
        for (var line = 0; line < waiting; line += T.Count)
        {
            var inUse = laneNumbers.At<T>(0) < waiting - line;
            for (var i = 0; i < count; i++)
            {
                var logWeight = ((ReadOnlySpan<double>)tile).At<T>(i * Tile + line);
                weights[i] = inUse & Elementary.Exp(logWeight);
                logSizes[i] = logWeight + logSizeOffsets[i];
            }

            var exercisedAtFirst = payoff.Solve<T>(logSizes, roots, crossings);
            for (var i = 0; i < count; i++)
            {
                sums[i] += exercisedAtFirst & weights[i];
                sums[^(count - i)] += weights[i];
            }

            for (var k = 0; k < roots.Length; k++)
            {
                var crosses = inUse & (T.Abs(crossings[k]) > 0.0);
                for (var i = 0; i < count && T.Any(crosses); i++)
                {
                    sums[i] += crossings[k] * weights[i] * Gaussian.Cdf(loadings[i] - roots[k]);
                }

                if (withCurvatures && T.Any(crosses))
                {
                    AddCurvatures<T>(logSizes, roots[k], crosses, sums[count..]);
                }
            }
        }

        var lanes = System.Runtime.InteropServices.MemoryMarshal.Cast<T, double>(sums);
        for (var i = 0; i < lanes.Length; i++)
        {
            totals[i / T.Count] += lanes[i];
        }
    }

    /// <summary>A second derivative is the density on the boundary of the product of its two terms.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddCurvatures<T>(ReadOnlySpan<T> logSizes, T root, T crosses, Span<T> sums)
        where T : unmanaged, ILanes<T>
    {
        Span<T> values = stackalloc T[count];
        T slope = 0.0;
        for (var i = 0; i < count; i++)
        {
            values[i] = Elementary.Exp(T.Fma(root, loadings[i] - root * 0.5, logSizes[i])) * (signs[i] / Math.Sqrt(Math.Tau));
            slope = T.Fma(values[i], loadings[i], slope);
        }

        for (var i = 0; i < count; i++)
        {
            var density = crosses & (values[i] / (T.Abs(slope) + 1e-300));
            for (var j = 0; j < count; j++)
            {
                sums[i * count + j] = T.Fma(density, values[j], sums[i * count + j]);
            }
        }
    }
}
