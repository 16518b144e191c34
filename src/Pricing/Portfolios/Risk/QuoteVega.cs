namespace Pricing;

/// <summary>The derivative of a portfolio's value in one quoted vol, per 1.00 of vol.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record QuoteVega
{
    internal QuoteVega(Underlying underlying, Result<double> vega)
    {
        Underlying = underlying;
        Vega = vega;
    }

    /// <summary>The asset or contract.</summary>
    public Underlying Underlying { get; }

    /// <summary>The smile's expiry in years, or null for the flat vols that positions give for themselves.</summary>
    public double? Expiry { get; internal init; }

    /// <summary>That expiry's day, if it is a whole number of days from the market's.</summary>
    public DateOnly? ExpiryDate { get; internal init; }

    /// <summary>The quote's strike, or null for a smile without quotes, which moves as a whole.</summary>
    public double? Strike { get; internal init; }

    /// <summary>The quoted vol.</summary>
    public double? Vol { get; internal init; }

    /// <summary>The derivative, or the reason that a position has no value once the quote has moved.</summary>
    public Result<double> Vega { get; }
}
