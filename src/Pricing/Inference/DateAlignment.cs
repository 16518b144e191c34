using static System.FormattableString;

namespace Pricing.Inference;

/// <summary>Pairs two histories' prices by date, and moves one's dates first if they are out of step.</summary>
internal static class DateAlignment
{
    /// <summary>A week of trading days.</summary>
    private const int LongestShift = 5;

    /// <summary>
    /// A shift must multiply the correlation by this. Closes up to 18 hours apart do not, and are left to <see cref="ClosingLag"/>.
    /// </summary>
    private const double LeastGain = 3;

    /// <summary>
    /// Weekdays that are a day out share four dates in five. If a shift multiplies the shared dates by this, the calendars show the slip
    /// too, and any gain in correlation will do.
    /// </summary>
    private const double MoreDates = 1.1;

    /// <summary>Returns that are out of step overlap too little to match this well.</summary>
    private const double InStep = 0.5;

    /// <summary>
    /// The standard errors that a shift of a day must show, and a longer one, which is the rarer slip. Chance gives that to one of
    /// the shifts about twice in a thousand times.
    /// </summary>
    private const double LeastEvidence = 3.5, LeastForLonger = 4.2;

    public static SharedDay[] Align(PriceHistory x, PriceHistory y, List<Warning> warnings)
    {
        var asGiven = new Pairing(Dated(x), Dated(y));
        if (asGiven.Evidence is null || Math.Abs(asGiven.Correlation) > InStep)
        {
            return asGiven.Days;
        }

        var (best, leg, shift) = Shifts(x, y).MaxBy(candidate => candidate.Pairing.Evidence);
        var least = Math.Abs(shift) == 1 ? LeastEvidence : LeastForLonger;
        var gain = best.Days.Length > MoreDates * asGiven.Days.Length ? 1 : LeastGain;
        if (!(best.Evidence > least && Math.Abs(best.Correlation) > gain * Math.Abs(asGiven.Correlation)))
        {
            return asGiven.Days;
        }

        warnings.Add(Warning.OnLeg(
            WarningKind.DoubtfulData,
            leg,
            $"dates are {(Math.Abs(shift) == 1 ? "a day" : Wording.Counted(Math.Abs(shift), "day"))} {(shift > 0 ? "early" : "late")} "
                + "against the other's, so they are moved into step: "
                + Invariant($"the returns' rank correlation goes from {asGiven.Correlation:0.00} to {best.Correlation:0.00}")));
        return best.Days;
    }

    /// <summary>A time zone moves dates by calendar days, and a slipped column moves them by its own file's rows.</summary>
    private static IEnumerable<(Pairing Pairing, int Leg, int Shift)> Shifts(PriceHistory x, PriceHistory y)
    {
        foreach (var shift in Enumerable.Range(-LongestShift, 2 * LongestShift + 1).Where(shift => shift != 0))
        {
            yield return (new(Dated(x), MovedByDays(y, shift)), 1, shift);
            yield return (new(Dated(x), MovedByRows(y, shift)), 1, shift);
            yield return (new(MovedByRows(x, shift), Dated(y)), 0, shift);
        }
    }

    private static IEnumerable<Close> Dated(PriceHistory history) => MovedByDays(history, 0);

    private static IEnumerable<Close> MovedByDays(PriceHistory history, int days) =>
        history.Dates.Zip(history.Prices, (date, price) => new Close(date.DayNumber + days, price));

    private static IEnumerable<Close> MovedByRows(PriceHistory history, int rows) => history.Dates.Skip(Math.Max(rows, 0))
        .Zip(history.Prices.Skip(Math.Max(-rows, 0)), (date, price) => new Close(date.DayNumber, price));

    private readonly record struct Close(int DayNumber, double Price);

    /// <summary>The days that two histories share, and how well their returns match.</summary>
    private sealed class Pairing
    {
        public Pairing(IEnumerable<Close> x, IEnumerable<Close> y)
        {
            Days = [.. x.Join(y, close => close.DayNumber, close => close.DayNumber, Paired)];
            var positive = Array.FindAll(Days, day => day.IsPositive);
            if (positive.Length > SharedDay.FewestToScreen)
            {
                Correlation = SharedDay.RankCorrelation(positive);
                Evidence = Math.Abs(Correlation) * Math.Sqrt(positive.Length - 1);
            }
        }

        public SharedDay[] Days { get; }

        public double Correlation { get; }

        /// <summary>How many standard errors the correlation is from zero, or null if the days are too few to tell.</summary>
        public double? Evidence { get; }

        private static SharedDay Paired(Close x, Close y) => new(DateOnly.FromDayNumber(x.DayNumber), x.Price, y.Price);
    }
}
