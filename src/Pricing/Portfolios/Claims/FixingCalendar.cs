namespace Pricing.Portfolios;

/// <summary>The days on which a contract's averaged legs fix.</summary>
/// <param name="contract">The contract.</param>
/// <param name="market">The market.</param>
/// <param name="shared">Every leg's window, in a strip of averages.</param>
internal sealed class FixingCalendar(Contract contract, MarketState market, Window? shared = null)
{
    /// <summary>The last day on which any leg fixes, or null if there is none.</summary>
    public DateOnly? LastDay => contract.CountedLegs.SelectMany(DaysOf).Cast<DateOnly?>().Max();

    public Window? WindowOf(Leg leg) => shared ?? leg.Window;

    /// <summary>In order. A leg that is not an average has none.</summary>
    public IEnumerable<DateOnly> DaysOf(Leg leg)
    {
        var others = contract.CountedLegs.Where(other => contract.HasCommonDays && WindowOf(other) is not null);
        return others.Aggregate(OwnDays(leg), (days, other) => days.Intersect(OwnDays(other)));
    }

    private IEnumerable<DateOnly> OwnDays(Leg leg) => WindowOf(leg)?.DaysIn(market, leg) ?? [];
}
