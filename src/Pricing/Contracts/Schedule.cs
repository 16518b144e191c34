namespace Pricing;

/// <summary>The days on which a daily strip has an option.</summary>
public enum Days
{
    /// <summary>Monday to Friday, less the holidays of the market and of the legs' assets.</summary>
    Weekdays,

    /// <summary>Every day.</summary>
    All,
}

/// <summary>One option of a schedule.</summary>
/// <param name="Key">Tells it from the schedule's others, in any market.</param>
/// <param name="Expiry">Years, which are negative once it has expired.</param>
/// <param name="Month">The contract of each leg that names none.</param>
/// <param name="IsDelivery">Whether it is on a day of that month, when the contract has already stopped trading.</param>
internal readonly record struct Period(int Key, double Expiry, ContractMonth? Month = null, bool IsDelivery = false)
{
    /// <summary>What a fault calls the month.</summary>
    public const string MonthField = "a month of the strip";
}

/// <summary>When a contract's options expire: once, or as a strip.</summary>
public abstract record Schedule
{
    /// <summary>No deal is longer, and a mistyped year must not make a million options.</summary>
    private const int MostYears = 100;

    private protected Schedule()
    {
    }

    /// <summary>One option.</summary>
    public static Schedule Once(Moment expiry) => new SingleExpiry(expiry);

    /// <summary>One option, which expires on this day.</summary>
    public static implicit operator Schedule(DateOnly expiry) => Once(expiry);

    /// <summary>One option, which expires in so many years.</summary>
    public static implicit operator Schedule(double expiry) => Once(expiry);

    /// <summary>An option for each day from the first to the last, on the contracts of that day's month.</summary>
    /// <exception cref="ArgumentException">The last day is before the first, or more than 100 years after it.</exception>
    public static Schedule Daily(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        new DailyStrip(first, Checked(first, last), Require.Defined(days));

    /// <summary>
    /// An option on the contracts of each month from the first day's to the last's. It expires with the earliest of their options.
    /// </summary>
    /// <inheritdoc cref="Daily" path="/exception"/>
    public static Schedule Monthly(DateOnly first, DateOnly last) => new MonthlyStrip(first, Checked(first, last));

    /// <summary>What a fault calls the schedule's end, and that end.</summary>
    internal abstract (string Field, Moment Time) End { get; }

    /// <param name="market">The market.</param>
    /// <param name="legs">What each leg of non-zero weight is on.</param>
    internal abstract IEnumerable<Period> PeriodsIn(MarketState market, Underlying?[] legs);

    private static DateOnly Checked(DateOnly first, DateOnly last) => Moment.YearsBetween(first, last) is >= 0 and <= MostYears
        ? last
        : throw Require.Broken(
            "the strip's end", Moment.Iso(last), $"must lie from its start, {Moment.Iso(first)}, to {MostYears} years later");
}

internal sealed record SingleExpiry(Moment Expiry) : Schedule
{
    internal override (string Field, Moment Time) End => ("expiry", Expiry);

    internal override IEnumerable<Period> PeriodsIn(MarketState market, Underlying?[] legs) => [new(0, market.YearsTo(Expiry, "expiry"))];
}

internal sealed record DailyStrip(DateOnly First, DateOnly Last, Days Days) : Schedule
{
    internal override (string Field, Moment Time) End => ("strip_end", Last);

    internal override IEnumerable<Period> PeriodsIn(MarketState market, Underlying?[] legs) =>
        from number in Enumerable.Range(First.DayNumber, Last.DayNumber - First.DayNumber + 1)
        let day = DateOnly.FromDayNumber(number)
        where Days == Days.All || market.IsBusinessDay(day, legs)
        select new Period(number, market.YearsTo(day, "strip_start"), ContractMonth.Of(day), IsDelivery: true);
}

internal sealed record MonthlyStrip(DateOnly First, DateOnly Last) : Schedule
{
    internal override (string Field, Moment Time) End => ("strip_end", Last);

    internal override IEnumerable<Period> PeriodsIn(MarketState market, Underlying?[] legs)
    {
        var today = market.DayFor("strip_start", First);
        Underlying[] futures = [.. legs.OfType<Underlying>().Where(leg => market.Find(leg) is { Contracts.IsEmpty: false })];
        if (futures.Length == 0)
        {
            throw new Fault("strip", "monthly", "the market has no contracts for its legs", FaultKind.NotInMarket).ToException();
        }

        for (var month = ContractMonth.Of(First); month <= ContractMonth.Of(Last); month = month.Plus(1))
        {
            yield return new(month.Index, futures.Min(leg => ExpiryOf(market, leg.At(leg.Contract ?? month), today)), month);
        }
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
