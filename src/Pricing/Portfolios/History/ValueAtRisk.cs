using static System.FormattableString;

namespace Pricing;

/// <summary>
/// What a book in one currency, or a group within it, would lose if a past day's moves came again today. Losses are positive.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ValueAtRisk
{
    internal ValueAtRisk(double confidence, ValueList<DateOnly> dates, ValueList<double> profits)
    {
        Require.Length(profits.Count, dates.Count, nameof(profits));
        Confidence = confidence;
        Dates = dates;
        Profits = profits;
        Worst = Enumerable.Range(0, dates.Count).OrderBy(day => profits[day]).Take(TailOf(dates.Count, confidence)).ToValueList();
    }

    /// <summary>The group, or null for the whole book.</summary>
    public string? Group { get; internal init; }

    /// <summary>The currency, if the positions have one.</summary>
    public string? Currency { get; internal init; }

    /// <summary>Such as 0.99. Of n days, the worst k = ⌈n·(1 − confidence)⌉ are the tail.</summary>
    public double Confidence { get; }

    /// <summary>The value at risk: the least loss in the tail.</summary>
    public double Loss => -Profits[Worst[^1]];

    /// <summary>The mean loss in the tail.</summary>
    public double ExpectedShortfall => MeanLossOn(Worst);

    /// <summary>Its mean loss on the days of the whole book's tail. The groups' add up to the book's expected shortfall.</summary>
    public double Contribution { get; internal init; }

    /// <summary>The days of the tail, from the worst.</summary>
    public IReadOnlyList<DateOnly> WorstDates => Worst.Select(day => Dates[day]).ToValueList();

    /// <summary>The day on which each move ended, in order.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The profit from each day's move.</summary>
    public IReadOnlyList<double> Profits { get; }

    /// <summary>The figures of each group, if the positions were given any.</summary>
    public IReadOnlyList<ValueAtRisk> Groups { get; internal init; } = ValueList<ValueAtRisk>.Empty;

    /// <summary>
    /// The positions that some day leaves without a value, with the first such day's fault. Those days' profits lack them.
    /// </summary>
    public IReadOnlyList<PositionValue> Failures { get; internal init; } = ValueList<PositionValue>.Empty;

    /// <summary>What was odd in the history, and the first warning of each kind that a day gives to a position.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = ValueList<Warning>.Empty;

    /// <summary>The places of the tail's days.</summary>
    internal ValueList<int> Worst { get; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Record(
        "ValueAtRisk", ("Group", Group), ("Currency", Currency), ("Confidence", Confidence), ("Loss", Loss),
        ("ExpectedShortfall", ExpectedShortfall), ("Contribution", Contribution), ("Days", Dates.Count));

    /// <summary>How many of some days are the tail. It counts in decimals, since 100 × (1 − 0.99) is above 1 in binary.</summary>
    /// <exception cref="ArgumentException">
    /// The confidence is out of range, or the days are too few to have a whole one beyond it.
    /// </exception>
    internal static int TailOf(int days, double confidence)
    {
        const double Least = 0.5, Most = 0.99999;
        var share = 1 - (decimal)Require.Within(confidence, Least, Most);
        if (days * share < 1)
        {
            var rule = Invariant($"has too few days: it gives {Wording.Counted(days, "move")} of all the book's assets, ")
                + Invariant($"but a confidence of {confidence} needs at least {Math.Ceiling(1 / share)}");
            throw Require.Refused("the history", rule);
        }

        return (int)Math.Ceiling(days * share);
    }

    internal double MeanLossOn(ValueList<int> days) => -days.Average(day => Profits[day]);
}
