using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>Gives one option the correlations and the dependence that marks set.</summary>
/// <param name="claim">The option, with stand-ins for its correlations.</param>
/// <param name="position">The position that it belongs to.</param>
/// <param name="market">The market that it is valued in.</param>
/// <param name="age">The years since the marks were quoted.</param>
/// <param name="asQuoted">Gives an option as it stood in the market of the marks.</param>
internal sealed class ClaimMarker(Claim claim, Position position, MarketState market, double age, Func<Claim, Claim> asQuoted)
{
    private readonly List<Warning> doubts = [];
    private readonly Dictionary<PairKey, Scenario> undone = [];

    /// <param name="pairs">The pairs of its legs that have no correlation of their own, each with the marks on its assets.</param>
    /// <exception cref="ArgumentException">A correlation is still unknown, or they cannot hold together.</exception>
    public Claim Under((LegPair Pair, MarkSurface Surface)[] pairs)
    {
        var hasMoreLegs = claim.Places.Distinct().Count() > 2;
        var given = position;
        Dependence? held = null;
        List<Mark> used = [];
        List<LegPair> markedPairs = [];
        foreach (var (pair, surface) in pairs)
        {
            doubts.AddRange(surface.Quotes.Unusable.Where(each => MayBeOnClaim(each.Mark)).Select(each => each.Doubt));
            if (Read(pair, surface, hasMoreLegs ? surface.OfMoreLegs : surface.OfTwoLegs, doubts) is { } found)
            {
                given = given.WithCorrelation(found.Correlation, pair.First, pair.Second);
                used.AddRange(found.Marks);
                markedPairs.Add(pair);
                held ??= hasMoreLegs ? OfRiskiest(pair, surface, found.Correlation) : found.Dependence;
            }
        }

        var form = claim.Form.WithCorrelation(MatrixOf(given, isMarked: used.Count > 0));
        claim.RequireLevels([.. markedPairs.SelectMany(pair => new[] { pair.First, pair.Second })]);
        return claim with
        {
            Form = held is null ? form : form.WithDependence(held, age),
            Warnings = [.. claim.Warnings, .. doubts.Distinct()],
            Marks = [.. used],
            MarkedPairs = [.. markedPairs],
        };
    }

    /// <summary>Whether a mark that could not be read names no other contracts than the claim's.</summary>
    private bool MayBeOnClaim(Mark mark) => mark.Contract.CountedLegs.All(
        leg => leg.Underlying!.Contract is null || Array.Exists(claim.Legs, own => own.Name == leg.Underlying));

    /// <summary>Of more than two legs, only the two that carry the most risk take their dependence.</summary>
    private Dependence? OfRiskiest(LegPair pair, MarkSurface surface, double correlation)
    {
        var riskiest = claim.Levels()
            .GroupBy(leg => leg.Source.Place, leg => leg.Level.Risk)
            .OrderByDescending(risks => risks.Sum())
            .Select(risks => risks.Key)
            .Take(2);
        var alone = riskiest.Order().SequenceEqual([pair.First, pair.Second]) ? Read(pair, surface, surface.OfTwoLegs, warnings: []) : null;
        return alone?.Dependence is { } ofTwo ? ofTwo with { CorrelationGap = alone.Correlation - correlation } : null;
    }

    private Correlation MatrixOf(Position given, bool isMarked)
    {
        var shifted = undone.Values.Aggregate(market, (state, back) => state with { Scenario = state.Scenario.Then(back) });
        var matrix = Result.Of(() => new LegCorrelations(given, shifted, claim.Legs, claim.Expiry).Matrix(sought: null));
        if (matrix.IsOk)
        {
            return matrix.Value;
        }

        if (isMarked && matrix.Fault.Kind != FaultKind.NotInMarket)
        {
            throw matrix.Fault.Where("with those that the marks imply");
        }

        throw !isMarked && doubts is [var first, ..] ? matrix.Fault.Where(first.Message) : matrix.Fault.ToException();
    }

    /// <summary>A pair's own marks come first, then a correlation given for exactly its contracts, and then its family's marks.</summary>
    private MarkReading? Read(LegPair pair, MarkSurface surface, MarkFits fits, List<Warning> warnings)
    {
        var expiry = claim.Expiry + age;
        var isStaggered = Family.IsStaggered(position.Contract, pair);
        foreach (var (place, (key, isSwapped)) in PairKey.AllOf(claim, pair, age).Index())
        {
            var hasOwn = surface.Quotes.Pairs.ContainsKey(key) && (place == 0 || !isStaggered);
            if (position.Contract.HasNormalVols)
            {
                var doubt = $"the marks on {key} do not apply to normal vols: give the legs Black vols";
                warnings.AddRange(hasOwn ? [new(WarningKind.DoubtfulMark, doubt)] : []);
                return null;
            }

            var near = hasOwn ? surface.Own(key, expiry, fits, warnings) : null;
            if (near is null && HasCorrelationOf(key, surface))
            {
                return null;
            }

            if ((near ?? surface.Borrowed(key, expiry, isStaggered, fits, warnings)) is { } found)
            {
                Undo(surface.Quotes.Market.Scenario, key);
                return surface.Read(found, () => Moneyness.Of(asQuoted(claim), isSwapped ? new(pair.Second, pair.First) : pair), isSwapped);
            }
        }

        return null;
    }

    /// <summary>Marks that came after a shift of their correlation already hold it, so it is not added again.</summary>
    private void Undo(Scenario before, PairKey key)
    {
        if (before.CorrelationShiftOf(key.First.Name, key.Second.Name) is not 0 and var shift)
        {
            undone[key] = Scenario.PairCorrelation(-shift, key.First.Name, key.Second.Name);
        }
    }

    private bool HasCorrelationOf(PairKey key, MarkSurface surface) =>
        surface.Quotes.FamilyOf(key) is not null && market.Correlations.Names(key.First.Name, key.Second.Name);
}
