using Pricing.Portfolios;

namespace Pricing;

/// <summary>The market's price of an option or straddle on two legs. It says how those legs depend on each other.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Mark
{
    /// <summary>A mark on a contract.</summary>
    /// <param name="contract">One spread option or straddle, on two legs of non-zero weight. They may be averages.</param>
    /// <param name="price">Its present value.</param>
    /// <param name="tolerance">How far from that a method's price may be. The default is what 0.2% of the spread's vol is worth.</param>
    /// <param name="id">Your label for it, which messages use.</param>
    /// <exception cref="ArgumentException">The contract is of another kind, or the price or tolerance is negative.</exception>
    public Mark(Contract contract, double price, double? tolerance = null, string? id = null)
    {
        Contract = RuleBrokenBy(Require.Given(contract)) is { } rule ? throw Require.Refused("a mark", rule) : contract;
        Price = Require.NonNegative(price);
        Tolerance = tolerance is { } given ? Require.NonNegative(given, nameof(tolerance)) : null;
        Id = id;
        Assets = contract.AssetsOf(new(contract.Counted[0], contract.Counted[1]));
    }

    /// <summary>What is priced.</summary>
    public Contract Contract { get; }

    /// <summary>Its present value.</summary>
    public double Price { get; internal init; }

    /// <summary>How far from that a method's price may be, or null for the default.</summary>
    public double? Tolerance { get; }

    /// <summary>Your label for it.</summary>
    public string? Id { get; }

    /// <summary>Its own continuously compounded rate, which wins over the market's.</summary>
    public double? Rate { get; private init; }

    /// <inheritdoc cref="Contract.AssetsOf"/>
    internal (string, string)? Assets { get; }

    /// <summary>What results list it as.</summary>
    internal string Label => Id ?? Name;

    internal string Name =>
        Id is null ? FormattableString.Invariant($"the mark at strike {Contract.Strike}") : $"mark {Wording.Quoted(Id)}";

    internal Position Position => Rate is { } rate ? new Position(Contract).WithRate(rate) : new(Contract);

    /// <summary>A mark on an option whose legs name no assets, for <c>JointFit.FromMarks</c>.</summary>
    /// <exception cref="ArgumentException">The option does not have two legs, or the price or tolerance is negative.</exception>
    public static Mark FromOption(SpreadOption option, double price, double? tolerance = null, string? id = null)
    {
        var legs = Require.Given(option).Weights.Select(weight => new Leg(weight));
        return new(new Contract(legs, option.Strike, option.Expiry, option.Type).WithPayoff(option.Payoff), price, tolerance, id);
    }

    /// <summary>The mark midway between a bid and an ask, which tolerates any price between them.</summary>
    /// <exception cref="ArgumentException">As the constructor, or the ask is below the bid.</exception>
    public static Mark FromBidAndAsk(Contract contract, double bid, double ask, string? id = null) =>
        Require.NonNegative(bid) <= Require.Finite(ask)
            ? new(contract, (bid + ask) / 2, (ask - bid) / 2, id)
            : throw Require.Broken(nameof(ask), ask, "must not be below the bid");

    /// <summary>The mark at the price that a normal vol of the whole spread gives in a market.</summary>
    /// <param name="position">The option, with any rate of its own. Its label becomes the mark's.</param>
    /// <param name="normalVol">In price units a year. See <see cref="SpreadVols.WithNormalVol"/>.</param>
    /// <param name="market">The market that has its forwards and rates.</param>
    /// <param name="tolerance">In price.</param>
    /// <exception cref="ArgumentException">As the constructor, or the option has no price in that market.</exception>
    public static Mark FromNormalVol(Position position, double normalVol, Market market, double? tolerance = null)
    {
        var claims = new Resolver(position.WithNormalVol(normalVol), Require.Given(market).State).Resolve().Claims;
        return new(position.Contract, claims.Sum(new ClaimPricer(method: null).Value), tolerance, position.Id) { Rate = position.Rate };
    }

    /// <summary>The mark with a continuously compounded rate of its own.</summary>
    public Mark WithRate(double rate) => this with { Rate = Require.Finite(rate) };

    internal Mark WithLegs(IEnumerable<Leg> legs) => new(Contract.WithLegs(legs), Price, Tolerance, Id) { Rate = Rate };

    private static string? RuleBrokenBy(Contract contract) => contract switch
    {
        { Counted.Count: not 2 } => "must have two legs of non-zero weight",
        { Payoff: not Payoff.Spread } or { IsLinear: true } => "must be a call, a put or a straddle on a spread",
        { Schedule.IsStrip: true } => "must be one option, and not a strip",
        { HasNormalVols: true } => "must be on smiles or Black vols, and not on normal vols",
        _ => null,
    };
}
