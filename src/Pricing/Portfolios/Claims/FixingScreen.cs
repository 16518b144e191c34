using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>
/// Refuses a fixing that is in other units than the forwards, or a zero that stands for a missing price. Power really does spike and
/// fix at zero, so a fixing is doubted only where the days around it are steady, or it is off by just the factor of cents.
/// </summary>
internal static class FixingScreen
{
    /// <summary>Just below the least usual change of units: the 7.45 barrels in a tonne of gasoil.</summary>
    private const double OtherUnits = 6;

    private const double Cents = 100;

    /// <summary>Prices within this factor of each other are steady.</summary>
    private const double Steady = 1.25;

    /// <summary>One steady price is within this factor of the next day's.</summary>
    private const double DailyMove = 1.05;

    /// <summary>The fixings within this many days of one are its neighbours.</summary>
    private const int DaysAround = 5;

    /// <summary>An older fixing may be far from today's forwards, and yet be right.</summary>
    private const int RecentDays = 45;

    /// <summary>The fixing of a day, once it has passed the screen.</summary>
    /// <param name="name">What it is the price of.</param>
    /// <param name="series">Its fixings, which have that day.</param>
    /// <param name="day">The day.</param>
    /// <param name="forwards">The leg's prices today.</param>
    /// <param name="today">The market's day.</param>
    public static double Checked(
        Underlying name, IReadOnlyDictionary<DateOnly, double> series, DateOnly day, IEnumerable<double> forwards, DateOnly today)
    {
        var price = series[day];
        if (forwards.Any(forward => IsNear(price, forward, OtherUnits)))
        {
            return price;
        }

        double[] around = [.. Neighbours(series, day)];
        var rule = Stray(price, around) ?? InOtherUnits([price, .. around], [.. forwards], today.DayNumber - day.DayNumber <= RecentDays);
        return rule is null ? price : throw Require.Broken($"the fixing of {name} on {Moment.Iso(day)}", price, rule);
    }

    /// <summary>Nearest first, and without zeros.</summary>
    private static IEnumerable<double> Neighbours(IReadOnlyDictionary<DateOnly, double> series, DateOnly day) => series
        .Select(fixing => (Distance: Math.Abs(fixing.Key.DayNumber - day.DayNumber), Price: fixing.Value))
        .Where(fixing => fixing is { Distance: > 0 and <= DaysAround, Price: not 0 })
        .Order()
        .Select(fixing => fixing.Price);

    private static string? Stray(double price, double[] around)
    {
        if (around.Length < 2 || !AreSteady(around))
        {
            return null;
        }

        var others = Invariant($"the days around it are steady near {around[0]:G6}");
        if (price == 0)
        {
            return $"{others}: give the missing price, or 0.000001 if it did fix at zero";
        }

        return IsInCents(price, around[0], DailyMove) ? $"{others}: give it in the same units" : null;
    }

    private static string? InOtherUnits(double[] fixings, double[] forwards, bool isRecent)
    {
        if (forwards.Length == 0 || forwards.Min() <= 0)
        {
            return null;
        }

        var areInCents = fixings.All(fixing => forwards.Any(forward => IsInCents(fixing, forward, Steady)));
        var areSteadilyApart = isRecent && fixings.Length > 2 && AreSteady(fixings);
        return areInCents || areSteadilyApart
            ? Invariant($"the forward is {forwards[0]:G6}: give the fixings in the units of the forwards")
            : null;
    }

    private static bool AreSteady(double[] prices) => prices.Min() > 0 && IsNear(prices.Max(), prices.Min(), Steady);

    private static bool IsInCents(double price, double other, double factor) =>
        IsNear(price, other * Cents, factor) || IsNear(price * Cents, other, factor);

    private static bool IsNear(double price, double other, double factor) =>
        price / other is var ratio && ratio <= factor && ratio * factor >= 1;
}
