namespace Pricing.MarketData;

/// <summary>Puts the quotes of smiles files into a market.</summary>
internal static class MarketSmiles
{
    /// <exception cref="InputException">The quotes of one expiry contradict each other.</exception>
    public static Market AddTo(Market market, List<SmileFileRow> quotes, SmileFit fit, Action<string>? onNote) =>
        quotes.GroupBy(quote => quote.Name.Key).Aggregate(market, (sum, asset) => WithAsset(sum, [.. asset], fit, onNote));

    private static Market WithAsset(Market market, List<SmileFileRow> quotes, SmileFit fit, Action<string>? onNote)
    {
        var asset = quotes[0].Name.At(null);
        var hasCurve = market.State.Find(asset) is not null;
        List<FileSmile> all = [];
        foreach (var same in quotes.GroupBy(quote => asset.At(quote.Name.Contract)))
        {
            var smiles = FileSmile.Group($"{same.Key}", [.. same], onNote);
            market = WithSmiles(market, same.Key, smiles, fit);
            all.AddRange(smiles);
        }

        market = WithRates(market, asset, all);
        if (hasCurve || quotes.TrueForAll(quote => quote.Name.Contract is null))
        {
            return market;
        }

        // Without a curve, a leg that names no contract reads all the asset's smiles by their expiries.
        try
        {
            return WithSmiles(market, asset, FileSmile.Group($"{asset}", quotes, onNote: null), fit);
        }
        catch (InputException)
        {
            // Two contracts share an expiry, so every leg must name one.
            return market;
        }
    }

    /// <summary>The smiles are drawn only when first read.</summary>
    private static Market WithSmiles(Market market, Underlying name, List<FileSmile> smiles, SmileFit fit)
    {
        var remarks = smiles.SelectMany(smile => smile.Warnings, (smile, text) => (smile.Expiry, text.TrimEnd('.')));
        return market.WithSource(name, new(() => Surface.FromSmiles(smiles.Select(Draw)), [.. remarks]));

        Smile Draw(FileSmile smile)
        {
            if (!smile.IsNormal && smile.Forward <= 0)
            {
                throw Require.Broken($"the forward of {name}", smile.Forward, "its smile has Black vols: give normal_vol in their place");
            }

            var drawn = Result.Of(() => smile.IsNormal
                ? Smile.FromNormalQuotes(smile.Forward, smile.Expiry, smile.Strikes, smile.Vols, fit)
                : Smile.FromQuotes(smile.Forward, smile.Expiry, smile.Strikes, smile.Vols, fit));
            return drawn.IsOk
                ? drawn.Value
                : throw drawn.Fault.Where(FormattableString.Invariant($"the smile of {name} at expiry {smile.Expiry:G6} cannot be fitted"));
        }
    }

    /// <summary>A discount factor of exactly 1 comes from futures-style margining, and says nothing of the rate.</summary>
    private static Market WithRates(Market market, Underlying asset, List<FileSmile> smiles)
    {
        var rates = smiles.Where(smile => smile is { Expiry: > 0, DiscountFactor: not (null or 1) })
            .GroupBy(smile => smile.Expiry, smile => -Math.Log(smile.DiscountFactor!.Value) / smile.Expiry)
            .ToList();
        return rates.Count == 0
            ? market
            : market.WithQuotedRates(asset, new(rates.Select(same => same.Key), rates.Select(same => same.Average())));
    }
}
