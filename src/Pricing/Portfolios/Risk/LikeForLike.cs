namespace Pricing.Portfolios;

/// <summary>Refuses to show as profit what comes of a file that only one of two markets has.</summary>
internal static class LikeForLike
{
    /// <summary>The fault of a position that reads rates or holidays which only one of the markets has, or null.</summary>
    public static Fault? Breach(Position position, MarketState earlier, MarketState later)
    {
        var contract = position.Contract;
        if (position.Rate is null && HasRates(earlier) != HasRates(later))
        {
            return Lacking("rates", isEarlier: HasRates(later));
        }

        var countsDays = contract.Schedule.IsStrip || contract.HasWindows;
        if (!countsDays || HolidaysOf(earlier).Any() == HolidaysOf(later).Any())
        {
            return null;
        }

        // A list may drop the days that have passed.
        var isEarlier = HolidaysOf(later).Any();
        return isEarlier || HolidaysOf(earlier).Any(day => day >= later.AsOf) ? Lacking("holidays", isEarlier) : null;

        bool HasRates(MarketState market) => market.Rates is not null || AssetsIn(market).Any(asset => asset.Rates is not null);

        IEnumerable<DateOnly> HolidaysOf(MarketState market) =>
            market.Holidays.Concat(AssetsIn(market).SelectMany(asset => asset.Holidays));

        IEnumerable<AssetData> AssetsIn(MarketState market) =>
            contract.CountedLegs.Select(leg => market.Find(leg.Underlying)).OfType<AssetData>();
    }

    private static Fault Lacking(string what, bool isEarlier) => new(
        isEarlier ? "the earlier market" : "the later market",
        null,
        $"has no {what}, but the other has, and the difference would be shown as profit: give both days their {what}",
        FaultKind.NotInMarket);
}
