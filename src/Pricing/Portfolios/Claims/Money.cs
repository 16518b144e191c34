namespace Pricing.Portfolios;

/// <summary>The currency that a position pays in, and that currency's rates.</summary>
/// <param name="position">The position.</param>
/// <param name="market">The market.</param>
internal readonly struct Money(Position position, MarketState market)
{
    private readonly string[] ofLegs = OfLegs(position, market);

    /// <summary>The contract's own, or else the one that its legs have, or null.</summary>
    public string? Currency => position.Contract.Currency ?? (ofLegs is [var only] ? only : null);

    /// <summary>Whether any rate is given for it.</summary>
    public bool HasRates => (position.Rate ?? QuotedRateTo(0)) is not null || market.RatesIn(Currency) is not null;

    /// <summary>What a user should know of legs in other currencies than the payoff's, if there are any.</summary>
    /// <exception cref="ArgumentException">A leg would have to be converted.</exception>
    public Warning? Check()
    {
        var own = position.Contract.Currency;
        if (ofLegs.Length > 1)
        {
            var subject = $"the legs are in {CurrencyCode.Listed(ofLegs)}";
            return own is not null
                ? new(WarningKind.MixedUnits, $"{subject}, so their weights are taken as fixed exchange rates, with no quanto adjustment")
                : throw Require.Unsupported(
                    $"{subject},", "and no leg is converted: put a fixed exchange rate into the weights, and give the payoff's currency");
        }

        if (own is not null && ofLegs is [var other] && other != own)
        {
            var rule = $"its legs are in {other}, and converted and quanto legs are not priced";
            throw new Fault("currency", own, rule, FaultKind.Unsupported).ToException();
        }

        return null;
    }

    /// <summary>The position's own rate, or else the market's, or else that of its legs' smiles. A market without rates has 0.</summary>
    /// <exception cref="ArgumentException">The market has rates, but only in other currencies.</exception>
    public double RateTo(double years)
    {
        var currency = Currency;
        return Unshifted(currency, years) + market.Scenario.RateShiftOf(currency);
    }

    private double Unshifted(string? currency, double years)
    {
        if ((position.Rate ?? market.RatesIn(currency)?.At(years) ?? QuotedRateTo(years)) is { } rate)
        {
            return rate;
        }

        if (market.RatesByCurrency.IsEmpty)
        {
            return 0;
        }

        var rule = $"the market's rates are in {CurrencyCode.Listed(market.RatesByCurrency.Keys)}";
        throw new Fault("currency", currency ?? "empty", rule, FaultKind.NotInMarket).ToException();
    }

    private static string[] OfLegs(Position position, MarketState market)
    {
        string[] found = [];
        foreach (var leg in position.Contract.CountedLegs.Span)
        {
            if (market.Find(leg.Underlying)?.Currency is { } currency && !found.Contains(currency))
            {
                found = [.. found, currency];
            }
        }

        return found;
    }

    /// <summary>The mean of the rates that came with the legs' smiles, or null if none did.</summary>
    private double? QuotedRateTo(double years)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var leg in position.Contract.CountedLegs.Span)
        {
            if (market.Find(leg.Underlying)?.Rates is { } quoted)
            {
                sum += quoted.At(years);
                count++;
            }
        }

        return count == 0 ? null : sum / count;
    }
}
