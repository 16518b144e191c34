using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>Carries one asset's moves between past days over to today's curve.</summary>
internal sealed class AssetMoves
{
    private readonly Dictionary<DateOnly, PastPrice[]> curves;
    private readonly bool hasVols;

    /// <summary>The contracts that still trade today, in order.</summary>
    private readonly (ContractMonth Month, bool IsPositive)[] today;

    /// <summary>Whether the price of a leg on none of those is positive.</summary>
    private readonly bool isRestPositive;

    /// <param name="prices">The asset's, in the order of a <see cref="CurveHistory"/>.</param>
    /// <param name="held">What the book's legs on it name.</param>
    /// <param name="market">Today's market.</param>
    /// <exception cref="ArgumentException">A leg names a contract whose place on today's curve is not known.</exception>
    public AssetMoves(IEnumerable<PastPrice> prices, Underlying[] held, MarketState market)
    {
        curves = prices.GroupBy(price => price.Date).ToDictionary(day => day.Key, day => day.ToArray());
        hasVols = curves.Values.Any(curve => Array.Exists(curve, price => price.Vol is not null));
        Name = held[0].Asset;
        var asset = market.Find(held[0]);
        var trading = asset?.Contracts.Values.Where(listing => !(listing.Future?.LastTrade < market.AsOf)) ?? [];
        today = [.. trading.Select(listing => (listing.Month, IsPositive(listing.Forward, listing.Month)))];
        isRestPositive = today is [var front, ..]
            ? front.IsPositive
            : IsPositive(asset?.Smiles?.Quoted.Smiles[0].Forward ?? 1, month: null);

        var isByContract = curves.Values.First()[0].Underlying.Contract is not null;
        if (Array.Find(held, name => name.Contract is { } month && !HasPlace(month)) is { } stray)
        {
            var rule = "must be on the market's curve, since its place there says which past contract moves it";
            throw Require.Refused($"{stray}", rule, FaultKind.NotInMarket);
        }

        bool IsPositive(double forward, ContractMonth? month) => market.Scenario.Moved(forward, held[0].At(month)) > 0;

        bool HasPlace(ContractMonth month) => today is [] ? !isByContract : month < today[0].Month || asset!.Contracts.ContainsKey(month);
    }

    public string Name { get; }

    public IReadOnlyCollection<DateOnly> Dates => curves.Keys;

    /// <summary>The shifts that repeat the moves from one day to another.</summary>
    /// <exception cref="ArgumentException">No contract has a price on both.</exception>
    public List<ScenarioShift> Between(DateOnly from, DateOnly to, PriceMoves moves, List<Warning> warnings)
    {
        var pairs = curves[from].Join(curves[to], price => price.Underlying, price => price.Underlying, ValueTuple.Create).ToArray();
        if (pairs is [])
        {
            throw Require.Refused(
                $"the history of {Name}", $"has no contract with a price on both {Moment.Iso(from)} and {Moment.Iso(to)}");
        }

        var volChanges = VolChanges(pairs);
        if (hasVols && volChanges is null)
        {
            warnings.Add(new(WarningKind.DoubtfulData, $"the history of {Name} lacks vols on some days, when its vols stay"));
        }

        // A leg on no contract moves with the front one. So does one that has stopped trading, and is read in its month of delivery.
        return
        [
            ShiftAt(rank: 0, isRestPositive) with { SparesFrom = today is [] ? null : today[0].Month },
            .. today.Select((contract, rank) => ShiftAt(rank, contract.IsPositive) with { Contract = contract.Month }),
        ];

        ScenarioShift ShiftAt(int rank, bool isPositive)
        {
            var place = Math.Min(rank, pairs.Length - 1);
            var (before, after) = pairs[place];
            var lower = before.Price < after.Price ? before : after;
            if (moves == PriceMoves.Relative && lower.Price <= 0)
            {
                warnings.Add(new(WarningKind.DoubtfulData, Invariant(
                    $"{lower.Underlying} was {lower.Price} on {Moment.Iso(lower.Date)}, so its moves around then are taken as amounts")));
            }

            var shift = new ScenarioShift(Name) { Vol = volChanges?[place] ?? 0 };
            return moves == PriceMoves.Relative && lower.Price > 0 && isPositive
                ? shift with { Forward = after.Price / before.Price - 1 }
                : shift with { ForwardChange = after.Price - before.Price };
        }
    }

    /// <summary>A contract without a vol on both days takes the change of the last one before it that has, or else of the first.</summary>
    private static double[]? VolChanges((PastPrice Before, PastPrice After)[] pairs)
    {
        var given = Array.ConvertAll(pairs, pair => pair.After.Vol - pair.Before.Vol);
        if (Array.Find(given, change => change is not null) is not { } latest)
        {
            return null;
        }

        return Array.ConvertAll(given, change => latest = change ?? latest);
    }
}
