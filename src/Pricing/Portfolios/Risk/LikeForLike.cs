namespace Pricing.Portfolios;

/// <summary>Refuses to show as profit what comes of a file that only one of two markets has.</summary>
internal static class LikeForLike
{
    /// <summary>The fault of a position that reads rates or holidays which only one of the markets has, or null.</summary>
    public static Fault? Breach(Position position, MarketState earlier, MarketState later)
    {
        var contract = position.Contract;
        var (before, after) = (new Money(position, earlier).Currency, new Money(position, later).Currency);
        if (before != after)
        {
            var rule = $"in the later one it is {after ?? "not given"}: give both days the same";
            return new("the currency in the earlier market", before ?? "not given", rule, FaultKind.NotInMarket);
        }

        var needsRates = !contract.IsMargined || contract.CountedLegs.Any(leg => leg.Spot is not null);
        if (needsRates && HasRates(earlier) != HasRates(later))
        {
            return Lacking("rates", isEarlier: HasRates(later));
        }

        var countsDays = contract.Schedule.IsStrip || contract.HasWindows || contract.PaymentLag > 0;
        if (!countsDays || HolidaysOf(earlier).Any() == HolidaysOf(later).Any())
        {
            return null;
        }

        // A list may drop the days that have passed.
        var isEarlier = HolidaysOf(later).Any();
        return isEarlier || HolidaysOf(earlier).Any(day => day >= later.AsOf) ? Lacking("holidays", isEarlier) : null;

        bool HasRates(MarketState market) => new Money(position, market).HasRates;

        IEnumerable<DateOnly> HolidaysOf(MarketState market) =>
            market.Holidays.Concat(contract.Underlyings.SelectMany(name => market.Find(name)?.Holidays ?? []));
    }

    private static Fault Lacking(string what, bool isEarlier) => new(
        isEarlier ? "the earlier market" : "the later market",
        null,
        $"has no {what}, but the other has, and the difference would be shown as profit: give both days their {what}",
        FaultKind.NotInMarket);
}
