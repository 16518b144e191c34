using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Pricing;

/// <summary>Two assets' prices on one date.</summary>
internal readonly record struct SharedDay(DateOnly Date, double X, double Y)
{
    public bool IsPositive => X > 0 && Y > 0;

    public double Price(int leg) => leg == 0 ? X : Y;
}

/// <summary>Finds what is wrong with two histories: bad prints, splits, and dates that are out of step.</summary>
internal sealed class HistoryScreen
{
    /// <summary>Fewer returns do not show what is usual.</summary>
    private const int FewestReturns = 20;

    // A move is suspect beyond this many usual deviations and this size, unless the other asset moved by this many of its own. A real
    // crash takes both, and a single stock's worst news day is seldom ten deviations.
    private const double SuspectScore = 10, SuspectSize = 0.1, SharedScore = 4;

    /// <summary>The smallest usual split, three for two, moves a log price by 0.41.</summary>
    private const double SplitSize = 0.3;

    /// <summary>Prints are bad if the price is back within this many days, to within this share of its move.</summary>
    private const int LongestRun = 3;
    private const double Reverted = 0.35;

    /// <summary>A normal variable's standard deviation, over the median of its size.</summary>
    private const double PerMedian = 1.4826;

    private const int MostDatesNamed = 5;

    private readonly List<SharedDay> days;
    private readonly double[] deviations;

    public HistoryScreen(SharedDay[] shared)
    {
        days = [.. shared.Where(day => day.IsPositive)];
        deviations = [.. Enumerable.Range(0, 2).Select(leg => PerMedian * Returns(leg).Where(move => move != 0).Select(Math.Abs).Median())];
        for (var leg = 0; leg < 2 && days.Count > FewestReturns; leg++)
        {
            RemoveBadPrints(leg);
        }

        for (var leg = 0; leg < 2 && days.Count > FewestReturns; leg++)
        {
            FindSplits(leg);
            FindLead(leg);
        }
    }

    /// <summary>The dates to leave out.</summary>
    public HashSet<DateOnly> BadPrints { get; } = [];

    public List<Warning> Warnings { get; } = [];

    private double Move(int leg, int from, int to) => Math.Log(days[to].Price(leg)) - Math.Log(days[from].Price(leg));

    private double[] Returns(int leg) => [.. Enumerable.Range(1, Math.Max(days.Count - 1, 0)).Select(day => Move(leg, day - 1, day))];

    private bool IsSuspect(int leg, int day) =>
        Math.Abs(Move(leg, day - 1, day)) > Math.Max(SuspectScore * deviations[leg], SuspectSize)
        && !(Math.Abs(Move(1 - leg, day - 1, day)) > SharedScore * deviations[1 - leg]);

    private void RemoveBadPrints(int leg)
    {
        List<SharedDay> bad = [];
        for (var day = 1; day < days.Count; day++)
        {
            var run = IsSuspect(leg, day) ? RunFrom(leg, day) : 0;
            bad.AddRange(days.GetRange(day, run));
            day += run;
        }

        BadPrints.UnionWith(bad.Select(day => day.Date));
        days.RemoveAll(day => BadPrints.Contains(day.Date));
        Warn(leg, bad.Select(day => Invariant($"{day.Price(leg)} on {Moment.Iso(day.Date)}")), found =>
            $"price leaps and comes straight back, so it is left out as a bad print: {found}");
    }

    /// <summary>How many days pass before the price is back, or 0 if it stays away.</summary>
    private int RunFrom(int leg, int day) => Enumerable.Range(1, Math.Min(LongestRun, days.Count - 1 - day))
        .FirstOrDefault(run => Math.Abs(Move(leg, day - 1, day + run)) < Reverted * Math.Abs(Move(leg, day - 1, day)));

    private void FindSplits(int leg) => Warn(
        leg,
        from day in Enumerable.Range(1, days.Count - 1)
        where IsSuspect(leg, day) && Math.Abs(Move(leg, day - 1, day)) > SplitSize
        select Invariant($"from {days[day - 1].Price(leg)} to {days[day].Price(leg)} on {Moment.Iso(days[day].Date)}"),
        found => $"price jumps {found}. If that is a split or a slip, adjust the history, since it rules the estimate");

    /// <summary>Ranks are used, so that one large move cannot make a lead.</summary>
    private void FindLead(int leg)
    {
        const double StandardErrors = 3;
        var (own, other) = (Returns(leg), Returns(1 - leg));
        var sameDay = MathNet.Numerics.Statistics.Correlation.Spearman(own, other);
        var nextDay = MathNet.Numerics.Statistics.Correlation.Spearman(own[..^1], other[1..]);
        if (Math.Abs(nextDay) > Math.Abs(sameDay) + StandardErrors / Math.Sqrt(own.Length))
        {
            Warnings.Add(Warning.OnLeg(
                WarningKind.DoubtfulData,
                leg,
                $"dates seem a day early, from {Moment.Iso(days[0].Date)} on, as in another time zone: "
                    + Invariant($"its returns match the other's next ones ({nextDay:0.00}) better than the same day's ({sameDay:0.00})")));
        }
    }

    private void Warn(int leg, IEnumerable<string> findings, Func<string, string> text)
    {
        if (Wording.Some(findings, MostDatesNamed) is { Length: > 0 } found)
        {
            Warnings.Add(Warning.OnLeg(WarningKind.DoubtfulData, leg, text(found)));
        }
    }
}
