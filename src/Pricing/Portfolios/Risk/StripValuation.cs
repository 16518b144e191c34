namespace Pricing;

/// <summary>A strip's present value.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record StripValuation
{
    internal StripValuation(Result<double>[] prices, double value, IReadOnlyList<Warning> warnings)
    {
        Prices = new ValueList<Result<double>>(prices);
        Value = value;
        Warnings = warnings;
        Errors = prices.Count(price => !price.IsOk);
    }

    /// <summary>The sum over the priced options, each times its quantity.</summary>
    public double Value { get; }

    /// <summary>The discounted price of one of each option, or the reason that it has none.</summary>
    public IReadOnlyList<Result<double>> Prices { get; }

    /// <summary>How many options have no price, and are missing from the sums.</summary>
    public int Errors { get; }

    /// <summary>The first warning of each kind.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}

/// <summary>A strip's present value and Greeks.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record StripGreeks
{
    internal StripGreeks(StripValuation valuation, Greeks total)
    {
        Valuation = valuation;
        Total = total;
    }

    /// <summary>The value, the prices and the errors.</summary>
    public StripValuation Valuation { get; }

    /// <summary>
    /// The priced options' discounted Greeks, each times its quantity. Deltas are for a parallel move of a leg's forwards.
    /// </summary>
    public Greeks Total { get; }
}
