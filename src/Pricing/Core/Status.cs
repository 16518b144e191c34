namespace Pricing;

/// <summary>What became of one element of a span call. Unless it is <see cref="Ok"/>, the element's result is NaN.</summary>
public enum Status : byte
{
    /// <summary>The element was answered.</summary>
    Ok,

    /// <summary>The option type is neither a call nor a put.</summary>
    InvalidType,

    /// <summary>A forward is not finite or, in a lognormal model, not positive.</summary>
    InvalidForward,

    /// <summary>The strike is not finite or, for a lognormal implied vol, not positive.</summary>
    InvalidStrike,

    /// <summary>A vol is negative or not finite.</summary>
    InvalidVol,

    /// <summary>The expiry is negative or not finite or, for an implied vol, zero.</summary>
    InvalidExpiry,

    /// <summary>The correlation is outside [-1, 1].</summary>
    InvalidCorrelation,

    /// <summary>The price is not finite.</summary>
    InvalidPrice,

    /// <summary>The price is below the intrinsic value, so no vol gives it.</summary>
    PriceBelowIntrinsic,

    /// <summary>The price is at or above its value at infinite vol.</summary>
    PriceAboveMaximum,
}
