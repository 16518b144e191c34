namespace Pricing.Portfolios;

/// <summary>One option of a schedule.</summary>
/// <param name="Key">Tells it from the schedule's others, in any market.</param>
/// <param name="Expiry">Years, which are negative once it has expired.</param>
/// <param name="Month">The contract of each leg that names none, before its offset.</param>
/// <param name="IsDelivery">Whether it is on a day of that month, when the contract has already stopped trading.</param>
internal readonly record struct Period(int Key, double Expiry, ContractMonth? Month = null, bool IsDelivery = false)
{
    /// <summary>What a fault calls the month.</summary>
    public const string MonthField = "a month of the strip";

    /// <summary>The days over which every leg is averaged, in a strip of averages.</summary>
    public Window? Window { get; init; }

    public bool IsOfStrip => Month is not null || Window is not null;

    /// <summary>The period with one leg's own contract as its month.</summary>
    public Period For(Leg leg)
    {
        if (Month is not { } own)
        {
            return this;
        }

        var month = leg.MonthFor(own);
        return this with { Month = month, IsDelivery = IsDelivery && month == own };
    }

    /// <summary>The market in which a leg's own period is priced: with the month that it delivers, if the curve has dropped that.</summary>
    public MarketState MarketFor(MarketState market, Leg leg, int place, List<Warning> warnings) =>
        IsDelivery ? Departed.Delivering(market, leg, Month, place, warnings) : market;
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

            // An open future is worth what its contracts are today, whenever they stop trading.
            Schedule.OpenName => [new(0, Expiry: 0, IsDelivery: true)],
            Schedule.DailyName => [.. Daily(schedule.Window!, market, legs)],
            Schedule.MonthlyName => [.. Monthly(contract, market)],
            Schedule.AverageName => [.. Averages(contract, market)],
            _ => new FixingCalendar(contract, market).LastDay is { } last ? [new(0, market.YearsTo(last, "average_end"))] : [],
        };
    }

    public static string WhyNoDays(Contract contract) =>
        contract.HasCommonDays ? "there is no day up to it on which every leg fixes" : "every day up to it is a weekend or a holiday";

    private static IEnumerable<Period> Daily(Window days, MarketState market, ValueList<Leg> legs) => days.DaysIn(market, [.. legs])
        .Select(day => new Period(day.DayNumber, market.YearsTo(day, "strip_start"), ContractMonth.Of(day), IsDelivery: true));

    private static IEnumerable<Period> Averages(Contract contract, MarketState market) =>
        from month in contract.Schedule.Window!.Months
        let window = contract.Schedule.Window!.In(month)
        let last = new FixingCalendar(contract, market, window).LastDay
        where last is not null
        select new Period(month.Index, market.YearsTo(last.Value, "strip_start")) { Window = window };

    private static IEnumerable<Period> Monthly(Contract contract, MarketState market)
    {
        var days = contract.Schedule.Window!;
        var today = market.DayFor("strip_start", days.First);
        Leg[] futures = [.. contract.CountedLegs.Where(leg => market.Find(leg.Underlying) is { Contracts.IsEmpty: false })];
        if (futures.Length == 0)
        {
            throw new Fault("strip", "monthly", "the market has no contracts for its legs", FaultKind.NotInMarket).ToException();
        }

        // A future has no options, and lasts until its last trade.
        var lag = contract.Schedule.ExpiryLag ?? (contract is { IsLinear: true, IsMargined: true } ? 0 : null);
        return days.Months.Select(
            month => new Period(month.Index, futures.Min(leg => ExpiryOf(leg.Underlying!.At(leg.MonthFor(month)))), month));

        double ExpiryOf(Underlying name) =>
            (lag is { } count ? BeforeLastTrade(contract, market, name, count) : market.OptionExpiryOf(name))
            ?? Gone(contract, market, name, today);
    }

    /// <summary>The years to some business days before a contract's last trade, or null if the market has no such contract.</summary>
    private static double? BeforeLastTrade(Contract contract, MarketState market, Underlying name, int lag)
    {
        var month = name.Contract!.Value;
        var asset = market.Find(name)!;
        if ((asset.FutureOf(month) ?? market.Earlier?.Find(name)?.FutureOf(month)) is { } future)
        {
            return market.YearsTo(market.BusinessDaysAfter(future.LastTrade, -lag, contract.Underlyings), "last_trade");
        }

        return asset.Contracts.ContainsKey(month)
            ? throw Require.Refused($"the last_trade of {name}", "must be given on a curve, to date the expiry", FaultKind.NotInMarket)
            : null;
    }

    /// <summary>The expiry of an option on a contract that the market lacks. It is long past, if the curve has only dropped it.</summary>
    private static double Gone(Contract contract, MarketState market, Underlying name, DateOnly today)
    {
        // A curve drops a contract once it stops trading, which for some is two months before delivery.
        const int MostMonthsAhead = 2;
        var asset = market.Find(name)!;
        var month = name.Contract!.Value;
        if (month >= asset.Contracts.Keys.First() || month > ContractMonth.Of(today).Plus(MostMonthsAhead))
        {
            throw asset.Lacks(month, Period.MonthField, leg: null);
        }

        var mayBeUnpaid = contract.PaymentLag > 0 && CurveShape.EndOfDeparted(asset, month, today) is { } end
            && market.BusinessDaysAfter(end, contract.PaymentLag, contract.Underlyings) >= (market.Earlier?.AsOf ?? today);
        return mayBeUnpaid
            ? throw Require.Refused($"{name}", "must stay on the curve until its option is paid, to date its expiry", FaultKind.NotInMarket)
            : double.NegativeInfinity;
    }
}
