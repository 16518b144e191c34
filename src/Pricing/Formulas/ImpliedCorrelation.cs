namespace Pricing;

/// <summary>The correlations at which a method gives a price, and the prices that it can give at all.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ImpliedCorrelation
{
    internal ImpliedCorrelation(double[] roots, double minPrice, double maxPrice, Warning[] warnings)
    {
        Roots = new ValueList<double>(roots);
        MinPrice = minPrice;
        MaxPrice = maxPrice;
        Warnings = new ValueList<Warning>(warnings);
    }

    /// <summary>The largest root, or null when no correlation gives the price or every correlation gives the same one.</summary>
    public double? Correlation => Roots.Count > 0 ? Roots[^1] : null;

    /// <summary>
    /// Every root, in rising order. With a* the price need not be monotone in the correlation, and it can jump past a price.
    /// </summary>
    public IReadOnlyList<double> Roots { get; }

    /// <summary>The least undiscounted price over the correlation's range.</summary>
    public double MinPrice { get; }

    /// <summary>The greatest undiscounted price over the correlation's range.</summary>
    public double MaxPrice { get; }

    /// <summary>The warnings of the valuation at <see cref="Correlation"/>, and the other roots if there are several.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
