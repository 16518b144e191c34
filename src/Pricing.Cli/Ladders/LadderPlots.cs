using OxyPlot;

namespace Pricing.Cli;

/// <summary>The figures of a ladder's page.</summary>
internal static class LadderPlots
{
    private const int CurvePoints = 161;

    /// <summary>A smile is drawn this many standard deviations out, where it is quoted so far.</summary>
    private const double Reach = 3;

    // Okabe and Ito's colours, which colour-blind readers tell apart; the dashes serve in print.
    private static readonly Pen[] MethodPens =
    [
        new("#6b7280", 1, 2), new("#e69f00", 4, 2), new("#cc79a7", 6, 2, 1, 2), new("#0072b2"),
        new("#56b4e9", 3, 3), new("#009e73", 8, 2), new("#d55e00", 2, 2), new("#000000"), new("#7c3aed", 4, 2, 1, 2),
    ];

    private static readonly Pen Curve = new("#0072b2"), Quote = new("#9aa3ad"), LookUp = new("#d55e00"), Interval = new("#d6e8f4");

    public static Figure[] Of(Ladder ladder) =>
    [
        SpreadSmile(ladder),
        Smile(ladder, ladder.Terms.X, 0),
        Smile(ladder, ladder.Terms.Y, 1),
        ByMethod(ladder, "Prices", "Present values by every method.", "present value", ladder.Price, _ => 0),
        ByMethod(
            ladder,
            $"Prices less {ladder.Main.Name}",
            "The choice of method against the doubt in the correlation.",
            "difference",
            (rung, method) => ladder.Price(rung, method) - ladder.Price(rung, ladder.Main),
            rung => ladder.Price(rung, ladder.Main) ?? 0),
        ByMethod(
            ladder,
            "Implied correlation",
            "The correlation at which the at-the-money vols give each method's price.",
            "correlation",
            ladder.ImpliedCorrelation,
            null),
    ];

    private static Figure Smile(Ladder ladder, LadderLeg leg, int index)
    {
        var smile = leg.Smile;
        var (scale, unit) = smile.IsNormal ? (1, "") : (100, "%");
        (double Strike, double Vol)[] lookUps = [.. ladder.Rungs.Select(rung => rung.Working)
            .OfType<Valuation>()
            .Where(working => working.LegVols.Count > index)
            .Select(working => (working.LookupStrikes[index], scale * working.LegVols[index]))];

        var reach = Math.Max(Reach * smile.AtmVol * Math.Sqrt(smile.Expiry), 1e-3);
        var (left, right) = smile.MinLogMoneyness < smile.MaxLogMoneyness
            ? (Math.Max(-reach, smile.MinLogMoneyness), Math.Min(reach, smile.MaxLogMoneyness))
            : (-reach, reach);
        double StrikeAt(double moneyness) => smile.IsNormal ? smile.Forward + moneyness : smile.Forward * Math.Exp(moneyness);
        double[] ends = [StrikeAt(left - 1e-9), StrikeAt(right + 1e-9), smile.Forward, .. lookUps.Select(point => point.Strike)];
        double lowest = ends.Min(), highest = ends.Max();
        var quotes = leg.Quotes.Where(quote => quote.Strike >= lowest && quote.Strike <= highest).ToList();

        var plot = new Plot("strike", smile.IsNormal ? "normal vol" : "vol (%)", leastHeight: 0.05 * scale * smile.AtmVol);
        plot.Dots(Quote.Colour, MarkerType.Circle, quotes.Count > 60 ? 3 : 4, quotes.Select(quote => (quote.Strike, scale * quote.Vol)));
        plot.Line(Curve, Enumerable.Range(0, CurvePoints).Select(i => double.Lerp(lowest, highest, i / (CurvePoints - 1.0)))
            .Select(strike => (strike, strike > 0 || smile.IsNormal ? scale * smile.VolAtStrike(strike) : (double?)null)));
        plot.Dots(LookUp.Colour, MarkerType.Diamond, 4.5, lookUps);

        var shown = leg.Quotes.Count == 0 ? "Derived from the quotes of other expiries."
            : quotes.Count < leg.Quotes.Count ? $"{quotes.Count} of {leg.Quotes.Count} quotes are in view."
            : "";
        return new(
            $"Smile of {leg.Name}",
            $"Forward {smile.Forward:G7}, at-the-money vol {scale * smile.AtmVol:F2}{unit}. {shown}",
            plot,
            [(Sign.Dot, Quote, "quotes"), (Sign.Line, Curve, "smile"), (
                Sign.Diamond, LookUp, $"look-up points ({ladder.Convention.Name})")]);
    }

    private static Figure SpreadSmile(Ladder ladder)
    {
        var marks = ladder.Correlation.Marks;
        var figure = ByMethod(
            ladder,
            "Smile of the spread",
            "The normal vol, in price units a year, at which the spread has each method's price.",
            "normal vol",
            ladder.NormalVol,
            baseline: null);
        figure.Plot.Dots(LookUp.Colour, MarkerType.Diamond, 5.5, marks);
        return marks.Count == 0 ? figure : figure with { Key = [.. figure.Key, (Sign.Diamond, LookUp, "marks")] };
    }

    /// <summary>A line for each method and, given a baseline to measure it from, the band of the interval.</summary>
    private static Figure ByMethod(
        Ladder ladder, string title, string caption, string axis, Func<Rung, Method, double?> value, Func<Rung, double>? baseline)
    {
        var plot = new Plot(ladder.Terms.Axis, axis, baseline is null ? 0.02 : 1e-3 * (ladder.Rungs.Max(rung => rung.Prices.Max()) ?? 1));
        List<(Sign, Pen, string)> key = [.. ladder.Methods.Select((method, i) => (Sign.Line, MethodPens[i], method.Name))];
        if (baseline is not null)
        {
            plot.Band(Interval.Colour, [.. ladder.Rungs.Where(rung => rung.Interval is not null)
                .Select(rung => (rung.Level, rung.Interval!.Value.Low - baseline(rung), rung.Interval.Value.High - baseline(rung)))]);
            key.Add((Sign.Band, Interval, ladder.Correlation.IntervalName.ToLowerInvariant()));
        }

        // Solid lines go first, so that a dashed one on top of them still shows.
        foreach (var (method, pen) in ladder.Methods.Zip(MethodPens).OrderBy(pair => pair.Second.Dashes.Length > 0))
        {
            plot.Line(pen, ladder.Rungs.Select(rung => (rung.Level, value(rung, method))));
        }

        return new(title, caption, plot, key);
    }
}
