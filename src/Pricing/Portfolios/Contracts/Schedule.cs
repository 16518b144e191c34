namespace Pricing;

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

/// <summary>When a contract's options expire: once, or as a strip.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public abstract record Schedule
{
    private protected Schedule()
    {
    }

    /// <summary>One option on averaged legs, which expires with their last fixing.</summary>
    public static Schedule AtLastFixing { get; } = new LastFixing();

    /// <summary>once, at-last-fixing, daily, monthly or monthly-average.</summary>
    public abstract string Name { get; }

    /// <summary>The days of a strip, or null for one option.</summary>
    public virtual Window? Window => null;

    /// <summary>The expiry of its one option, or null if it is a strip or ends with a last fixing.</summary>
    public virtual Moment? Expiry => null;

    /// <summary>One option.</summary>
    public static Schedule Once(Moment expiry) => new SingleExpiry(expiry);

    /// <summary>One option, which expires on this day.</summary>
    public static implicit operator Schedule(DateOnly expiry) => Once(expiry);

    /// <summary>One option, which expires in so many years.</summary>
    public static implicit operator Schedule(double expiry) => Once(expiry);

    /// <summary>An option for each day from the first to the last, on the contracts of that day's month.</summary>
    /// <exception cref="ArgumentException">The last day is before the first, or more than 100 years after it.</exception>
    public static Schedule Daily(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        new DailyStrip(Window.Checked(first, last, days));

    /// <summary>
    /// An option on the contracts of each month from the first day's to the last's. It expires with the earliest of their options.
    /// </summary>
    /// <inheritdoc cref="Daily" path="/exception"/>
    public static Schedule Monthly(DateOnly first, DateOnly last) => new MonthlyStrip(Window.Checked(first, last, Days.All));

    /// <summary>An option for each month, on every leg's average over the month's days from the first to the last.</summary>
    /// <inheritdoc cref="Daily" path="/exception"/>
    public static Schedule MonthlyAverage(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        new AverageStrip(Window.Checked(first, last, days));

    /// <inheritdoc/>
    public sealed override string ToString() => Expiry?.ToString() ?? $"{Name} {Window}".TrimEnd();

    /// <summary>Whether it has many options, whose legs then cannot have windows of their own.</summary>
    internal bool IsStrip => Window is not null;

    /// <summary>What a fault calls the schedule's end, and that end.</summary>
    internal virtual (string Field, Moment Time) EndFor(ValueList<Leg> legs) => ("strip_end", Window!.Last);

    /// <param name="market">The market.</param>
    /// <param name="legs">The legs of non-zero weight.</param>
    internal abstract Period[] PeriodsIn(MarketState market, ValueList<Leg> legs);
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record SingleExpiry(Moment Time) : Schedule
{
    public override string Name => "once";

    public override Moment? Expiry => Time;

    internal override (string Field, Moment Time) EndFor(ValueList<Leg> legs) => ("expiry", Time);

    internal override Period[] PeriodsIn(MarketState market, ValueList<Leg> legs) => [new(0, market.YearsTo(Time, "expiry"))];
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record LastFixing : Schedule
{
    public override string Name => "at-last-fixing";

    internal override (string Field, Moment Time) EndFor(ValueList<Leg> legs) =>
        ("average_end", legs.Max(leg => leg.Window?.Last)!.Value);

    internal override Period[] PeriodsIn(MarketState market, ValueList<Leg> legs) =>
        Window.LastFixing(market, legs) is { } last ? [new(0, market.YearsTo(last, "average_end"))] : [];
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record DailyStrip(Window Window) : Schedule
{
    public override string Name => "daily";

    public override Window Window { get; } = Window;

    internal override Period[] PeriodsIn(MarketState market, ValueList<Leg> legs) => Window.DaysIn(market, [.. legs])
        .Select(day => new Period(day.DayNumber, market.YearsTo(day, "strip_start"), ContractMonth.Of(day), IsDelivery: true))
        .ToArray();
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record AverageStrip(Window Window) : Schedule
{
    public override string Name => "monthly-average";

    public override Window Window { get; } = Window;

    internal override Period[] PeriodsIn(MarketState market, ValueList<Leg> legs) =>
    [
        .. from month in Window.Months
           let window = Window.In(month)
           let last = Window.LastFixing(market, legs, window)
           where last is not null
           select new Period(month.Index, market.YearsTo(last.Value, "strip_start")) { Window = window },
    ];
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record MonthlyStrip(Window Window) : Schedule
{
    public override string Name => "monthly";

    public override Window Window { get; } = Window;

    internal override Period[] PeriodsIn(MarketState market, ValueList<Leg> legs)
    {
        var today = market.DayFor("strip_start", Window.First);
        Underlying[] futures =
            [.. legs.Select(leg => leg.Underlying).OfType<Underlying>().Where(name => market.Find(name) is { Contracts.IsEmpty: false })];
        if (futures.Length == 0)
        {
            throw new Fault("strip", "monthly", "the market has no contracts for its legs", FaultKind.NotInMarket).ToException();
        }

        return [.. Window.Months.Select(month => new Period(month.Index, Earliest(month), month))];

        double Earliest(ContractMonth month) => futures.Min(leg => ExpiryOf(market, leg.At(leg.Contract ?? month), today));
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
