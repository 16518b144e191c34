using System.Collections.Immutable;

namespace Pricing;

/// <summary>One asset's prices by date.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PriceHistory
{
    private readonly ValueList<DateOnly> dates;
    private readonly ValueList<double> prices;

    private PriceHistory(DateOnly[] dates, double[] prices)
    {
        this.dates = new(dates);
        this.prices = new(prices);
    }

    /// <summary>The dates, oldest first.</summary>
    public ImmutableArray<DateOnly> Dates => dates.Immutable;

    /// <summary>The price on each date. It may be zero or negative.</summary>
    public ImmutableArray<double> Prices => prices.Immutable;

    /// <summary>Makes a history from dates in any order.</summary>
    /// <exception cref="ArgumentException">A date is repeated, a price is not finite, or the lengths differ.</exception>
    public static PriceHistory FromPrices(IEnumerable<DateOnly> dates, IEnumerable<double> prices)
    {
        DateOnly[] days = [.. dates];
        double[] values = [.. prices.Select(price => Require.Finite(price))];
        Require.Length(values.Length, days.Length, nameof(prices));
        Array.Sort(days, values);
        for (int i = 1; i < days.Length; i++)
        {
            if (days[i] == days[i - 1])
            {
                throw Require.Refused("dates", $"has {days[i]:O} twice, but each date must have one price");
            }
        }

        return new(days, values);
    }

    /// <summary>The part from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public PriceHistory Between(DateOnly first, DateOnly last)
    {
        int start = Dates.Count(date => date < first);
        int length = Dates.Count(date => date >= first && date <= last);
        return new([.. dates.Span.Slice(start, length)], [.. prices.Span.Slice(start, length)]);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Wording.Record("PriceHistory", ("Dates", dates.Select(Moment.Iso).ToValueList()), ("Prices", prices));
}
