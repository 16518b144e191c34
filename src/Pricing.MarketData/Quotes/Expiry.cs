namespace Pricing.MarketData;

/// <summary>An expiry in years, which is not positive once it has passed, with its day where that is known.</summary>
internal readonly record struct Expiry(double Years, DateOnly? Date)
{
    public static Expiry FromDate(DateOnly date, DateOnly asOf) => new(Moment.YearsBetween(asOf, date), date);

    public static Expiry FromYears(double years, DateOnly? asOf) => new(years, Moment.DayAfter(asOf, years));

    public override string ToString() => Date is { } date ? Moment.Iso(date) : FormattableString.Invariant($"{Years:G6} years");
}
