using MathNet.Numerics.RootFinding;

namespace Pricing.Formulas.Baskets;

/// <summary>The payoff of terms that all move with one factor z, times that factor's density: Σ amount·φ(z − loading).</summary>
internal sealed class ExponentialSum(double[] amounts, double[] loadings, double lower, double upper)
{
    /// <summary>The roots, and the roots of the derivatives that bracket them, in no order.</summary>
    public List<double> Landmarks()
    {
        List<double> landmarks = [];
        Roots(amounts, landmarks);
        return landmarks;
    }

    /// <summary>The exact answer: each term's mass between the roots, and all the curvature at them.</summary>
    public void Find(BasketResult result)
    {
        var roots = Roots(amounts, []);
        var probabilities = new double[amounts.Length];
        var rises = Value(amounts, lower) <= 0;
        Array.Fill(probabilities, rises ? 0 : 1);
        result.Values.Clear();
        foreach (var root in roots)
        {
            for (var i = 0; i < amounts.Length; i++)
            {
                probabilities[i] += (rises ? 1 : -1) * Gaussian.Cdf<OneLane>(loadings[i] - root).First;
            }

            rises = !rises;
        }

        if (result.IsPrice)
        {
            result.Price = amounts.Zip(probabilities, (amount, probability) => amount * probability).Sum();
            return;
        }

        probabilities.CopyTo(result.Probabilities);
        foreach (var root in roots)
        {
            AddKink(root, result);
        }
    }

    private void AddKink(double root, BasketResult result)
    {
        var values = amounts.Zip(loadings, (amount, loading) => amount * Gaussian.Density<OneLane>(root - loading).First).ToArray();
        var slope = Math.Abs(values.Zip(loadings, (value, loading) => value * loading).Sum());
        for (var k = 0; k < result.Curvatures.Length && slope > 0; k++)
        {
            result.Curvatures[k] += values[k / values.Length] / slope * values[k % values.Length];
        }
    }

    /// <summary>
    /// Dividing by one term and differentiating removes it, and the roots of what is left bracket these (Rolle's theorem).
    /// </summary>
    private List<double> Roots(double[] coefficients, List<double> landmarks)
    {
        if (!Array.Exists(coefficients, coefficient => coefficient > 0) || !Array.Exists(coefficients, coefficient => coefficient < 0))
        {
            return [];
        }

        var removed = loadings[Array.FindIndex(coefficients, coefficient => coefficient != 0)];
        List<double> ends =
        [
            lower, .. Roots([.. coefficients.Zip(loadings, (coefficient, loading) => coefficient * (loading - removed))], landmarks), upper,
        ];
        List<double> roots = [];
        for (var k = 1; k < ends.Count; k++)
        {
            if (Value(coefficients, ends[k - 1]) > 0 != Value(coefficients, ends[k]) > 0)
            {
                // Should it run out of steps, its last estimate is still inside the bracket.
                Brent.TryFindRoot(z => Value(coefficients, z), ends[k - 1], ends[k], 1e-13, 100, out var root);
                roots.Add(root);
            }
        }

        landmarks.AddRange(roots);
        return roots;
    }

    /// <summary>The sum over the sum of its terms' sizes, which neither overflows nor vanishes.</summary>
    private double Value(double[] coefficients, double z)
    {
        var largest = double.MinValue;
        for (var i = 0; i < loadings.Length; i++)
        {
            largest = coefficients[i] == 0 ? largest : Math.Max(largest, loadings[i] * (z - loadings[i] / 2));
        }

        double sum = 0, size = 0;
        for (var i = 0; i < loadings.Length; i++)
        {
            var term = coefficients[i] == 0 ? 0 : coefficients[i] * Math.Exp(loadings[i] * (z - loadings[i] / 2) - largest);
            sum = sum + term;
            size = size + Math.Abs(term);
        }

        return sum / size;
    }
}
