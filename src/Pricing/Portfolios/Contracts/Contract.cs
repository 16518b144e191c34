using Pricing.Formulas;
using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// The terms of an option, a swap or a future, or of a strip of them. A call pays (Σ weight·leg − strike)⁺ unless its payoff says
/// otherwise.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Contract
{
    private readonly ValueList<Leg> legs;

    /// <summary>Of the legs that count.</summary>
    private readonly ValueList<double> weights;

    /// <summary>An option for each expiry of a schedule. A date, or a number of years, stands for one option.</summary>
    /// <exception cref="ArgumentException">
    /// There is no leg, the strike is not finite, or the legs' averages do not suit the schedule.
    /// </exception>
    public Contract(IEnumerable<Leg> legs, double strike, Schedule schedule, OptionType type = OptionType.Call)
    {
        this.legs = legs as ValueList<Leg> ?? legs.ToValueList();
        if (this.legs.Count == 0)
        {
            throw Require.Refused(nameof(legs), "is empty, but must have at least one leg");
        }

        Counted = PlacesThatCount(this.legs);
        Strike = Require.Finite(strike);
        Schedule = Require.Given(schedule);
        Type = Require.Defined(type);

        CountedLegs = Counted.Count == this.legs.Count ? this.legs : Counted.Select(place => this.legs[place]).ToValueList();
        var counted = CountedLegs.Immutable;
        weights = CountedLegs.ConvertAll(leg => leg.Weight);
        HasWindows = counted.Any(leg => leg.Window is not null);
        HasQuarters = counted.Any(leg => leg.Months is not null);
        HasNormalVols = counted.All(leg => leg.NormalVol is not null);
        RefuseStrayWindows();
        RefuseStrayMonths();
    }

    /// <summary>The legs. Those of zero weight need no prices.</summary>
    public IReadOnlyList<Leg> Legs => legs;

    /// <summary>The strike, of any sign.</summary>
    public double Strike { get; internal init; }

    /// <summary>When the options expire.</summary>
    public Schedule Schedule { get; }

    /// <summary>Call or put. A straddle is both.</summary>
    public OptionType Type { get; }

    /// <summary>Whether each option is a call and a put together.</summary>
    public bool IsStraddle { get; private init; }

    /// <summary>Whether each option may be exercised at any time up to its expiry.</summary>
    public bool IsAmerican { get; private init; }

    /// <summary>What each option pays.</summary>
    public Payoff Payoff { get; private init; }

    /// <summary>The places of the legs that move the price. If none does, the first stands in.</summary>
    internal ValueList<int> Counted { get; }

    internal ValueList<Leg> CountedLegs { get; }

    internal bool HasWindows { get; }

    /// <summary>Whether a leg is the mean of several contracts, as a quarter or a year is.</summary>
    internal bool HasQuarters { get; }

    /// <summary>What the legs that count are on. Their holidays are the contract's.</summary>
    internal IEnumerable<Underlying?> Underlyings => CountedLegs.Select(leg => leg.Underlying);

    /// <summary>Whether every leg has a normal vol of its own, so that no method is needed.</summary>
    internal bool HasNormalVols { get; }

    /// <summary>A call and a put together.</summary>
    public Contract AsStraddle() => AsOption("a straddle") with { IsStraddle = true };

    /// <summary>The same terms, with exercise at any time up to the expiry.</summary>
    public Contract AsAmerican() => AsOption("American") with { IsAmerican = true };

    /// <summary>The same terms with another payoff.</summary>
    /// <exception cref="ArgumentException">The payoff picks one of two legs, and there are more or fewer of non-zero weight.</exception>
    public Contract WithPayoff(Payoff payoff) =>
        payoff == Payoff ? this : AsOption("given a payoff") with { Payoff = payoff.CheckedFor(weights) };

    /// <summary>The keys of the assets of two of its legs, in order, or null if one names none.</summary>
    internal (string First, string Second)? AssetsOf(LegPair pair) =>
        (legs[pair.First].Underlying?.Key, legs[pair.Second].Underlying?.Key) is ({ } x, { } y)
            ? string.CompareOrdinal(x, y) <= 0 ? (x, y) : (y, x)
            : null;

    /// <summary>One of its options, on the legs that count.</summary>
    internal SpreadOption OptionOf(OptionType type, double expiry) => new(type, expiry, Strike, weights, Payoff);

    /// <summary>Puts next to each other the items whose contracts read the same prices on the same days, and so may share a fit.</summary>
    internal static IEnumerable<T> ByLaw<T>(IEnumerable<T> items, Func<T, Contract> contractOf) => items
        .GroupBy(item => (contractOf(item).Schedule, contractOf(item).CountedLegs.ConvertAll(leg => (leg.Underlying, leg.Window))))
        .SelectMany(onOneLaw => onOneLaw);

    /// <summary>The legs of non-zero weight, or else the first.</summary>
    private static ValueList<int> PlacesThatCount(ValueList<Leg> legs)
    {
        var places = new int[legs.Count];
        var count = 0;
        for (var place = 0; place < legs.Count; place++)
        {
            if (Require.Given(legs[place], "leg").Weight != 0)
            {
                places[count++] = place;
            }
        }

        Array.Resize(ref places, Math.Max(count, 1));
        return new(places);
    }

    private void RefuseStrayWindows()
    {
        if (Schedule.IsStrip && HasWindows)
        {
            throw Require.Refused("a leg of a strip", "cannot have an average of its own: use a strip of monthly averages");
        }

        if (!HasWindows && Schedule == Schedule.AtLastFixing)
        {
            throw Require.Broken("expiry", "empty", "must be given, since no leg of non-zero weight is an average");
        }
    }

    private void RefuseStrayMonths()
    {
        foreach (var place in Counted.Span)
        {
            var leg = legs[place];
            if (leg.Offset is { } offset && (leg.Underlying?.Contract is not null || (leg.Window is null && !Schedule.IsStrip)))
            {
                var rule = "only a leg of a strip or an average has one, and only in place of a contract";
                throw new Fault("offset", FormattableString.Invariant($"{offset}"), rule, leg: place).ToException();
            }

            if (leg.Months is not null && (leg.Window is not null || Schedule.Name == Schedule.AverageName))
            {
                var rule = "is a quarter or a year, which cannot be averaged over days: for each day's own month, give an offset of 0";
                throw new Fault("contract", null, rule, FaultKind.Unsupported, place).ToException();
            }
        }
    }
}
