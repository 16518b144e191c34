namespace Pricing.MarketData;

/// <summary>An expiry in years, which is not positive once it has passed, with its day where that is known.</summary>
internal readonly record struct Expiry(double Years, DateOnly? Date)
{
    public static Expiry FromDate(DateOnly date, DateOnly asOf) => new(Units.ToYears(date.DayNumber - asOf.DayNumber, Unit.Days), date);

    /// <summary>The day is known when the years are a whole number of days from a known start.</summary>
    public static Expiry FromYears(double years, DateOnly? asOf)
    {
        var days = Math.Round(years * 365);
        return new(years, Math.Abs(Units.ToYears(days, Unit.Days) - years) <= Surface.SameExpiry ? asOf?.AddDays((int)days) : null);
    }

    public override string ToString() => Date is { } date ? DateText.Iso(date) : FormattableString.Invariant($"{Years:G6} years");
}
