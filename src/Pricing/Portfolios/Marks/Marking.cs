namespace Pricing.Portfolios;

/// <summary>One market's marks under one method. It gives the positions on their pairs and families their correlations.</summary>
/// <param name="quoted">The market in which the marks were quoted.</param>
/// <param name="assets">Its marks by their two assets. Each lot is read when a position first needs it.</param>
internal sealed class Marking(MarketState quoted, Dictionary<(string, string), Lazy<MarkSurface>> assets)
{
    public IEnumerable<MarkSurface> All => assets.Values.Select(surface => surface.Value);

    public static Marking Of(MarketState quoted, ClaimPricer pricer) => new(
        quoted,
        quoted.Marks.GroupBy(mark => mark.Assets!.Value)
            .ToDictionary(same => same.Key, same => new Lazy<MarkSurface>(() => new(new(same, quoted), pricer))));

    /// <summary>The marks on two assets, or null if there are none.</summary>
    public MarkSurface? On((string, string) names) => assets.GetValueOrDefault(names)?.Value;

    /// <summary>The marking once one mark's price has taken a very small step. It shares this one's fits.</summary>
    public Marking Nudged(Mark mark, double price)
    {
        var names = mark.Assets!.Value;
        return new(quoted, new(assets) { [names] = new(assets[names].Value.Nudged(mark, price)) });
    }

    /// <summary>The claims of a position that it has marks for, in the quoted market or one that it has moved to.</summary>
    public Resolution Resolve(Position position, MarketState market)
    {
        (LegPair, MarkSurface)[] pairs =
            [.. position.MarkablePairs().Where(each => assets.ContainsKey(each.Assets)).Select(each => (each.Pair, On(each.Assets)!))];

        // Which marks apply is known only once the legs are, so until then the legs are independent.
        var counted = position.Contract.Counted;
        var independent = Correlation.Pairs(counted.Count)
            .Select(own => new LegPair(counted[own.First], counted[own.Second]))
            .Where(pair => !LegCorrelations.NameOneContract(position.Contract, pair))
            .Aggregate(position, (given, pair) => given.WithCorrelation(0, pair.First, pair.Second));
        var resolution = new Resolver(independent, market).ForMarks();
        var age = quoted.AsOf is { } from && market.AsOf is { } to ? Moment.YearsBetween(from, to) : 0;
        Claim[]? asQuoted = null;
        return resolution with { Claims = Array.ConvertAll(resolution.Claims, Marked) };

        Claim Marked(Claim claim) =>
            claim.Form.Option is null ? claim : new ClaimMarker(claim, position, market, age, AsQuoted).Under(pairs);

        // A move of the market leaves each option the correlation of the strike that it had.
        Claim AsQuoted(Claim claim)
        {
            if (market.MarkedIn is null || market.Earlier is not null)
            {
                return claim;
            }

            asQuoted ??= Result.Of(() => new Resolver(independent, quoted).ForMarks()).Match(before => before.Claims, _ => []);
            return Array.Find(asQuoted, before => before.Key == claim.Key && before.Form.Option is not null) ?? claim;
        }
    }
}
