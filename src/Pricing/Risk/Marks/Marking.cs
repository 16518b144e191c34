namespace Pricing;

/// <summary>One market's marks under one method. It gives the positions on their pairs their correlations.</summary>
internal sealed class Marking
{
    private readonly MarketState quoted;
    private readonly Dictionary<(string, string), Lazy<AssetMarks>> assets;

    /// <param name="quoted">The market in which the marks were quoted.</param>
    /// <param name="pricer">The method.</param>
    public Marking(MarketState quoted, ClaimPricer pricer)
    {
        this.quoted = quoted;
        assets = quoted.Marks.GroupBy(mark => mark.Contract.Assets!.Value)
            .ToDictionary(same => same.Key, same => new Lazy<AssetMarks>(() => Read(same, pricer)));
    }

    public IEnumerable<AssetMarks> All => assets.Values.Select(marks => marks.Value);

    /// <summary>As <see cref="Resolver.Resolve"/>, in the quoted market or one that it has moved to.</summary>
    public Resolution Resolve(Position position, MarketState market)
    {
        if (position.MarkableAssets is not { } names || !assets.TryGetValue(names, out var marks))
        {
            return Resolver.Resolve(position, market);
        }

        var pair = new LegPair(position.Contract.Counted[0], position.Contract.Counted[1]);
        var resolution = Resolver.Resolve(position, market, pair);
        return resolution with { Claims = Array.ConvertAll(resolution.Claims, claim => Marked(claim, position, market, marks.Value)) };
    }

    private static ClaimForm WithDependence(ClaimForm form, Dependence? held) => form.Match(
        trade => new SmileForm(trade with { Dependence = held }),
        _ => form,
        average => new AverageForm(average with { Dependence = held }),
        _ => form);

    private AssetMarks Read(IEnumerable<Mark> marks, ClaimPricer pricer)
    {
        var resolved = marks.Select(mark => (Mark: mark, Result: Result.Of(() => ResolvedMark.Of(mark, quoted)))).ToList();
        var pairs = resolved.Where(each => each.Result.IsOk).Select(each => each.Result.Value).GroupBy(mark => mark.Key);
        var unusable = from each in resolved
                       where !each.Result.IsOk
                       let reason = each.Result.Error!.TrimEnd('.')
                       select (each.Mark, new Warning(WarningKind.DoubtfulMark, $"{each.Mark.Name} is left out: {reason}"));
        return new(pairs.ToDictionary(same => same.Key, same => new MarkedPair(same.Key, same, pricer)), [.. unusable]);
    }

    private Claim Marked(Claim claim, Position position, MarketState market, AssetMarks marks)
    {
        if (claim.Legs.Length == 0)
        {
            return claim;
        }

        var age = quoted.AsOf is { } from && market.AsOf is { } to ? Moment.YearsBetween(from, to) : 0;
        List<Warning> doubts = [.. marks.Unusable.Where(each => MayBeOn(each.Mark, claim)).Select(each => each.Doubt)];
        (double Correlation, Dependence? Held)? found = null;
        if (PairKey.Of(claim, age) is var (key, isSwapped) && marks.Pairs.TryGetValue(key, out var pair))
        {
            if (position.Contract.CountedLegs[0].NormalVol is null)
            {
                found = pair.For(claim.Expiry + age, Moneyness.Of(claim, isSwapped, market.Scenario), isSwapped, doubts);
            }
            else
            {
                doubts.Add(new(WarningKind.DoubtfulMark, $"the marks on {key} do not apply to normal vols"));
            }
        }

        var counted = position.Contract.Counted;
        var given = found is var (correlation, _)
            ? position.WithCorrelation(Math.Clamp(correlation, -1, 1), counted[0], counted[1])
            : position;
        var matrix = Result.Of(() => new LegCorrelations(given, market, claim.Legs, claim.Expiry).Matrix(sought: null));
        if (!matrix.IsOk)
        {
            throw doubts is [var first, ..] && found is null ? matrix.Fault.Where(first.Message) : matrix.Fault.ToException();
        }

        return claim with
        {
            Form = WithDependence(claim.Form.WithCorrelation(matrix.Value), found?.Held),
            Warnings = [.. claim.Warnings, .. doubts],
            IsMarked = found is not null,
        };
    }

    /// <summary>Whether a mark that could not be read names no other contracts than a claim's.</summary>
    private static bool MayBeOn(Mark mark, Claim claim) => mark.Contract.CountedLegs.All(
        leg => leg.Underlying!.Contract is null || Array.Exists(claim.Legs, own => own.Name == leg.Underlying));

    /// <summary>The marks on two assets: by the contracts that they are on, and those that this market cannot use.</summary>
    internal sealed record AssetMarks(Dictionary<PairKey, MarkedPair> Pairs, (Mark Mark, Warning Doubt)[] Unusable);
}
