namespace Pricing;

/// <summary>One contract's price on one past day.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PastPrice
{
    /// <summary>Makes a price.</summary>
    /// <param name="date">The day.</param>
    /// <param name="underlying">A futures contract, or an asset that has none.</param>
    /// <param name="price">Its price, of either sign.</param>
    /// <param name="vol">Its vol at the money, in the units of the market's smile.</param>
    /// <exception cref="ArgumentException">The price is not finite, or the vol is negative.</exception>
    public PastPrice(DateOnly date, Underlying underlying, double price, double? vol = null)
    {
        Date = date;
        Underlying = Require.Given(underlying);
        Price = Require.Finite(price);
        Vol = vol is { } given ? Require.NonNegative(given, nameof(vol)) : null;
    }

    /// <summary>The day.</summary>
    public DateOnly Date { get; }

    /// <summary>The contract or asset.</summary>
    public Underlying Underlying { get; }

    /// <summary>Its price.</summary>
    public double Price { get; }

    /// <summary>Its vol at the money, if that is known.</summary>
    public double? Vol { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Wording.Record("PastPrice", ("Date", Moment.Iso(Date)), ("Underlying", Underlying), ("Price", Price), ("Vol", Vol));
}
