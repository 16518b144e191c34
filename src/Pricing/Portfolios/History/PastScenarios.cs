using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>The scenarios of a history for one book: one for each pair of neighbouring dates on which all its assets have prices.</summary>
internal sealed class PastScenarios
{
    /// <summary>Holidays take up to two business days in a row. A few more are doubtful, and a whole week is a gap.</summary>
    private const int UsualHoliday = 2, Week = 5;

    /// <summary>
    /// Exchanges' holidays differ on a few days in a hundred. An asset that lacks more dates than this share cuts the rest short.
    /// </summary>
    private const double MostDatesLacked = 0.1;

    private const int MostWarnings = 4;

    private readonly List<Warning> warnings = [];

    /// <param name="history">The history.</param>
    /// <param name="held">What the book's legs name.</param>
    /// <param name="market">Today's market.</param>
    /// <param name="moves">How prices move.</param>
    /// <exception cref="ArgumentException">The history lacks an asset, or has a gap.</exception>
    public PastScenarios(CurveHistory history, IEnumerable<Underlying> held, MarketState market, PriceMoves moves)
    {
        var prices = history.Prices.ToLookup(price => price.Underlying.Key);
        AssetMoves[] assets =
        [
            .. held.GroupBy(name => name.Key).Select(names => prices.Contains(names.Key)
                ? new AssetMoves(prices[names.Key], [.. names], market)
                : throw Lacks(names.First(), prices)),
        ];

        DateOnly[] all = [.. assets.SelectMany(asset => asset.Dates).Distinct().Order()];
        var common = Array.FindAll(all, date => Array.TrueForAll(assets, asset => asset.Dates.Contains(date)));
        foreach (var asset in assets.Where(asset => asset.Dates.Count < (1 - MostDatesLacked) * all.Length))
        {
            Warn($"{asset.Name} has prices on only {asset.Dates.Count} of {all.Length} dates, so the others are left out");
        }

        Dates = [.. common.Skip(1)];
        Scenarios = [.. common.Zip(Dates, Between)];
        Warning[] distinct = [.. warnings.Distinct()];
        var unlisted = distinct.Length - MostWarnings;
        Warnings = unlisted <= 1
            ? distinct
            : [.. distinct[..MostWarnings], new(WarningKind.DoubtfulData, $"the history has {unlisted} more such oddities")];

        Scenario Between(DateOnly from, DateOnly to)
        {
            RequireNeighbours(from, to, assets, market, held);
            return new([.. assets.SelectMany(asset => asset.Between(from, to, moves, warnings))]);
        }
    }

    /// <summary>The later date of each pair.</summary>
    public DateOnly[] Dates { get; }

    public Scenario[] Scenarios { get; }

    /// <summary>What a user should know of the history, each thing once.</summary>
    public Warning[] Warnings { get; }

    private static FaultException Lacks(Underlying name, ILookup<string, PastPrice> prices)
    {
        var others = Wording.Some(prices.Select(same => same.First().Underlying.Asset));
        var rule = prices.Count == 0 ? "has no prices on these dates" : $"has no prices of {name.Asset} on these dates, only of {others}";
        return Require.Refused("the history", rule, FaultKind.NotInMarket);
    }

    private void RequireNeighbours(DateOnly from, DateOnly to, AssetMoves[] assets, MarketState market, IEnumerable<Underlying> held)
    {
        var skipped = Enumerable.Range(1, to.DayNumber - from.DayNumber - 1).Select(from.AddDays)
            .Where(day => market.IsBusinessDay(day, held))
            .ToList();
        if (skipped.Count <= UsualHoliday)
        {
            return;
        }

        var sparsest = assets.MinBy(asset => skipped.Count(asset.Dates.Contains))!;
        var gap = Invariant($"has a gap of {skipped.Count} business days between {Moment.Iso(from)} and {Moment.Iso(to)}");
        if (skipped.Count >= Week)
        {
            throw Require.Refused(
                $"the history of {sparsest.Name}",
                $"{gap}, which would count as one day's move: fill it, use the dates on one side, or add them to the market's holidays");
        }

        Warn($"the history of {sparsest.Name} {gap}, which counts as one day's move");
    }

    private void Warn(FormattableString message) => warnings.Add(new(WarningKind.DoubtfulData, Invariant(message)));
}
