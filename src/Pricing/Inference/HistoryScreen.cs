using static System.FormattableString;

namespace Pricing.Inference;

/// <summary>Makes two histories fit to take returns from, and says what that took.</summary>
internal sealed class HistoryScreen
{
    public const int MostDatesNamed = 5;

    private static readonly int[] Legs = [0, 1];

    public HistoryScreen(PriceHistory x, PriceHistory y)
    {
        Days = DateAlignment.Align(x, y, Warnings);
        if (Positive.Length > SharedDay.FewestToScreen)
        {
            Array.ForEach(Legs, RemoveBadPrints);
            Array.ForEach(Legs, FindSplits);
        }
    }

    /// <summary>The shared days, in step and without bad prints.</summary>
    public SharedDay[] Days { get; private set; }

    /// <summary>The first date after each split. No return may reach back from it.</summary>
    public HashSet<DateOnly> Splits { get; } = [];

    public List<Warning> Warnings { get; } = [];

    private SharedDay[] Positive => Array.FindAll(Days, day => day.IsPositive);

    private void RemoveBadPrints(int leg)
    {
        var days = Positive;
        var leaps = new Leaps(days, leg);
        HashSet<SharedDay> bad = [];
        foreach (var leap in leaps.All.Where(leap => !bad.Contains(days[leap])))
        {
            bad.UnionWith(days.Skip(leap + 1).Take(leaps.BadPrintsAfter(leap)));
        }

        Days = Array.FindAll(Days, day => !bad.Contains(day));
        Warn(leg, days.Where(bad.Contains).Select(day => Invariant($"{day.Price(leg)} on {Moment.Iso(day.Date)}")), found =>
            $"price leaps and comes straight back, so it is left out as a bad print: {found}");
    }

    private void FindSplits(int leg)
    {
        var days = Positive;
        var leaps = new Leaps(days, leg);
        int[] splits = [.. leaps.All.Where(leaps.IsSplit)];
        Splits.UnionWith(splits.Select(leap => days[leap + 1].Date));
        Warn(leg, splits.Select(Described), found => $"price jumps {found}, as at a split, so returns across that are left out");
        Warn(leg, leaps.All.Except(splits).Where(leap => !leaps.IsShared(leap)).Select(Described), found =>
            $"price moves {found}, which fits neither a split nor a bad print, so it is kept. If it is not real, correct the history");

        string Described(int leap) =>
            Invariant($"from {days[leap].Price(leg)} to {days[leap + 1].Price(leg)} on {Moment.Iso(days[leap + 1].Date)}");
    }

    private void Warn(int leg, IEnumerable<string> findings, Func<string, string> text)
    {
        if (Wording.Some(findings, MostDatesNamed) is { Length: > 0 } found)
        {
            Warnings.Add(Warning.OnLeg(WarningKind.DoubtfulData, leg, text(found)));
        }
    }
}
