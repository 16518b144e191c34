using System.Numerics.Tensors;

namespace Pricing;

/// <summary>Writes the legs' normal scores in independent factors, of which the first moves the payoff most.</summary>
internal static class CopulaFactors
{
    /// <summary>Each factor's loadings, as many as the rank. After the first they are a Cholesky factor's columns, the riskiest leg first.</summary>
    /// <param name="risks">The payoff's mean slope in each leg's score.</param>
    /// <param name="correlation">The scores' correlations.</param>
    public static List<double[]> Of(double[] risks, Correlation correlation)
    {
        var legs = Enumerable.Range(0, risks.Length).ToArray();
        var covariance = Array.ConvertAll(legs, i => Array.ConvertAll(legs, j => correlation[i, j]));
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(risks));
        List<double[]> factors = [];
        TryExtract(covariance, Array.ConvertAll(risks, risk => risk / largest), factors);
        while (factors.Count < legs.Length)
        {
            // The floor keeps a large leg's rounding error from coming before a small leg's real variance.
            var pivot = legs.MaxBy(leg => (Math.Abs(risks[leg]) + 1e-3 * largest + double.Epsilon) * covariance[leg][leg]);
            if (!TryExtract(covariance, Array.ConvertAll(legs, leg => leg == pivot ? 1.0 : 0), factors))
            {
                break;
            }
        }

        return factors;
    }

    /// <summary>Takes a combination of the scores out of the covariance and makes it a factor, unless it hardly varies.</summary>
    private static bool TryExtract(double[][] covariance, double[] combination, List<double[]> factors)
    {
        var loadings = Array.ConvertAll(covariance, row => TensorPrimitives.Dot<double>(row, combination));
        var variance = TensorPrimitives.Dot<double>(loadings, combination);
        if (!(variance > 1e-9))
        {
            return false;
        }

        TensorPrimitives.Divide(loadings, Math.Sqrt(variance), loadings);
        for (var i = 0; i < loadings.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(loadings, -loadings[i], covariance[i], covariance[i]);
        }

        factors.Add(loadings);
        return true;
    }
}
