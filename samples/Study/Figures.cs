using OxyPlot;
using OxyPlot.Series;
using static System.FormattableString;

namespace Study;

/// <summary>The paper's three figures.</summary>
internal static class Figures
{
    private const string ForwardAxis = "Forward of Y (that of X is 100)";
    private const string WithinBounds = "within_bounds";

    private static readonly Dictionary<string, Pen> Pens = new()
    {
        ["atm"] = new("a = 0", "#E69F00", 4, 2),
        ["lookup"] = new("a = 1", "#CC79A7", 5, 1.5, 1, 1.5),
        ["optimal"] = new("a*", "#0072B2"),
        ["bounded"] = new("bounded a*", "#009E73", 1.5, 1.5),
        [WithinBounds] = new("a*, only cases within bounds", "#56B4E9"),
        [Measures.AtmError] = new("at-the-money error", "#000000"),
    };

    private static readonly Pen SmileX = new("smile of X", "#000000"), SmileY = new("smile of Y", "#D55E00", 1.5, 1.5);
    private static readonly Pen Simulated = new("simulated, with 2 standard errors", "#555555") { IsBlock = true };

    public static string TestCases(TestCase[] cases, Estimate[][]? simulated)
    {
        var smiles = Array.ConvertAll(cases, test => Sheet.Panel(
            Invariant($"Case {test.Number}: smiles (Y's vol correlation is {test.Model.Legs[1].VolCorrelation})"),
            "Strike (both forwards are 100)",
            "Implied vol (%)",
            SmileX.Through(TestCase.ForwardsY, strike => 100 * test.X.VolAtStrike(strike)),
            SmileY.Through(TestCase.ForwardsY, strike => 100 * test.Y.VolAtStrike(strike))));
        var correlations = Row(
            "implied correlation (the true one is 0.5)",
            "Implied correlation",
            (test, convention, forwardY) => test.ImpliedCorrelation(convention, forwardY));
        var ratios = Row(
            "price ratio", "Margrabe / exact", (test, convention, forwardY) => test.Price(convention, forwardY) / test.Exact(forwardY));
        var differences = Row(
            "price difference",
            "Margrabe - exact",
            (test, convention, forwardY) => test.Price(convention, forwardY) - test.Exact(forwardY));
        foreach (var (test, estimates, panel) in cases.Zip(simulated ?? [], differences))
        {
            var points = new ScatterErrorSeries
            {
                MarkerFill = Simulated.Color,
                MarkerSize = 2,
                ErrorBarColor = Simulated.Color,
                ErrorBarStopWidth = 1
            };
            points.Points.AddRange(TestCase.ForwardsY.Zip(estimates, (forwardY, estimate) =>
                new ScatterErrorPoint(forwardY, estimate.Price - test.Exact(forwardY), 0, 2 * estimate.StandardError)));
            panel.Series.Add(points);
        }

        Pen[] key =
        [
            SmileX, SmileY, .. TestCase.Conventions.Select(convention => Pens[convention]), .. simulated is null ? [] : new[] { Simulated },
        ];
        return Sheet.Draw("The two test cases: Heston, expiry 0.05 years", key, rowHeight: 250, smiles, correlations, ratios, differences);

        PlotModel[] Row(string title, string axis, Func<TestCase, string, double, double> value) =>
            Array.ConvertAll(cases, test => Sheet.Panel(
            Invariant($"Case {test.Number}: {title}"),
            ForwardAxis,
            axis,
            TestCase.Conventions.Select(
                convention => Pens[convention].Through(TestCase.ForwardsY, forwardY => value(test, convention, forwardY)))));
    }

    public static string MapeByExpiry(Outcome[] grid)
    {
        const double BarWidth = 0.14;
        var panel = Sheet.Panel("", "Expiry (years)", "Mean absolute error (% of price)", Pens.Keys.Select(Bars));
        var across = panel.Axes[0];
        var up = panel.Axes[1];
        across.MajorStep = 1;
        across.LabelFormatter = position => Invariant($"{Grid.Expiries[(int)Math.Round(position)]}");
        (up.Minimum, up.MaximumPadding) = (0, 0.1);
        return Sheet.Draw(
            "Error over the whole grid, by expiry", Pens.Values.Select(pen => pen with { IsBlock = true }), rowHeight: 360, [panel]);

        Series Bars(string column, int place)
        {
            var bars = new RectangleBarSeries { FillColor = Pens[column].Color, StrokeColor = OxyColors.White, LabelFormatString = null };
            foreach (var (position, expiry) in Grid.Expiries.Index())
            {
                var outcomes = grid.Where(outcome => outcome.Expiry == expiry && (column != WithinBounds || outcome.IsWithinBounds));
                var left = position + ((place - (Pens.Count / 2.0)) * BarWidth);
                bars.Items.Add(
                    new(left, 0, left + BarWidth, 100 * Measures.Of(outcomes, "MAPE", column == WithinBounds ? "optimal" : column)));
            }

            return bars;
        }
    }

    public static string ErrorsByMoneyness(Outcome[] grid)
    {
        string[] conventions = [.. TestCase.Conventions, "bounded"];
        var byForward = grid.Where(outcome => outcome.Expiry == 0.1).ToLookup(outcome => outcome.ForwardY);
        return Sheet.Draw(
            "Margrabe's error under each strike convention: Heston, expiry 0.1 years",
            conventions.Select(convention => Pens[convention]),
            rowHeight: 260,
            [Panel("MAE", "Mean absolute error"), Panel("MAPE", "Mean absolute percentage error", scale: 100)],
            [Panel("RMSE", "Root mean squared error"), Panel("MaxAE", "Largest error, averaged over correlations")]);

        PlotModel Panel(string measure, string title, double scale = 1)
        {
            var panel = Sheet.Panel(title, ForwardAxis, scale == 1 ? measure : $"{measure} (%)", conventions.Select(convention =>
                Pens[convention].Through(
                    byForward.Select(group => group.Key).Order(),
                    forwardY => scale * Measures.Of(byForward[forwardY], measure, convention))));
            panel.Axes[1].Minimum = 0;
            return panel;
        }
    }
}
