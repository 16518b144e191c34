using OxyPlot;

namespace Pricing.Cli;

/// <summary>A book's value at risk as one HTML page: its figures, the histogram of its profits, and its worst days.</summary>
internal static class RiskPage
{
    private const int WorstDaysListed = 10, MostBars = 41, Digits = 5;

    private static readonly Pen Body = new("#56b4e9"), Tail = new("#d55e00"), Limit = new("#000000", 4, 2);

    /// <param name="title">The book's name.</param>
    /// <param name="facts">The run's terms, by name.</param>
    /// <param name="book">The book.</param>
    /// <param name="risks">One for each currency.</param>
    public static string Render(string title, (string Name, string Text)[] facts, GroupedBook book, IReadOnlyList<ValueAtRisk> risks)
    {
        var errors = risks.Select(risk => book.Whole.ErrorOf(risk.ExpectedShortfall, risk.Failures)).OfType<string>().Distinct().ToArray();
        string[] warnings = [.. book.Whole.WarningsWith(risks.SelectMany(risk => risk.Warnings)).Distinct()];

        // Figures that lack a row would be taken for the whole book's.
        var body = errors is [] ? string.Concat(risks.Select((risk, i) => Section(risk, book, $"risk{i}-"))) : Page.List("Errors", errors);
        return Page.Render($"Value at risk of {title}", facts, body + Page.List("Warnings", warnings));
    }

    private static string Section(ValueAtRisk risk, GroupedBook book, string name)
    {
        var format = PageColumn.FormatFor(risk.Profits.Max(Math.Abs), Digits, kind: 'N');
        var groups = book.GroupColumns.Count == 0 ? [] : risk.Groups;
        ValueAtRisk[] all = [risk, .. groups];
        PageColumn Figure(string heading, Func<ValueAtRisk, double> value) =>
            new("", heading, Array.ConvertAll(all, part => PageColumn.Number(value(part), format)));
        PageColumn[] figures =
        [
            new("", string.Join(", ", book.GroupColumns), Array.ConvertAll(all, NameOf)),
            Figure("value at risk", part => part.Loss) with { IsMain = true },
            Figure("expected shortfall", part => part.ExpectedShortfall),
            .. groups.Count > 0 ? [Figure("contribution", part => part.Contribution)] : Array.Empty<PageColumn>(),
            new("", "worst day", Array.ConvertAll(all, part => Dates.Iso(part.WorstDates[0]))),
        ];

        int[] worst = [.. Enumerable.Range(0, risk.Dates.Count).OrderBy(day => risk.Profits[day]).Take(WorstDaysListed)];
        PageColumn[] days =
        [
            new("", "day", Array.ConvertAll(worst, day => Dates.Iso(risk.Dates[day]))),
            .. all.Select(part => new PageColumn(
                "Profit", NameOf(part), Array.ConvertAll(worst, day => PageColumn.Number(part.Profits[day], format)), part == risk)),
        ];
        return $"""
            <h2>{Page.Text(risk.Currency is null ? "Losses" : $"Losses in {risk.Currency}")}</h2>
            {PageTable.Render("Losses", figures)}
            <p>The tail is the worst {risk.WorstDates.Count} of {risk.Dates.Count} days. The value at risk is its least loss,
            and the expected shortfall its mean loss. A group's contribution is its mean loss on the whole book's tail.</p>
            {Page.Figures([Histogram(risk), ByDay(risk)], name)}
            <h2>The worst days</h2>
            {PageTable.Render("The worst days", days)}
            """;

        static string NameOf(ValueAtRisk part) => part.Group?.Replace("\0", ", ", StringComparison.Ordinal) ?? "whole book";
    }

    /// <summary>One bar ends at the value at risk, so that no bar is partly in the tail.</summary>
    private static Figure Histogram(ValueAtRisk risk)
    {
        var range = risk.Profits.Max() - risk.Profits.Min();
        var width = range > 0 ? range / MostBars : 1;
        var counts = risk.Profits.CountBy(profit => Math.Ceiling((profit + risk.Loss) / width)).ToList();
        var plot = new Plot("profit", "days", leastHeight: 1);
        plot.Bars(Tail.Colour, counts.Where(bar => bar.Key <= 0).Select(Bar));
        plot.Bars(Body.Colour, counts.Where(bar => bar.Key > 0).Select(Bar));

        // A bar of one day is too low to see.
        plot.Dots(Tail.Colour, MarkerType.Diamond, 4.5, risk.Profits.Where(profit => profit <= -risk.Loss).Select(profit => (profit, 0.0)));
        plot.Line(Limit, [(-risk.Loss, 0), (-risk.Loss, counts.Max(bar => bar.Value))]);
        plot.LabelHorizontal(Short);
        return new(
            "Histogram of profits",
            "How often each profit came from a past day's moves, applied to today's book.",
            plot,
            [(Sign.Band, Tail, "the tail"), (Sign.Band, Body, "other days"), (Sign.Line, Limit, "value at risk")]);

        (double, double, double) Bar(KeyValuePair<double, int> bar) =>
            ((bar.Key - 1) * width - risk.Loss, bar.Key * width - risk.Loss, bar.Value);
    }

    private static Figure ByDay(ValueAtRisk risk)
    {
        var days =
            risk.Dates.Zip(risk.Profits, (date, profit) => ((double)date.DayNumber, profit)).ToLookup(day => day.profit <= -risk.Loss);
        var plot = new Plot("day", "profit", leastHeight: 0);
        plot.Dots(Body.Colour, MarkerType.Circle, 2, days[false]);
        plot.Dots(Tail.Colour, MarkerType.Diamond, 4.5, days[true]);
        var daysBetweenLabels = Math.Ceiling((risk.Dates[^1].DayNumber - risk.Dates[0].DayNumber + 1) / 3.0);
        plot.LabelHorizontal(day => Dates.Iso(DateOnly.FromDayNumber((int)day)), daysBetweenLabels);
        plot.LabelVertical(Short);
        return new("Profit by day", "When the large moves came.", plot, [(Sign.Diamond, Tail, "the tail"), (Sign.Dot, Body, "other days")]);
    }

    private static string Short(double amount) => Math.Abs(amount) switch
    {
        >= 1e6 => $"{amount / 1e6:G4}m",
        >= 1e3 => $"{amount / 1e3:G4}k",
        _ => $"{Math.Round(amount, 9) + 0.0:G4}",
    };
}
