namespace Pricing.MarketData;

/// <summary>One asset's quotes at one expiry, as a file gave them.</summary>
public sealed class QuotedSmile
{
    internal QuotedSmile(string asset, DateOnly? expiryDate, double? discountFactor, SmileQuotes quotes)
    {
        Asset = asset;
        ExpiryDate = expiryDate;
        DiscountFactor = discountFactor;
        Quotes = quotes;
    }

    /// <summary>The asset's name.</summary>
    public string Asset { get; }

    /// <summary>The day of expiry, or null when the file and the options do not fix it.</summary>
    public DateOnly? ExpiryDate { get; }

    /// <summary>The present value of 1 at expiry, or null when nothing gives it.</summary>
    public double? DiscountFactor { get; }

    /// <summary>The forward, the expiry in years, and the vols by strike.</summary>
    public SmileQuotes Quotes { get; }

    /// <summary>The asset and the expiry, as a date where that is known.</summary>
    public override string ToString() => $"{Asset} {new Expiry(Quotes.Expiry, ExpiryDate)}";

    /// <summary>The smile with each vol moved onto the curve that a fit draws through them all.</summary>
    internal QuotedSmile Fitted(SmileFit fit)
    {
        var curve = Quotes.ToSmile(fit);
        var fitted = Quotes.Quotes.Select(quote => new VolQuote(quote.Strike, curve.VolAtStrike(quote.Strike), quote.HalfSpread));
        return new(Asset, ExpiryDate, DiscountFactor, new(Quotes.Forward, Quotes.Expiry, fitted));
    }

    /// <summary>
    /// The smile of the inverse asset. USDJPY becomes JPYUSD, and a name that is no currency pair gains <c>1/</c>.
    /// It has no discount factor, since that belongs to the other currency.
    /// </summary>
    public QuotedSmile Inverted() => new(InverseName(Asset), ExpiryDate, null, Quotes.Inverted());

    private static string InverseName(string name) =>
        name.StartsWith("1/", StringComparison.Ordinal) ? name[2..]
        : name is { Length: 6 } or [_, _, _, '/' or '-' or '_', _, _, _]
            && (Units.IsCurrencyCode(name[..3]) || Units.IsCurrencyCode(name[^3..])) ? name[^3..] + name[3..^3] + name[..3]
        : $"1/{name}";
}

/// <summary>The smiles that a file holds, and a count of the quotes that it holds in vain.</summary>
public sealed class QuoteSet
{
    internal QuoteSet(IEnumerable<QuotedSmile> smiles, IReadOnlyDictionary<string, int> dropped, DateOnly? asOf)
    {
        Smiles = [.. smiles];
        Dropped = dropped;
        AsOf = asOf;
    }

    /// <summary>One smile for each asset, in the file's order, and each expiry, earliest first. There is at least one.</summary>
    public IReadOnlyList<QuotedSmile> Smiles { get; }

    /// <summary>How many quotes were dropped, by reason.</summary>
    public IReadOnlyDictionary<string, int> Dropped { get; }

    /// <summary>The day from which expiries are counted: the options' or, failing that, the one in the file's title.</summary>
    public DateOnly? AsOf { get; }
}
