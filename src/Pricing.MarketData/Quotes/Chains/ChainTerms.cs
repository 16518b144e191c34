namespace Pricing.MarketData;

/// <summary>When a chain's options may be exercised.</summary>
public enum Exercise
{
    /// <summary>At the expiry.</summary>
    European,

    /// <summary>At any time. The early-exercise premium is taken out of their prices.</summary>
    American,
}

/// <summary>How a chain's options are paid for.</summary>
public enum Premium
{
    /// <summary>In money, today, so that prices are present values.</summary>
    Upfront,

    /// <summary>By daily margin, as a future is, so that prices are not discounted.</summary>
    FuturesStyle,

    /// <summary>In units of the underlying, as options on coins often are.</summary>
    Underlying,
}
