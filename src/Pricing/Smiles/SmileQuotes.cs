using System.Collections.Immutable;

namespace Pricing;

/// <summary>A Black vol quoted at a strike.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record VolQuote
{
    /// <summary>Makes a quote.</summary>
    /// <param name="strike">The strike, which must be positive.</param>
    /// <param name="vol">The vol of the mid price, which must be positive.</param>
    /// <param name="halfSpread">Half the gap from bid to ask, as an undiscounted price.</param>
    public VolQuote(double strike, double vol, double halfSpread = 0)
    {
        Strike = Require.Positive(strike);
        Vol = Require.Positive(vol);
        HalfSpread = Require.NonNegative(halfSpread);
    }

    /// <summary>The strike.</summary>
    public double Strike { get; }

    /// <summary>The vol of the mid price.</summary>
    public double Vol { get; }

    /// <summary>Half the gap from bid to ask, as an undiscounted price; 0 when only a mid is known.</summary>
    public double HalfSpread { get; }
}

/// <summary>One asset's quotes at one expiry, before any curve is drawn through them.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record SmileQuotes
{
    private readonly ValueList<VolQuote> quotes;

    /// <summary>Collects quotes in any order.</summary>
    /// <exception cref="ArgumentException">There is no quote, a strike is repeated, or the forward or expiry is not positive.</exception>
    public SmileQuotes(double forward, double expiry, IEnumerable<VolQuote> quotes)
    {
        Forward = Require.Positive(forward);
        Expiry = Require.Positive(expiry);
        this.quotes = quotes.OrderBy(quote => quote.Strike).ToValueList();
        Require.Positive(Quotes.Length, "the number of quotes");
        for (int i = 1; i < Quotes.Length; i++)
        {
            if (Quotes[i].Strike == Quotes[i - 1].Strike)
            {
                throw Require.Broken("a repeated strike", Quotes[i].Strike, "each strike must have one quote");
            }
        }
    }

    /// <summary>The forward.</summary>
    public double Forward { get; }

    /// <summary>The expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>The quotes, lowest strike first.</summary>
    public ImmutableArray<VolQuote> Quotes => quotes.Immutable;

    /// <summary>Draws a smile through the quotes.</summary>
    public Smile ToSmile(SmileFit fit = SmileFit.Auto) =>
        Smile.FromQuotes(Forward, Expiry, [.. Quotes.Select(quote => quote.Strike)], [.. Quotes.Select(quote => quote.Vol)], fit);

    /// <summary>The same options seen from the other currency, so that USDJPY gives JPYUSD.</summary>
    public SmileQuotes Inverted() =>
        new(
            1 / Forward,
            Expiry,
            Quotes.Select(quote => new VolQuote(1 / quote.Strike, quote.Vol, quote.HalfSpread / Forward / quote.Strike)));

    /// <inheritdoc/>
    public override string ToString() => Wording.Record("SmileQuotes", ("Forward", Forward), ("Expiry", Expiry), ("Quotes", quotes));
}
