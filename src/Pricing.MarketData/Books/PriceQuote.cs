namespace Pricing.MarketData;

/// <summary>A vanilla option's present value, with all that its Black vol depends on.</summary>
internal readonly record struct PriceQuote(OptionType Type, double Forward, double Strike, double Expiry, double Price, double DiscountFactor)
{
    /// <summary>The vols of a batch, on the vector path.</summary>
    public static (double Vol, Status Status)[] Invert(PriceQuote[] quotes)
    {
        var (vols, statuses) = (new double[quotes.Length], new Status[quotes.Length]);
        Black.ImpliedVolInto(
            Array.ConvertAll(quotes, quote => quote.Type),
            Array.ConvertAll(quotes, quote => quote.Forward),
            Array.ConvertAll(quotes, quote => quote.Strike),
            Array.ConvertAll(quotes, quote => quote.Price / quote.DiscountFactor),
            Array.ConvertAll(quotes, quote => quote.Expiry),
            vols,
            statuses);
        var inverted = new (double, Status)[quotes.Length];
        for (var i = 0; i < inverted.Length; i++)
        {
            inverted[i] = (vols[i], statuses[i]);
        }

        return inverted;
    }

    /// <summary>Why the quote has no vol, in present values as the user gave them, or null when it has one.</summary>
    public string? Explain(Status status) => status switch
    {
        Status.Ok => null,
        Status.PriceBelowIntrinsic => FormattableString.Invariant(
            $"price is {Price}, but must be at least the discounted intrinsic value, {DiscountFactor * Black.Price(Type, Forward, Strike, vol: 0, Expiry):G10}."),
        Status.PriceAboveMaximum => FormattableString.Invariant(
            $"price is {Price}, but must be below the discounted {(Type == OptionType.Call ? "forward" : "strike")}, {DiscountFactor * (Type == OptionType.Call ? Forward : Strike):G10}."),
        _ => FormattableString.Invariant($"price is {Price}, but must have a finite undiscounted value."),
    };
}
