using System.Globalization;

namespace Pricing;

/// <summary>A time: either a date, or years from the market's day. Both convert to it implicitly.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct Moment
{
    /// <summary>Dates are counted by Actual/365 Fixed.</summary>
    internal const double DaysPerYear = 365;

    /// <summary>A date.</summary>
    public Moment(DateOnly date) => Date = date;

    /// <summary>Years from the market's day.</summary>
    /// <exception cref="ArgumentException">They are negative or not finite.</exception>
    public Moment(double years) => GivenYears = Require.NonNegative(years);

    /// <summary>The date, if it was given as one.</summary>
    public DateOnly? Date { get; }

    /// <summary>The years, if it was given in them.</summary>
    public double? Years => Date is null ? GivenYears : null;

    private double GivenYears { get; }

    /// <summary>A date.</summary>
    public static implicit operator Moment(DateOnly date) => new(date);

    /// <summary>Years from the market's day.</summary>
    public static implicit operator Moment(double years) => new(years);

    /// <inheritdoc/>
    public override string ToString() => Date is { } date ? Iso(date) : GivenYears.ToString(CultureInfo.InvariantCulture);

    internal static string Iso(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    internal static double YearsBetween(DateOnly from, DateOnly to) => (to.DayNumber - from.DayNumber) / DaysPerYear;

    /// <summary>The day, if the years are a whole number of days from a known start.</summary>
    internal static DateOnly? DayAfter(DateOnly? start, double years)
    {
        var days = Math.Round(years * DaysPerYear);
        var isWhole = Math.Abs(days / DaysPerYear - years) <= Surface.SameExpiry;
        return isWhole && start is { } day && day.DayNumber + days is >= 0 and var number && number <= DateOnly.MaxValue.DayNumber
            ? day.AddDays((int)days)
            : null;
    }
}
