namespace Pricing.Formulas.Baskets;

/// <summary>
/// What is sought for some <see cref="Terms"/>: either the price alone, or its first and second derivatives in the amounts.
/// </summary>
internal readonly ref struct BasketResult(Span<double> values, int count)
{
    public Span<double> Values { get; } = values;

    public bool IsPrice => Values.Length == 1;

    public ref double Price => ref Values[0];

    /// <summary>Each term's probability of exercise under its own measure, which is the derivative in its amount.</summary>
    public Span<double> Probabilities => Values[..count];

    /// <summary>Row-major second derivatives, each times its two amounts.</summary>
    public Span<double> Curvatures => Values[count..];

    public static int Length(int count, bool isPrice) => isPrice ? 1 : count + count * count;

    public ref double Curvature(int i, int j) => ref Values[count + i * count + j];

    /// <summary>The answer when nothing is left to chance. At the money, a half is the limit of a vanishing vol.</summary>
    public void SetCertain(double forward)
    {
        if (IsPrice)
        {
            Price = Math.Max(forward, 0);
            return;
        }

        Probabilities.Fill((Math.Sign(forward) + 1) / 2.0);
        Curvatures.Clear();
    }

    /// <summary>The size of these values as errors, in units of price. Derivatives converge more slowly, and need fewer digits.</summary>
    public double Size(double scale, double spreadVol) => IsPrice
        ? Math.Abs(Price)
        : 0.1 * scale * Sums.Norm(Probabilities) + 0.03 * spreadVol * Sums.Norm(Curvatures);

    /// <summary>Takes over the findings on merged terms, where term i is the fraction shares[i] of the merged term groups[i].</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Unmerge(BasketResult merged, ReadOnlySpan<int> groups, ReadOnlySpan<double> shares)
    {
        if (IsPrice)
        {
            Price = merged.Price;
            return;
        }

        for (var i = 0; i < count; i++)
        {
            Probabilities[i] = merged.Probabilities[groups[i]];
            for (var j = 0; j < count; j++)
            {
                Curvature(i, j) = merged.Curvature(groups[i], groups[j]) * shares[i] * shares[j];
            }
        }
    }
}
