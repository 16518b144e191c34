using Pricing.Portfolios;

namespace Pricing;

/// <summary>When a contract's options expire: once, or as a strip.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Schedule
{
    internal const string OnceName = "once", DailyName = "daily", MonthlyName = "monthly", AverageName = "monthly-average";
    internal const string OpenName = "open";

    internal Schedule(string name, Window? window = null)
    {
        Name = name;
        Window = window;
    }

    /// <summary>One option on averaged legs, which expires with their last fixing.</summary>
    public static Schedule AtLastFixing { get; } = new("at-last-fixing");

    /// <summary>once, at-last-fixing, daily, monthly or monthly-average; or open, for a future that has no expiry.</summary>
    public string Name { get; }

    /// <summary>The days of a strip, or null for one option.</summary>
    public Window? Window { get; }

    /// <summary>The expiry of its one option, or null if it is a strip or ends with a last fixing.</summary>
    public Moment? Expiry { get; private init; }

    /// <summary>The business days by which a monthly strip's options expire before their legs' earliest last trade, if given.</summary>
    public int? ExpiryLag { get; private init; }

    internal static Schedule Open { get; } = new(OpenName);

    /// <summary>One option.</summary>
    public static Schedule Once(Moment expiry) => new(OnceName) { Expiry = expiry };

    /// <summary>One option, which expires on this day.</summary>
    public static implicit operator Schedule(DateOnly expiry) => Once(expiry);

    /// <summary>One option, which expires in so many years.</summary>
    public static implicit operator Schedule(double expiry) => Once(expiry);

    /// <summary>An option for each day from the first to the last, on the contracts of that day's month.</summary>
    /// <exception cref="ArgumentException">The last day is before the first, or more than 100 years after it.</exception>
    public static Schedule Daily(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        new(DailyName, Window.Checked(first, last, days));

    /// <summary>
    /// An option on the contracts of each month from the first day's to the last's. It expires with the earliest of their options, or
    /// else <paramref name="expiryLag"/> business days before the earliest of their last trades.
    /// </summary>
    /// <inheritdoc cref="Daily" path="/exception"/>
    public static Schedule Monthly(DateOnly first, DateOnly last, int? expiryLag = null) =>
        new(MonthlyName, Window.Checked(first, last, Days.All))
        {
            ExpiryLag = expiryLag is { } lag ? MarketState.CheckedLag(lag, "expiry_lag") : null,
        };

    /// <summary>An option for each month, on every leg's average over the month's days from the first to the last.</summary>
    /// <inheritdoc cref="Daily" path="/exception"/>
    public static Schedule MonthlyAverage(DateOnly first, DateOnly last, Days days = Days.Weekdays) =>
        new(AverageName, Window.Checked(first, last, days));

    /// <inheritdoc/>
    public override string ToString() =>
        Expiry?.ToString() ?? $"{Name} {Window}{(ExpiryLag is null ? "" : ", lag ")}{ExpiryLag}".TrimEnd();

    /// <summary>Whether it has many options, whose legs then cannot have windows of their own.</summary>
    internal bool IsStrip => Window is not null;

    /// <summary>What a fault calls the schedule's end, and that end.</summary>
    internal (string Field, Moment Time) EndFor(ValueList<Leg> legs) => Expiry is { } expiry ? ("expiry", expiry)
        : Window is { } days ? ("strip_end", days.Last)
        : ("average_end", legs.Max(leg => leg.Window?.Last)!.Value);
}
