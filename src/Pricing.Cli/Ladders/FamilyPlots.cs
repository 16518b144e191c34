using OxyPlot;

namespace Pricing.Cli;

/// <summary>The figures of a spread's family: the spreads on the same assets whose contracts are as many months apart.</summary>
internal static class FamilyPlots
{
    private const int MonthsPerYear = 12, MostMonthsLabelled = 4;

    private static readonly Pen Marked = new("#d55e00"), Borrowed = new("#0072b2", 3, 2), Level = new("#9aa3ad"), Own = new("#000000");

    /// <summary>None, unless the family has another month to show.</summary>
    public static Figure[] Of(IReadOnlyList<SpreadSmile> family, Underlying first) =>
        family.Count < 2 ? [] : [Levels(family), Smiles(family, first)];

    private static Figure Levels(IReadOnlyList<SpreadSmile> family)
    {
        var plot = new Plot("first contract", "normal vol", leastHeight: 0.1 * family.Max(AtTheMoney));
        plot.Line(Level, family.Select(smile => (MonthOf(smile), (double?)AtTheMoney(smile))));
        plot.Dots(Marked.Colour, MarkerType.Diamond, 5.5, PointsOf(isMarked: true));
        plot.Dots(Borrowed.Colour, MarkerType.Circle, 4, PointsOf(isMarked: false));
        plot.LabelHorizontal(NameOf, Math.Ceiling((MonthOf(family[^1]) - MonthOf(family[0])) / MostMonthsLabelled));
        return new(
            "The family by month",
            "Each month's normal vol at the money. A month without marks borrows from those around it.",
            plot,
            [(Sign.Diamond, Marked, "marked"), (Sign.Dot, Borrowed, "borrowed")]);

        IEnumerable<(double, double)> PointsOf(bool isMarked) =>
            family.Where(smile => smile.IsMarked == isMarked).Select(smile => (MonthOf(smile), AtTheMoney(smile)));
    }

    private static Figure Smiles(IReadOnlyList<SpreadSmile> family, Underlying first)
    {
        var plot = new Plot("standard deviations from the money", "normal vol", leastHeight: 0.1 * family.Max(AtTheMoney));
        foreach (var smile in family)
        {
            plot.Line(smile.IsMarked ? Marked : Borrowed, smile.Scores.Zip(smile.NormalVols, (score, vol) => (score, (double?)vol)));
            plot.Dots(Own.Colour, MarkerType.Circle, 3.5, smile.First == first ? smile.Scores.Zip(smile.NormalVols) : []);
        }

        return new(
            "The family's smiles",
            "A line for each month.",
            plot,
            [(Sign.Line, Marked, "marked"), (Sign.Line, Borrowed, "borrowed"), (Sign.Dot, Own, "this ladder's month")]);
    }

    private static double AtTheMoney(SpreadSmile smile) => smile.NormalVols[smile.NormalVols.Count / 2];

    private static double MonthOf(SpreadSmile smile) =>
        MonthsPerYear * smile.First.Contract!.Value.Year + smile.First.Contract.Value.Month - 1;

    private static string NameOf(double month) => $"{(int)month / MonthsPerYear}-{(int)month % MonthsPerYear + 1:00}";
}
