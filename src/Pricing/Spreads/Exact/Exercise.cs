using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// What an engine finds out about some <see cref="Terms"/>: each term's probability of exercise under its own measure,
/// which is also the price's derivative in its amount, and if there is room for them, the second derivatives.
/// </summary>
internal readonly ref struct Exercise(Span<double> values, int count)
{
    public Span<double> Values { get; } = values;

    public Span<double> Probabilities => Values[..count];

    /// <summary>Row-major second derivatives, each times its two amounts. Empty when they are not wanted.</summary>
    public Span<double> Curvatures => Values[count..];

    public bool HasCurvatures => Values.Length > count;

    public static int Length(int count, bool withCurvatures) => withCurvatures ? count + count * count : count;

    public ref double Curvature(int i, int j) => ref Values[count + i * count + j];

    public double Price(Terms terms) => TensorPrimitives.Dot<double>(terms.Amounts, Probabilities);

    /// <summary>How far another estimate lies from this one, in units of the tolerance of a price over its scale.</summary>
    public double Gap(Exercise other, Terms terms)
    {
        var gap = Math.Abs(Price(terms) - other.Price(terms)) / terms.Scale();
        if (!HasCurvatures)
        {
            return gap;
        }

        // Derivatives converge more slowly than the price, and need fewer digits.
        var largest = Math.Max(1e-3 * terms.Scale(), Math.Abs(TensorPrimitives.MaxMagnitude<double>(Curvatures)));
        return Math.Max(gap, Math.Max(
            0.1 * TensorPrimitives.Distance<double>(Probabilities, other.Probabilities),
            0.01 * TensorPrimitives.Distance<double>(Curvatures, other.Curvatures) / largest));
    }

    /// <summary>Takes over the findings on merged terms, where term i is the fraction shares[i] of the merged term groups[i].</summary>
    public void Unmerge(Exercise merged, ReadOnlySpan<int> groups, ReadOnlySpan<double> shares)
    {
        for (var i = 0; i < count; i++)
        {
            Probabilities[i] = merged.Probabilities[groups[i]];
            for (var j = 0; HasCurvatures && j < count; j++)
            {
                Curvature(i, j) = merged.Curvature(groups[i], groups[j]) * shares[i] * shares[j];
            }
        }
    }
}
