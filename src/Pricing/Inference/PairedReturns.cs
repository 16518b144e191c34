using System.Collections.Immutable;

namespace Pricing;

/// <summary>Two assets' log returns over the same periods.</summary>
public sealed partial record PairedReturns
{
    private PairedReturns(
        ImmutableArray<double> x,
        ImmutableArray<double> y,
        ImmutableArray<DateOnly> sharedDates,
        ImmutableArray<DateOnly> nonPositiveDates,
        int leftOut)
    {
        X = x;
        Y = y;
        SharedDates = sharedDates;
        NonPositiveDates = nonPositiveDates;
        LeftOut = leftOut;
    }

    /// <summary>The first asset's returns.</summary>
    public ImmutableArray<double> X { get; }

    /// <summary>The second asset's returns.</summary>
    public ImmutableArray<double> Y { get; }

    /// <summary>The dates that both histories have.</summary>
    public ImmutableArray<DateOnly> SharedDates { get; }

    /// <summary>The shared dates on which either price is zero or negative.</summary>
    public ImmutableArray<DateOnly> NonPositiveDates { get; }

    /// <summary>How many returns were left out because they start on, end on or span one of <see cref="NonPositiveDates"/>.</summary>
    public int LeftOut { get; }

    /// <summary>
    /// What is odd in the histories, with its dates. A lone price that leaps and comes straight back is left out, with its date. A likely
    /// split, and dates that are a day out of step, are only reported. The first history is leg 1.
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
        var days = x.Dates.Zip(x.Prices)
            .Join(
                y.Dates.Zip(y.Prices),
                day => day.First,
                day => day.First,
                (left, right) => new SharedDay(left.First, left.Second, right.Second))
            .ToArray();

        var screen = new HistoryScreen(days);
        days = Array.FindAll(days, day => !screen.BadPrints.Contains(day.Date));
        List<double> returnsX = [], returnsY = [];
        int leftOut = 0, positiveRun = 0;
        for (int end = 0; end < days.Length; end++)
        {
            positiveRun = days[end].IsPositive ? positiveRun + 1 : 0;
            if (positiveRun > step)
            {
                returnsX.Add(Math.Log(days[end].X) - Math.Log(days[end - step].X));
                returnsY.Add(Math.Log(days[end].Y) - Math.Log(days[end - step].Y));
            }
            else if (end >= step)
            {
                leftOut++;
            }
        }

        return new(
            [.. returnsX],
            [.. returnsY],
            [.. days.Select(day => day.Date)],
            [.. days.Where(day => !day.IsPositive).Select(day => day.Date)],
            leftOut)
        {
            Warnings = new ValueList<Warning>([.. screen.Warnings]),
        };
    }
}
