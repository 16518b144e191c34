using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>One market's marks under one method. It gives the positions on their pairs their correlations.</summary>
/// <param name="quoted">The market in which the marks were quoted.</param>
/// <param name="assets">Its marks by their two assets. Each lot is read when a position first needs it.</param>
internal sealed class Marking(MarketState quoted, Dictionary<(string, string), Lazy<Marking.AssetMarks>> assets)
{
    public IEnumerable<AssetMarks> All => assets.Values.Select(marks => marks.Value);

    public static Marking Of(MarketState quoted, ClaimPricer pricer) => new(
        quoted,
        quoted.Marks.GroupBy(mark => mark.Assets!.Value)
            .ToDictionary(same => same.Key, same => new Lazy<AssetMarks>(() => Read(same, quoted, pricer))));

    /// <summary>The marking once one mark's price has taken a very small step. It shares this one's fits.</summary>
    public Marking Nudged(Mark mark, double price)
    {
        var names = mark.Assets!.Value;
        var marks = assets[names].Value;
        var pairs = marks.Pairs.ToDictionary(each => each.Key, each => each.Value.Nudged(mark, price));
        return new(quoted, new(assets) { [names] = new(marks with { Pairs = pairs }) });
    }

    /// <summary>The claims of a position that it has marks for, in the quoted market or one that it has moved to.</summary>
    public Resolution Resolve(Position position, MarketState market)
    {
        (LegPair Pair, (string, string) Assets)[] pairs = [.. position.MarkablePairs().Where(each => assets.ContainsKey(each.Assets))];

        // Which marks apply is known only once the legs are, so until then the legs are independent.
        var counted = position.Contract.Counted;
        var independent = Correlation.Pairs(counted.Count)
            .Select(own => new LegPair(counted[own.First], counted[own.Second]))
            .Where(pair => !LegCorrelations.NameOneContract(position.Contract, pair))
            .Aggregate(position, (given, pair) => given.WithCorrelation(0, pair.First, pair.Second));
        var resolution = new Resolver(independent, market).ForMarks();
        return resolution with { Claims = Array.ConvertAll(resolution.Claims, claim => Marked(claim, position, market, pairs)) };
    }

    /// <summary>The places of the two legs that carry the most risk.</summary>
    private static IEnumerable<int> Riskiest(Claim claim) => claim.Levels()
        .GroupBy(leg => leg.Source.Place, leg => leg.Level.Risk)
        .OrderByDescending(risks => risks.Sum())
        .Select(risks => risks.Key)
        .Take(2);

    /// <summary>Whether a mark that could not be read names no other contracts than a claim's.</summary>
    private static bool MayBeOn(Mark mark, Claim claim) => mark.Contract.CountedLegs.All(
        leg => leg.Underlying!.Contract is null || Array.Exists(claim.Legs, own => own.Name == leg.Underlying));

    private static AssetMarks Read(IEnumerable<Mark> marks, MarketState quoted, ClaimPricer pricer)
    {
        var resolved = marks.Select(mark => (Mark: mark, Result: Result.Of(() => ResolvedMark.Of(mark, quoted)))).ToList();
        var pairs = resolved.Where(each => each.Result.IsOk).Select(each => each.Result.Value).GroupBy(mark => mark.Key);
        var unusable = from each in resolved
                       where !each.Result.IsOk
                       let message = $"{each.Mark.Name} is left out: {each.Result.Fault!.Message.TrimEnd('.')}. Mend it, or remove it"
                       select (each.Mark, new Warning(WarningKind.DoubtfulMark, message));
        return new(pairs.ToDictionary(same => same.Key, same => MarkedPair.Of(same.Key, same, pricer)), [.. unusable]);
    }

    private Claim Marked(Claim claim, Position position, MarketState market, (LegPair Pair, (string, string) Assets)[] pairs)
    {
        if (claim.Form.Option is null)
        {
            return claim;
        }

        var age = quoted.AsOf is { } from && market.AsOf is { } to ? Moment.YearsBetween(from, to) : 0;
        var hasMoreLegs = claim.Places.Distinct().Count() > 2;
        var given = position;
        Dependence? held = null;
        List<Mark> used = [];
        List<LegPair> markedPairs = [];
        List<Warning> doubts = [];
        foreach (var (pair, names) in pairs)
        {
            if (Reading(pair, assets[names].Value, hasMoreLegs) is not { } found)
            {
                continue;
            }

            given = given.WithCorrelation(found.Correlation, pair.First, pair.Second);
            used.AddRange(found.Marks);
            markedPairs.Add(pair);
            if (!hasMoreLegs)
            {
                held = found.Dependence;
            }
            else if (Riskiest(claim).Order().SequenceEqual([pair.First, pair.Second])
                && Reading(pair, assets[names].Value, isForMoreLegs: false) is { Dependence: { } ofTwo } alone)
            {
                held = ofTwo with { CorrelationGap = alone.Correlation - found.Correlation };
            }
        }

        var matrix = Result.Of(() => new LegCorrelations(given, market, claim.Legs, claim.Expiry).Matrix(sought: null));
        if (!matrix.IsOk)
        {
            throw used.Count > 0 && matrix.Fault.Kind != FaultKind.NotInMarket ? matrix.Fault.Where("with those that the marks imply")
                : used.Count == 0 && doubts is [var first, ..] ? matrix.Fault.Where(first.Message)
                : matrix.Fault.ToException();
        }

        claim.RequireLevels([.. markedPairs.SelectMany(pair => new[] { pair.First, pair.Second })]);
        var form = claim.Form.WithCorrelation(matrix.Value);
        return claim with
        {
            Form = held is null ? form : form.WithDependence(held, age),
            Warnings = [.. claim.Warnings, .. doubts.Distinct()],
            Marks = [.. used],
            MarkedPairs = [.. markedPairs],
        };

        // Only the reading that sets the option's correlation has its say in the warnings.
        MarkReading? Reading(LegPair pair, AssetMarks marks, bool isForMoreLegs)
        {
            var warnings = isForMoreLegs == hasMoreLegs ? doubts : [];
            warnings.AddRange(marks.Unusable.Where(each => MayBeOn(each.Mark, claim)).Select(each => each.Doubt));
            if (PairKey.Of(claim, pair, age) is not var (key, isSwapped) || !marks.Pairs.TryGetValue(key, out var marked))
            {
                return null;
            }

            if (position.Contract.HasNormalVols)
            {
                warnings.Add(new(WarningKind.DoubtfulMark, $"the marks on {key} do not apply to normal vols: give the legs Black vols"));
                return null;
            }

            var at = Moneyness.Of(claim, isSwapped ? new(pair.Second, pair.First) : pair, market.Scenario);
            return (isForMoreLegs ? marked.ForMoreLegs : marked).For(claim.Expiry + age, at, isSwapped, warnings);
        }
    }

    /// <summary>The marks on two assets: by the contracts that they are on, and those that this market cannot use.</summary>
    internal sealed record AssetMarks(Dictionary<PairKey, MarkedPair> Pairs, (Mark Mark, Warning Doubt)[] Unusable);
}
