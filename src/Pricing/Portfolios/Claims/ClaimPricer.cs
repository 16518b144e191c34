using System.Collections.Concurrent;
using Pricing.Methods;

namespace Pricing.Portfolios;

/// <summary>One claim's value.</summary>
/// <param name="Price">The value.</param>
/// <param name="Warnings">The method's, with legs counted among the claim's own.</param>
/// <param name="Working">The method's own undiscounted answer.</param>
/// <param name="Greeks">Of the value, if they were asked for.</param>
internal readonly record struct ClaimValue(double Price, IReadOnlyList<Warning> Warnings, Valuation? Working = null, Greeks? Greeks = null)
{
    public ClaimValue(Valuation working)
        : this(working.Price, working.Warnings, working)
    {
    }
}

/// <summary>Resolves and values claims during one run, on any threads. Claims on the same smiles share any fit.</summary>
/// <param name="method">The method for every trade, or null for each one's usual.</param>
/// <param name="kept">Where fits are kept for later runs, or null for a search, whose fits are of no further use.</param>
/// <param name="usesGrid">Whether a long daily strip may be priced on a <see cref="FitGrid"/>.</param>
internal sealed class ClaimPricer(Method? method, KeptFits? kept = null, bool usesGrid = true)
{
    private readonly ConcurrentDictionary<Method, Pricer> pricers =
        new(concurrencyLevel: 1, capacity: 2, ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<MarketState, Marking> markings =
        new(concurrencyLevel: 1, capacity: 2, ReferenceEqualityComparer.Instance);

    /// <summary>Stops the run between two claims, or within a long average.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The pricer under which marks imply the correlations of options on more than two legs.</summary>
    public ClaimPricer ForMoreLegs => field ??= method is null ? new(Method.UsualFor(legs: 3)) : this;

    public Method MethodFor(int legs) => method ?? Method.UsualFor(legs);

    public Pricer For(int legs) =>
        pricers.GetOrAdd(MethodFor(legs), static (chosen, fits) => fits?.PricerOf(chosen) ?? chosen.NewPricer(), kept);

    /// <summary>It outlives the run, so it has a pricer of its own, which is never cancelled.</summary>
    public Marking MarkingOf(MarketState market) => markings.GetOrAdd(
        market.MarkedIn ?? market,
        static (quoted, method) => quoted.Fits.Marking.Get(quoted, method, () => Marking.Of(quoted, new ClaimPricer(method))),
        method);

    /// <summary>A position's claims, with what the market's marks say under this method.</summary>
    public Resolution Resolve(Position position, MarketState market) =>
        market.HasMarksFor(position) ? MarkingOf(market).Resolve(position, market) : WithoutMarks(position, market, sought: null);

    /// <inheritdoc cref="Resolver"/>
    public Resolution WithoutMarks(Position position, MarketState market, LegPair? sought) =>
        new Resolver(position, market, sought, usesGrid && position.Contract.Schedule.IsStrip && For(legs: 2).FitsSmiles).Resolve();

    /// <summary>The present value alone, for searches and bumps.</summary>
    public double Value(Claim claim)
    {
        Cancellation.ThrowIfCancellationRequested();
        return claim.PresentValue(claim.Form.Value(this));
    }

    /// <summary>The claims' present values, with their Greeks if there is a rule for the smiles.</summary>
    public Result<ClaimValue>[] ValueAll(Claim[] claims, Sticky? sticky)
    {
        // A convention is quicker on many trades at once.
        Trade[] trades = method is Convention ? [.. claims.Select(claim => claim.Form.PlainTrade).OfType<Trade>()] : [];
        var workings = trades is [] ? [] : Method.PriceAll(For(legs: 2), trades);
        var greeks = trades is [] || sticky is null ? null : Method.GreeksAll(For(legs: 2), trades, sticky.Value);
        var next = 0;
        Func<Claim, ClaimValue> value = claim => trades is [] || claim.Form.PlainTrade is null ? Alone(claim) : FromBatch(claim, next++);
        return Array.ConvertAll(claims, claim => Result.Of(claim, value));

        ClaimValue FromBatch(Claim claim, int index) => Discounted(claim, new(workings[index].OrThrow()), greeks?[index].OrThrow());

        // Greeks bring their own price, so it is found again only for its working.
        ClaimValue Alone(Claim claim)
        {
            Cancellation.ThrowIfCancellationRequested();
            return Discounted(
                claim,
                sticky is null || claim.ShowsWorking ? claim.Form.Price(this) : default,
                sticky is null ? null : claim.Form.Greeks(this, sticky.Value));
        }
    }

    private static ClaimValue Discounted(Claim claim, ClaimValue value, Greeks? undiscounted) =>
        undiscounted is not null && claim.PresentValue(undiscounted) is var greeks
            ? new(greeks.Price, greeks.Warnings, value.Working, greeks)
            : value with { Price = claim.PresentValue(value.Price) };
}
