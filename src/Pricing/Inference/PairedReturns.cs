using System.Collections.Immutable;
using Pricing.Inference;

namespace Pricing;

/// <summary>Two assets' log returns over the same periods.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PairedReturns
{
    private readonly ValueList<double> x, y;
    private readonly ValueList<DateOnly> sharedDates, nonPositiveDates;

    private PairedReturns(double[] x, double[] y, DateOnly[] sharedDates, DateOnly[] nonPositiveDates, int leftOut)
    {
        this.x = new(x);
        this.y = new(y);
        this.sharedDates = new(sharedDates);
        this.nonPositiveDates = new(nonPositiveDates);
        LeftOut = leftOut;
    }

    /// <summary>The first asset's returns.</summary>
    public ImmutableArray<double> X => x.Immutable;

    /// <summary>The second asset's returns.</summary>
    public ImmutableArray<double> Y => y.Immutable;

    /// <summary>The dates that both histories have.</summary>
    public ImmutableArray<DateOnly> SharedDates => sharedDates.Immutable;

    /// <summary>The shared dates on which either price is zero or negative.</summary>
    public ImmutableArray<DateOnly> NonPositiveDates => nonPositiveDates.Immutable;

    /// <summary>How many returns were left out because they start on, end on or span one of <see cref="NonPositiveDates"/>.</summary>
    public int LeftOut { get; }

    /// <summary>
    /// What was odd in the histories, and what was done about it. Dates that are out of step are moved. Bad prints are left out, as are
    /// returns across a split or a price that is not positive. The first history is leg 1.
    /// </summary>
    public IReadOnlyList<Warning> Warnings { get; private init; } = ValueList<Warning>.Empty;

    /// <summary>Aligns two histories on their shared dates, and takes the return that ends on each.</summary>
    /// <param name="x">The first asset's prices.</param>
    /// <param name="y">The second asset's prices.</param>
    /// <param name="step">
    /// The length of a return, in shared dates: 5 is about a week. Returns then overlap, so that no choice of weekday sways the estimate.
    /// </param>
    public static PairedReturns FromHistories(PriceHistory x, PriceHistory y, int step = 1)
    {
        Require.Positive(step);
        var screen = new HistoryScreen(x, y);
        var days = screen.Days;
        List<double> returnsX = [], returnsY = [];
        int leftOut = 0, positiveRun = 0, sinceSplit = 0;
        for (int end = 0; end < days.Length; end++)
        {
            positiveRun = days[end].IsPositive ? positiveRun + 1 : 0;
            sinceSplit = screen.Splits.Contains(days[end].Date) ? 1 : sinceSplit + 1;
            if (positiveRun > step && sinceSplit > step)
            {
                returnsX.Add(days[end].ReturnSince(days[end - step], 0));
                returnsY.Add(days[end].ReturnSince(days[end - step], 1));
            }
            else if (positiveRun <= step && end >= step)
            {
                leftOut++;
            }
        }

        DateOnly[] nonPositive = [.. days.Where(day => !day.IsPositive).Select(day => day.Date)];
        if (leftOut > 0)
        {
            var dates = Wording.Some(nonPositive.Select(date => Moment.Iso(date)), HistoryScreen.MostDatesNamed);
            screen.Warnings.Add(
                new(WarningKind.DoubtfulData, $"left out {Wording.Counted(leftOut, "return")} across a non-positive price, on {dates}"));
        }

        return new([.. returnsX], [.. returnsY], [.. days.Select(day => day.Date)], nonPositive, leftOut)
        {
            Warnings = new ValueList<Warning>([.. screen.Warnings]),
        };
    }

    /// <inheritdoc/>
    public override string ToString() => Wording.Record("PairedReturns", ("X", x), ("Y", y), ("LeftOut", LeftOut), ("Warnings", Warnings));
}
