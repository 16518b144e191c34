namespace Pricing.Methods.Averages;

/// <summary>
/// An average's price from three others: its own on flat vols, plus its matched option's on smiles, less that option's on flat vols.
/// Where the first two both lie between the third and a bound, the sum could pass the bound. Their distances from it are then multiplied
/// and divided instead. The two rules agree where they meet.
/// </summary>
/// <param name="Value">The price.</param>
/// <param name="PerFlat">Its derivative in the first.</param>
/// <param name="PerSmiles">In the second.</param>
/// <param name="PerMatched">In the third.</param>
internal readonly record struct AveragePrice(double Value, double PerFlat, double PerSmiles, double PerMatched)
{
    /// <summary>Its derivative in the bound.</summary>
    public double PerBound => 1 - PerFlat - PerSmiles - PerMatched;

    /// <param name="flat">The average's price on flat vols.</param>
    /// <param name="onSmiles">The matched option's on smiles.</param>
    /// <param name="matched">The matched option's on flat vols.</param>
    /// <param name="least">The least that the option can be worth.</param>
    /// <param name="most">The most.</param>
    public static AveragePrice Of(double flat, double onSmiles, double matched, double least, double most)
    {
        var bound = flat < matched ? least : most;
        var flatShare = (flat - bound) / (matched - bound);
        var smilesShare = (onSmiles - bound) / (matched - bound);
        var price = flatShare is >= 0 and < 1 && smilesShare < 1
            ? new AveragePrice(bound + flatShare * (onSmiles - bound), smilesShare, flatShare, -flatShare * smilesShare)
            : new(flat + onSmiles - matched, 1, 1, -1);

        // Only rounding, or a method whose own price is outside the bounds and which warns of it, is left to hold.
        return price with { Value = Math.Clamp(price.Value, least, most) };
    }
}
