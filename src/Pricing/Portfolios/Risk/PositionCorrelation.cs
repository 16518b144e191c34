using Pricing.Formulas;
using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing;

/// <summary>The correlation at which one unit of a position has a present value, or the reason that there is none.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PositionCorrelation
{
    /// <summary>For reading one that was stored.</summary>
    private PositionCorrelation()
    {
    }

    internal PositionCorrelation(Result<Resolution> resolved, LegPair pair, double price, ClaimPricer pricer)
    {
        var solved = resolved.Then(resolution => Result.Of(() => Solve(resolution, pair, price, pricer)));
        MethodName = resolved.IsOk ? resolved.Value.Claims.Select(claim => claim.Form.MethodName(pricer)).LastOrDefault() : null;
        var solution = solved.IsOk ? solved.Value : null;
        Correlation = solution?.Correlation;
        MinPrice = solution?.MinPrice;
        MaxPrice = solution?.MaxPrice;
        Fault = solved.Fault ?? (Correlation is null ? WhyNoRoot(price) : null);

        var ofMarket = resolved.IsOk && Correlation is null ? resolved.Value.Claims[0].Warnings : [];
        Warnings = new ValueList<Warning>([.. ofMarket, .. solution?.Warnings ?? []]);
    }

    /// <summary>The largest correlation that gives the price. A warning lists any others.</summary>
    public double? Correlation { get; private init; }

    /// <summary>The least present value that any correlation gives.</summary>
    public double? MinPrice { get; private init; }

    /// <summary>The greatest.</summary>
    public double? MaxPrice { get; private init; }

    /// <summary>Why there is no correlation, or null if there is one.</summary>
    public Fault? Fault { get; private init; }

    /// <inheritdoc cref="PositionValue.MethodName"/>
    public string? MethodName { get; private init; }

    /// <summary>What a user of the price at that correlation should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; } = ValueList<Warning>.Empty;

    /// <summary>What the first of the two legs is on, if it names anything.</summary>
    public Underlying? First { get; private init; }

    /// <summary>What the second is on.</summary>
    public Underlying? Second { get; private init; }

    /// <summary>The years to the option's expiry. For a strip, it is the mean over its options.</summary>
    public double? Expiry { get; private init; }

    /// <summary>
    /// How far the strike of an option on two legs is from the money, over the sum of the legs' sizes and the root of the expiry.
    /// </summary>
    public double? Moneyness { get; private init; }

    internal static PositionCorrelation Of(Position position, MarketState market, double price, ClaimPricer pricer)
    {
        var sought = position.Contract.IsLinear
            ? new(new Fault("a future or a swap", null, "has a price that implies no correlation"))
            : Result.Of(() => LegCorrelations.SoughtIn(position, market));
        var pair = sought.IsOk ? sought.Value : default;
        var resolved = sought.Then(_ => Result.Of(() => pricer.WithoutMarks(position, market, pair)));
        var live = resolved.IsOk ? Array.FindAll(resolved.Value.Claims, claim => claim.Form.Option is not null) : [];
        return new(resolved, pair, price, pricer)
        {
            First = sought.IsOk ? position.Contract.Legs[pair.First].Underlying : null,
            Second = sought.IsOk ? position.Contract.Legs[pair.Second].Underlying : null,
            Expiry = live.Average(claim => (double?)claim.Expiry),
            Moneyness = position.Contract.Counted.Count == 2
                ? live.Average(claim => (double?)Portfolios.Moneyness.Of(claim, pair).Level)
                : null,
        };
    }

    private static ImpliedCorrelation Solve(Resolution resolution, LegPair pair, double price, ClaimPricer pricer)
    {
        var live = Array.FindAll(resolution.Claims, claim => claim.Form.Option is not null);
        if (live.Length == 0)
        {
            throw Require.Refused("the option", "has expired, so its price implies no correlation");
        }

        var (intervals, extraPoints) = live[0].Form.CorrelationScan(pricer, live[0].PairsOf(pair));
        var ranges = Array.ConvertAll(live, claim => claim.RangeOf(pair));
        var range = new CorrelationRange(ranges.Max(each => each.Lower), ranges.Min(each => each.Upper));
        return CorrelationSolver.Solve(at => At(at).Claims.Sum(pricer.Value), price, range, intervals, extraPoints, WarningsAt);

        Resolution At(double correlation) =>
            resolution with { Claims = Array.ConvertAll(resolution.Claims, claim => claim.WithCorrelation(pair, correlation)) };

        IEnumerable<Warning> WarningsAt(double root) =>
            Appraisal.All(1, _ => At(root), pricer, sticky: null, new(run: null)).Single().Warnings;
    }

    private Fault WhyNoRoot(double price)
    {
        const double Level = 1e-12;
        var least = MinPrice!.Value;
        var most = MaxPrice!.Value;
        var hasPole = MethodName == Method.Optimal.Name || MethodName == Method.Bounded.Name;
        var rule = most - least <= Level * most ? Invariant($"it implies no correlation, since every correlation gives {most:G10}")
            : price < least || price > most
                ? Invariant($"must lie between {least:G10} and {most:G10}, the prices that a correlation can give")
            : hasPole ? $"no correlation gives it: the price jumps past it at the pole of a*. Try {Method.SharedVol.Name}"
            : $"no correlation was found to give it: the price by {MethodName} changes too abruptly there";
        return new(nameof(price), Invariant($"{price}"), rule);
    }
}
