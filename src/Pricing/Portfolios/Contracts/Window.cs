using Pricing.Portfolios;

namespace Pricing;

/// <summary>The days on which a daily strip has an option, or an average a fixing.</summary>
public enum Days
{
    /// <summary>Monday to Friday, less the holidays of the market and of the legs' assets.</summary>
    Weekdays,

    /// <summary>Every day.</summary>
    All,
}

/// <summary>The days of a strip or of an average.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Window
{
    /// <summary>No deal is longer, and a mistyped year must not make a million options.</summary>
    private const int MostYears = 100;

    private Window(DateOnly first, DateOnly last, Days days)
    {
        First = first;
        Last = last;
        Days = days;
    }

    /// <summary>The first day.</summary>
    public DateOnly First { get; private init; }

    /// <summary>The last.</summary>
    public DateOnly Last { get; private init; }

    /// <summary>Which days from the first to the last count.</summary>
    public Days Days { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Moment.Iso(First)} to {Moment.Iso(Last)}{(Days == Days.All ? ", all days" : "")}";

    internal IEnumerable<ContractMonth> Months =>
        Enumerable.Range(0, ContractMonth.Of(Last).Index - ContractMonth.Of(First).Index + 1).Select(ContractMonth.Of(First).Plus);

    internal static Window Checked(DateOnly first, DateOnly last, Days days) => Moment.YearsBetween(first, last) is >= 0 and <= MostYears
        ? new(first, last, Require.Defined(days))
        : throw Require.Broken(
            "the last day", Moment.Iso(last), $"must lie from the first, {Moment.Iso(first)}, to {MostYears} years later");

    internal IEnumerable<DateOnly> DaysIn(MarketState market, params Leg[] legs) =>
        Enumerable.Range(First.DayNumber, Last.DayNumber - First.DayNumber + 1)
            .Select(DateOnly.FromDayNumber)
            .Where(day => Days == Days.All || market.IsBusinessDay(day, legs.Select(leg => leg.Underlying)));

    /// <summary>The part that lies in a month.</summary>
    internal Window In(ContractMonth month)
    {
        var start = month.FirstDay;
        var end = start.AddMonths(1).AddDays(-1);
        return this with { First = First > start ? First : start, Last = Last < end ? Last : end };
    }
}
