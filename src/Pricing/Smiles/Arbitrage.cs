namespace Pricing;

/// <summary>The trade that takes an arbitrage.</summary>
public enum ArbitrageKind
{
    /// <summary>A call's price rises with the strike, or a put's falls.</summary>
    VerticalSpread,

    /// <summary>The price is not convex in the strike.</summary>
    Butterfly,

    /// <summary>Total variance at one log-moneyness falls from one expiry to the next.</summary>
    Calendar,
}

/// <summary>A breach of the no-arbitrage conditions among one asset's quotes.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Arbitrage
{
    /// <summary>Gains below this share of the forward are rounding.</summary>
    private const double Negligible = 1e-10;

    private Arbitrage(ArbitrageKind kind, double expiry, double strike, double gain, bool exceedsSpread)
    {
        Kind = kind;
        Expiry = expiry;
        Strike = strike;
        Gain = gain;
        ExceedsSpread = exceedsSpread;
    }

    /// <summary>The condition that is broken.</summary>
    public ArbitrageKind Kind { get; }

    /// <summary>The expiry, in years; for a calendar, the earlier of the two.</summary>
    public double Expiry { get; }

    /// <summary>The strike of the option that is too dear.</summary>
    public double Strike { get; }

    /// <summary>The undiscounted gain at mid prices for each such option sold.</summary>
    public double Gain { get; }

    /// <summary>Whether a gain is left after buying at the ask and selling at the bid.</summary>
    public bool ExceedsSpread { get; }

    /// <summary>Checks neighbouring strikes within each expiry, and each expiry against the next where their quotes overlap.</summary>
    /// <param name="expiries">One asset's quotes, in any order.</param>
    public static IReadOnlyList<Arbitrage> Find(IEnumerable<SmileQuotes> expiries)
    {
        SmileQuotes[] sorted = [.. expiries.OrderBy(quotes => quotes.Expiry)];
        return [.. sorted.SelectMany(AcrossStrikes), .. sorted.Zip(sorted.Skip(1), AcrossExpiries).SelectMany(found => found)];
    }

    private static IEnumerable<Arbitrage> AcrossStrikes(SmileQuotes smile)
    {
        var quotes = smile.Quotes;
        double[] calls = [.. quotes.Select(quote => Black.Price(OptionType.Call, smile.Forward, quote.Strike, quote.Vol, smile.Expiry))];
        double[] puts = [.. quotes.Select(quote => Black.Price(OptionType.Put, smile.Forward, quote.Strike, quote.Vol, smile.Expiry))];
        List<Arbitrage> found = [];
        for (int i = 1; i < quotes.Length; i++)
        {
            double bothSpreads = quotes[i - 1].HalfSpread + quotes[i].HalfSpread;
            Add(ArbitrageKind.VerticalSpread, quotes[i].Strike, calls[i] - calls[i - 1], bothSpreads);
            Add(ArbitrageKind.VerticalSpread, quotes[i - 1].Strike, puts[i - 1] - puts[i], bothSpreads);
        }

        for (int i = 1; i < quotes.Length - 1; i++)
        {
            var below = quotes[i - 1];
            var body = quotes[i];
            var above = quotes[i + 1];
            double share = (body.Strike - below.Strike) / (above.Strike - below.Strike);
            double[] prices = body.Strike < smile.Forward ? puts : calls;
            double gain = prices[i] - double.Lerp(prices[i - 1], prices[i + 1], share);
            Add(ArbitrageKind.Butterfly, body.Strike, gain, body.HalfSpread + double.Lerp(below.HalfSpread, above.HalfSpread, share));
        }

        return found.Where(arbitrage => arbitrage.Gain > Negligible * smile.Forward);

        void Add(ArbitrageKind kind, double strike, double gain, double cost) =>
            found.Add(new(kind, smile.Expiry, strike, gain, gain > cost));
    }

    private static IEnumerable<Arbitrage> AcrossExpiries(SmileQuotes earlier, SmileQuotes later)
    {
        double growth = later.Forward / earlier.Forward;
        double[] laterStrikes = [.. later.Quotes.Select(quote => quote.Strike)];
        foreach (var sold in earlier.Quotes)
        {
            if (QuoteAt(later, laterStrikes, sold.Strike * growth) is not { } bought)
            {
                continue;
            }

            var type = sold.Strike < earlier.Forward ? OptionType.Put : OptionType.Call;
            double gain = Black.Price(type, earlier.Forward, sold.Strike, sold.Vol, earlier.Expiry)
                - Black.Price(type, earlier.Forward, sold.Strike, bought.Vol, later.Expiry);
            if (gain > Negligible * earlier.Forward)
            {
                var cost = sold.HalfSpread + bought.HalfSpread / growth;
                yield return new(ArbitrageKind.Calendar, earlier.Expiry, sold.Strike, gain, gain > cost);
            }
        }
    }

    /// <summary>A straight line between the quotes on either side, or null beyond them. One quote is a flat smile.</summary>
    private static VolQuote? QuoteAt(SmileQuotes smile, double[] strikes, double strike)
    {
        if (smile.Quotes is [var only])
        {
            return only;
        }

        int found = Array.BinarySearch(strikes, strike), next = ~found;
        if (found >= 0 || next == 0 || next == strikes.Length)
        {
            return found >= 0 ? smile.Quotes[found] : null;
        }

        var below = smile.Quotes[next - 1];
        var above = smile.Quotes[next];
        double share = (strike - below.Strike) / (above.Strike - below.Strike);
        return new(strike, double.Lerp(below.Vol, above.Vol, share), double.Lerp(below.HalfSpread, above.HalfSpread, share));
    }
}
