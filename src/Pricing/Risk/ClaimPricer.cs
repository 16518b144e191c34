using System.Collections.Concurrent;

namespace Pricing;

/// <summary>One claim's present value.</summary>
/// <param name="Price">The present value.</param>
/// <param name="Warnings">The method's, with legs counted among the claim's own.</param>
/// <param name="Working">The method's own undiscounted answer, if it was asked for.</param>
/// <param name="Greeks">Of the present value, if they were asked for.</param>
internal readonly record struct ClaimValue(double Price, IReadOnlyList<Warning> Warnings, Valuation? Working = null, Greeks? Greeks = null);

/// <summary>Values claims during one run, on any threads. Claims on the same smiles share any fit.</summary>
/// <param name="method">The method for every trade, or null for each one's usual.</param>
internal sealed class ClaimPricer(Method? method)
{
    private const string Normal = "normal";

    private readonly ConcurrentDictionary<Method, Pricer> pricers = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<MarketState, Marking> markings = new(ReferenceEqualityComparer.Instance);

    public Method? Chosen => method;

    /// <summary>The pricer under which marks imply the correlations of options on more than two legs.</summary>
    public ClaimPricer ForMoreLegs => field ??= method is null ? new(Method.SharedVol) : this;

    public Method MethodFor(int legs) => method ?? Method.UsualFor(legs);

    /// <summary>As <see cref="Resolver.Resolve"/>, with what the market's marks say under this method.</summary>
    public Resolution Resolve(Position position, MarketState market) =>
        market.Marks.Count == 0 ? Resolver.Resolve(position, market) : MarkingOf(market.MarkedIn ?? market).Resolve(position, market);

    /// <summary>It outlives the run, so it has a pricer of its own, and keeps none of the run's other fits.</summary>
    public Marking MarkingOf(MarketState quoted) =>
        markings.GetOrAdd(quoted, state => state.FittedMarks.Get(state, method, () => new Marking(state, new ClaimPricer(method))));

    /// <summary>Normal vols give their price themselves, and a known amount needs no method.</summary>
    public string? NameFor(Claim claim) => claim.Form switch
    {
        SmileForm { Trade: var trade } => MethodFor(trade).Name,
        AverageForm { Trade: { HasNormalVols: false } average } => MethodFor(average).Name,
        KnownForm => null,
        _ => Normal,
    };

    public bool IsSlow(Claim claim) =>
        claim.Form is SmileForm { Trade: var trade }
            ? trade.Legs > 3 || (trade is { Legs: > 1, IsLognormal: false } && PricerFor(trade).FitsSmiles)
            : claim.Form is AverageForm;

    public Pricer PricerFor(Trade trade) => PricerOf(MethodFor(trade));

    /// <summary>The present value alone, for searches and bumps.</summary>
    public double Value(Claim claim) => claim.PresentValue(claim.Form.Match(
        trade => PricerFor(trade).Value(ActiveLegs.Weighted(trade).Trade),
        normal => normal.Price(),
        average => PricerFor(average).Price().Price,
        amount => amount));

    public ClaimValue Price(Claim claim) => claim.Form.Match(
        trade => Valued(claim, Method.Price(PricerFor(trade), trade)),
        normal => new(claim.PresentValue(normal.Price()), []),
        average => PricerFor(average).Price() is var (price, warnings) ? new(claim.PresentValue(price), warnings) : default,
        amount => new(claim.PresentValue(amount), []));

    public ClaimValue Greeks(Claim claim, Sticky sticky, bool showsWorking)
    {
        var greeks = claim.Form.Match(
            trade => Method.Greeks(PricerFor(trade), trade, sticky),
            normal => normal.Greeks(),
            average => PricerFor(average).Greeks(sticky),
            OfCash);
        return Valued(claim, greeks, showsWorking && claim.Progress is null ? Price(claim).Working : null);
    }

    /// <summary>Fills the results with the first claims' values, and their Greeks if there is a rule for the smiles.</summary>
    public void ValueAll(ReadOnlySpan<(Claim Claim, bool ShowsWorking)> claims, Sticky? sticky, Span<Result<ClaimValue>> results)
    {
        // A convention is quicker on many trades at once, and a run has at most one.
        Method? convention = null;
        List<Trade> trades = new(results.Length);
        List<int> places = new(results.Length);
        for (var i = 0; i < results.Length; i++)
        {
            if (claims[i].Claim.Form is SmileForm { Trade: var trade } && MethodFor(trade) is Convention chosen)
            {
                convention = chosen;
                trades.Add(trade);
                places.Add(i);
            }
            else
            {
                results[i] = ValueAlone(claims[i].Claim, sticky, claims[i].ShowsWorking);
            }
        }

        if (convention is null)
        {
            return;
        }

        var workings = Method.PriceAll(PricerOf(convention), [.. trades]);
        var greeks = sticky is { } rule ? Method.GreeksAll(PricerOf(convention), [.. trades], rule) : null;
        for (var k = 0; k < places.Count; k++)
        {
            var (claim, showsWorking) = claims[places[k]];
            results[places[k]] = (workings[k].Fault ?? greeks?[k].Fault) is { } fault ? new(fault)
                : greeks is null ? Result.Of((claim, working: workings[k].Value), static each => Valued(each.claim, each.working))
                : Result.Of(
                    (claim, greeks: greeks[k].Value, working: showsWorking ? workings[k].Value : null),
                    static each => Valued(each.claim, each.greeks, each.working));
        }
    }

    private static ClaimValue Valued(Claim claim, Valuation working) => new(claim.PresentValue(working.Price), working.Warnings, working);

    private static ClaimValue Valued(Claim claim, Greeks undiscounted, Valuation? working)
    {
        var greeks = claim.PresentValue(undiscounted);
        return new(greeks.Price, greeks.Warnings, working, greeks);
    }

    private Result<ClaimValue> ValueAlone(Claim claim, Sticky? sticky, bool showsWorking) =>
        Result.Of(() => sticky is { } rule ? Greeks(claim, rule, showsWorking) : Price(claim));

    private static Greeks OfCash(double amount)
    {
        var table = new GreeksTable(legs: 0);
        table.Price = amount;
        return new(table, ValueList<Warning>.Empty);
    }

    private Method MethodFor(Trade trade) => MethodFor(trade.Legs);

    private Method MethodFor(AverageTrade average) => MethodFor(average.Exposures.DistinctBy(exposure => exposure.Place).Count());

    private Pricer PricerOf(Method chosen) => pricers.GetOrAdd(chosen, static key => key.NewPricer());

    private AveragePricer PricerFor(AverageTrade average) => new(average, PricerOf(MethodFor(average)));
}
