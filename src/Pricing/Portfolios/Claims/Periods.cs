namespace Pricing.Portfolios;

/// <summary>One option of a schedule.</summary>
/// <param name="Key">Tells it from the schedule's others, in any market.</param>
/// <param name="Expiry">Years, which are negative once it has expired.</param>
/// <param name="Month">The contract of each leg that names none.</param>
/// <param name="IsDelivery">Whether it is on a day of that month, when the contract has already stopped trading.</param>
internal readonly record struct Period(int Key, double Expiry, ContractMonth? Month = null, bool IsDelivery = false)
{
    /// <summary>What a fault calls the month.</summary>
    public const string MonthField = "a month of the strip";

    /// <summary>The days over which every leg is averaged, in a strip of averages.</summary>
    public Window? Window { get; init; }

    public bool IsOfStrip => Month is not null || Window is not null;
}

/// <summary>Lists a contract's options, as a market's calendar and contracts make them.</summary>
internal static class Periods
{
    public static Period[] Of(Contract contract, MarketState market)
    {
        var (schedule, legs) = (contract.Schedule, contract.CountedLegs);
        return schedule.Name switch
        {
            Schedule.OnceName => [new(0, market.YearsTo(schedule.Expiry!.Value, "expiry"))],
            Schedule.DailyName => [.. Daily(schedule.Window!, market, legs)],
            Schedule.MonthlyName => [.. Monthly(schedule.Window!, market, legs)],
            Schedule.AverageName => [.. Averages(schedule.Window!, market, legs)],
            _ => Window.LastFixing(market, legs) is { } last ? [new(0, market.YearsTo(last, "average_end"))] : [],
        };
    }

    private static IEnumerable<Period> Daily(Window days, MarketState market, ValueList<Leg> legs) => days.DaysIn(market, [.. legs])
        .Select(day => new Period(day.DayNumber, market.YearsTo(day, "strip_start"), ContractMonth.Of(day), IsDelivery: true));

    private static IEnumerable<Period> Averages(Window days, MarketState market, ValueList<Leg> legs) =>
        from month in days.Months
        let window = days.In(month)
        let last = Window.LastFixing(market, legs, window)
        where last is not null
        select new Period(month.Index, market.YearsTo(last.Value, "strip_start")) { Window = window };

    private static IEnumerable<Period> Monthly(Window days, MarketState market, ValueList<Leg> legs)
    {
        var today = market.DayFor("strip_start", days.First);
        Underlying[] futures =
            [.. legs.Select(leg => leg.Underlying).OfType<Underlying>().Where(name => market.Find(name) is { Contracts.IsEmpty: false })];
        return futures.Length == 0
            ? throw new Fault("strip", "monthly", "the market has no contracts for its legs", FaultKind.NotInMarket).ToException()
            : from month in days.Months
              select new Period(month.Index, futures.Min(leg => ExpiryOf(market, leg.At(leg.Contract ?? month), today)), month);
    }

    private static double ExpiryOf(MarketState market, Underlying contract, DateOnly today)
    {
        if (market.OptionExpiryOf(contract) is { } known)
        {
            return known;
        }

        // A curve drops a contract once it stops trading, which for some is two months before delivery.
        const int MostMonthsAhead = 2;
        var asset = market.Find(contract)!;
        var month = contract.Contract!.Value;
        var hasGone = month < asset.Contracts.Keys.First() && month <= ContractMonth.Of(today).Plus(MostMonthsAhead);
        return hasGone ? double.NegativeInfinity : throw asset.Lacks(month, Period.MonthField, leg: null);
    }
}
