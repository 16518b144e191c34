namespace Pricing;

/// <summary>
/// Each term's loadings on independent Gaussian factors. The first factor crosses the exercise boundary squarely at its
/// likeliest point, so that the price depends little on the others (Choi, "Sum of all Black-Scholes-Merton models", 2018).
/// </summary>
internal static class Factors
{
    /// <summary>The columns of a pivoted Cholesky factor, as many as the rank, the more important first.</summary>
    public static List<double[]> Of(Terms terms)
    {
        var count = terms.Count;
        Span<double> covariance = stackalloc double[count * count];
        Span<double> shares = stackalloc double[count];
        Span<double> direction = stackalloc double[count];
        FindShares(terms, shares);
        var largest = FillCovariance(terms, shares, covariance);

        List<double[]> factors = [];
        if (Extract(covariance, shares, 1e-6 * largest) is { } normal)
        {
            factors.Add(normal);
        }

        while (true)
        {
            direction.Clear();
            direction[Pivot(covariance, shares)] = 1;
            if (factors.Count == count - 1 || Extract(covariance, direction, 1e-15 * largest) is not { } factor)
            {
                return factors;
            }

            factors.Add(factor);
        }
    }

    /// <summary>Each term's signed share of its own side of the payoff, near the likeliest point of the boundary.</summary>
    private static void FindShares(Terms terms, Span<double> shares)
    {
        var count = terms.Count;
        Span<double> covariance = stackalloc double[count * count];
        Span<double> moves = stackalloc double[count];
        Span<double> normal = stackalloc double[count];
        moves.Clear();
        SharesAfter(terms, moves, shares);
        var largest = FillCovariance(terms, shares, covariance);
        for (var iteration = 0; iteration < 3; iteration++)
        {
            var moneynessAtOrigin = SharesAfter(terms, moves, shares) - Dot(shares, moves);
            var vol = Math.Sqrt(Math.Max(Multiply(covariance, shares, normal), 1e-6 * largest));
            var distance = Math.Clamp(-moneynessAtOrigin / vol, -4, 4);
            for (var i = 0; i < count; i++)
            {
                // Half steps, since whole ones overshoot where the boundary is strongly curved.
                moves[i] = (moves[i] + distance * normal[i] / vol) / 2;
            }
        }

        SharesAfter(terms, moves, shares);
    }

    /// <summary>The shares after the given log-moves. Returns the log of the long side over the short side.</summary>
    private static double SharesAfter(Terms terms, ReadOnlySpan<double> moves, Span<double> shares)
    {
        double longs = 0, shorts = 0;
        for (var i = 0; i < terms.Count; i++)
        {
            shares[i] = terms.Amounts[i] * Math.Exp(Math.Clamp(moves[i], -20, 20));
            (longs, shorts) = (longs + Math.Max(shares[i], 0), shorts + Math.Max(-shares[i], 0));
        }

        foreach (ref var share in shares)
        {
            share /= share > 0 ? longs : shorts;
        }

        return Math.Log(longs / shorts);
    }

    /// <summary>The covariance about the terms' centre, which keeps all loadings small. Returns the largest variance.</summary>
    private static double FillCovariance(Terms terms, ReadOnlySpan<double> shares, Span<double> covariance)
    {
        var count = terms.Count;
        Span<double> means = stackalloc double[count];
        double overall = 0, largest = 0;
        for (var i = 0; i < count; i++)
        {
            means[i] = 0;
            for (var j = 0; j < count; j++)
            {
                means[i] += Math.Abs(shares[j]) / 2 * terms.RatioVariance(i, j);
            }

            overall += Math.Abs(shares[i]) / 2 * means[i];
        }

        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                covariance[i * count + j] = (means[i] + means[j] - overall - terms.RatioVariance(i, j)) / 2;
            }

            largest = Math.Max(largest, covariance[i * count + i]);
        }

        return largest;
    }

    /// <summary>The term whose remaining variance bends the boundary most.</summary>
    private static int Pivot(ReadOnlySpan<double> covariance, ReadOnlySpan<double> shares)
    {
        var (pivot, most) = (0, double.MinValue);
        for (var i = 0; i < shares.Length; i++)
        {
            var bend = (Math.Abs(shares[i]) + 0.05) * covariance[i * shares.Length + i];
            (pivot, most) = bend > most ? (i, bend) : (pivot, most);
        }

        return pivot;
    }

    /// <summary>Takes one combination of the terms out of the covariance and returns the loadings on it, unless it hardly varies.</summary>
    private static double[]? Extract(Span<double> covariance, ReadOnlySpan<double> combination, double leastVariance)
    {
        var loadings = new double[combination.Length];
        var variance = Multiply(covariance, combination, loadings);
        if (variance <= leastVariance)
        {
            return null;
        }

        for (var i = 0; i < loadings.Length; i++)
        {
            loadings[i] /= Math.Sqrt(variance);
        }

        for (var i = 0; i < loadings.Length; i++)
        {
            for (var j = 0; j < loadings.Length; j++)
            {
                covariance[i * loadings.Length + j] -= loadings[i] * loadings[j];
            }
        }

        return loadings;
    }

    /// <summary>Each term's covariance with a combination of the terms. Returns the combination's variance.</summary>
    private static double Multiply(ReadOnlySpan<double> covariance, ReadOnlySpan<double> combination, Span<double> product)
    {
        for (var i = 0; i < product.Length; i++)
        {
            product[i] = Dot(covariance.Slice(i * product.Length, product.Length), combination);
        }

        return Dot(combination, product);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => System.Numerics.Tensors.TensorPrimitives.Dot(a, b);
}
