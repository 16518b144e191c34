namespace Pricing;

/// <summary>How a past day's move of a price is carried over to today's.</summary>
public enum PriceMoves
{
    /// <summary>As a share of the price. Where a price is not positive, a share means nothing, and the amount is used.</summary>
    Relative,

    /// <summary>As an amount.</summary>
    Absolute,
}

/// <summary>Futures curves on past days, for <see cref="Stresses.ValueAtRisk"/>.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record CurveHistory
{
    private readonly ValueList<PastPrice> prices;

    /// <summary>Makes a history from prices in any order. One that is repeated counts once.</summary>
    /// <exception cref="ArgumentException">A contract has two prices on a day, or only some of an asset's name a contract.</exception>
    public CurveHistory(IEnumerable<PastPrice> prices)
    {
        PastPrice[] all =
        [
            .. prices.Select(price => Require.Given(price)).Distinct()
                .OrderBy(price => price.Underlying.Key, StringComparer.Ordinal)
                .ThenBy(price => price.Date)
                .ThenBy(price => price.Underlying.Contract),
        ];
        for (var i = 1; i < all.Length; i++)
        {
            RequireAgreement(all[i - 1], all[i]);
        }

        this.prices = new(all);
    }

    /// <summary>The prices, by asset, day and contract.</summary>
    public IReadOnlyList<PastPrice> Prices => prices;

    /// <summary>The history from one day to another, with both. Null leaves that end open.</summary>
    public CurveHistory Between(DateOnly? first, DateOnly? last) =>
        new(prices.Where(price => price.Date >= (first ?? DateOnly.MinValue) && price.Date <= (last ?? DateOnly.MaxValue)));

    private static void RequireAgreement(PastPrice previous, PastPrice next)
    {
        var name = next.Underlying;
        if (previous.Underlying == name && previous.Date == next.Date)
        {
            throw Require.Refused($"{name}", $"has two prices or vols on {Moment.Iso(next.Date)}, but a history must have one a day");
        }

        if (previous.Underlying.Key == name.Key && previous.Underlying.Contract.HasValue != name.Contract.HasValue)
        {
            throw Require.Refused($"the prices of {name.Asset}", "must all name a contract, or else none may");
        }
    }
}
