namespace Pricing.MarketData;

/// <summary>The zero rates that the discount factors of an asset's smiles stand for.</summary>
internal static class QuotedRates
{
    /// <summary>A factor of exactly 1 comes from futures-style margining, and says nothing of the rate.</summary>
    public static Market AddTo(Market market, Underlying asset, IEnumerable<FileSmile> smiles)
    {
        var rates = smiles.Where(smile => smile is { Expiry: > 0, DiscountFactor: not (null or 1) })
            .GroupBy(smile => smile.Expiry, smile => -Math.Log(smile.DiscountFactor!.Value) / smile.Expiry)
            .ToList();
        return rates.Count == 0
            ? market
            : market.WithQuotedRates(asset, new(rates.Select(same => same.Key), rates.Select(same => same.Average())));
    }
}
