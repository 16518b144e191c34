using System.Numerics.Tensors;

namespace Pricing.Methods.SharedVol;

/// <summary>
/// An even grid in a vol's standard normal shock. It follows the near-kinks of highly correlated legs far better than Gauss–Hermite
/// nodes do.
/// </summary>
internal sealed class VolShocks
{
    private readonly double[] values;
    private readonly double[] weights;

    public VolShocks(int count, double spacing)
    {
        values = [.. Enumerable.Range(0, count).Select(k => (k - (count - 1) / 2.0) * spacing)];
        weights = [.. values.Concat(values).Select(x => Math.Exp(-x * x / 2))];
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
    }

    public ReadOnlySpan<double> Values => values;

    /// <summary>Of a <see cref="VolLaw"/>'s scenarios, in which each shock comes twice.</summary>
    public ReadOnlySpan<double> Weights => weights;
}
