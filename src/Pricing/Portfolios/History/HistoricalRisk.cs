namespace Pricing.Portfolios;

/// <summary>Revalues a book on each past day's moves, and reads its value at risk from the profits.</summary>
internal sealed class HistoricalRisk
{
    private readonly Revaluation book;
    private readonly PastScenarios past;
    private readonly ValueList<DateOnly> dates;
    private readonly double confidence;

    /// <exception cref="ArgumentException">The history cannot give this book a value at risk.</exception>
    public HistoricalRisk(PortfolioValue value, CurveHistory history, double confidence, PriceMoves moves)
    {
        RequireNames(value);
        this.confidence = confidence;
        book = value.Revaluation();
        past = new(history, book.Names, value.Market.State, moves);
        dates = new(past.Dates);

        // Too few days are refused before the slow work.
        ValueAtRisk.TailOf(dates.Count, confidence);
    }

    public ValueList<ValueAtRisk> ByCurrency(IEnumerable<string>? groups, Job job) =>
        book.Run(past.Scenarios, groups, job).GroupBy(sums => sums.Currency).Select(same => OfWhole([.. same])).ToValueList();

    /// <summary>A leg without an asset has no history, and would seem to have no risk.</summary>
    private static void RequireNames(PortfolioValue value)
    {
        if (value.Errors == value.Positions.Count)
        {
            throw Require.Refused("the book", "has no position with a value, and so no value at risk");
        }

        foreach (var (place, each) in value.Positions.Index())
        {
            if (each.Fault is null && each.Position.Contract.Underlyings.Contains(null))
            {
                var name = each.Position.Id ?? FormattableString.Invariant($"{place + 1}");
                throw Require.Refused($"position {name}", "must name the asset of each leg, to find its moves in the history");
            }
        }
    }

    private ValueAtRisk OfWhole(GroupOutcomes[] groups)
    {
        var whole = Of(groups);
        var parts = groups.Where(group => group.Group is not null).Select(group => Of([group]) with { Group = group.Group });
        return WithContribution(whole) with { Groups = parts.Select(WithContribution).ToValueList() };

        ValueAtRisk WithContribution(ValueAtRisk part) => part with { Contribution = part.MeanLossOn(whole.Worst) };
    }

    private ValueAtRisk Of(GroupOutcomes[] groups)
    {
        var days = Enumerable.Range(0, dates.Count);
        var failures = from day in days
                       from failed in groups.SelectMany(sums => sums.FailuresIn(day))
                       let fault = failed.Fault!.Within(OnMoveOf(day))
                       select new PositionValue(failed.Position, fault, price: null) { Currency = failed.Currency };
        var warnings = from day in days
                       from warning in groups.SelectMany(sums => sums.WarningsIn(day))
                       select warning.WithRemark(OnMoveOf(day));
        return new(confidence, dates, days.Select(day => groups.Sum(sums => sums.Profits[day])).ToValueList())
        {
            Currency = groups[0].Currency,
            Failures = failures.DistinctBy(failed => (object)failed.Position, ReferenceEqualityComparer.Instance).ToValueList(),
            Warnings = past.Warnings.Concat(warnings.DistinctBy(warning => warning.Kind)).ToValueList(),
        };
    }

    private string OnMoveOf(int day) => $"after the moves of {Moment.Iso(dates[day])}";
}
