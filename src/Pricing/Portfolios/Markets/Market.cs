using System.Collections.Immutable;
using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// One day's curves, smiles, rates, correlations, fixings and holidays. It is immutable: each <c>With</c> method returns another market.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Market
{
    /// <summary>An empty market, with rates of zero.</summary>
    /// <param name="asOf">Its day. Only a market that has one can price options whose times are dates.</param>
    public Market(DateOnly? asOf = null)
        : this(new MarketState(asOf))
    {
    }

    internal Market(MarketState state) => State = state;

    /// <summary>The day from which dates are counted.</summary>
    public DateOnly? AsOf => State.AsOf;

    /// <summary>The assets that have a curve or smiles, in the order in which they were added.</summary>
    public IReadOnlyList<string> Assets => State.PricedAssets;

    /// <summary>The rates that name no currency, or else those of its only currency, or null.</summary>
    public RateCurve? Rates => State.RatesIn(currency: null);

    /// <summary>The shifts that it has had.</summary>
    public Scenario Scenario => State.Scenario;

    /// <summary>The quotes on spreads, in the order in which they were added.</summary>
    public IReadOnlyList<Mark> Marks => State.Marks;

    internal MarketState State { get; }

    /// <summary>The market with a futures curve for an asset. A contract that it already has is replaced.</summary>
    /// <exception cref="ArgumentException">Two of the contracts have the same month.</exception>
    public Market WithCurve(string asset, IEnumerable<Future> contracts)
    {
        Future[] all = [.. contracts.Select(contract => Require.Given(contract))];
        if (all.GroupBy(future => future.Contract).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw Require.Broken("a repeated contract", $"{asset} {repeated.Key}", "each month must have one forward");
        }

        return WithAsset(new(asset), data => data.WithFutures(all));
    }

    /// <summary>The market with the smile of a contract's options, or with an asset's only smile.</summary>
    public Market WithSmile(Underlying underlying, Smile smile) => WithSurface(underlying, Surface.FromSmiles([Require.Given(smile)]));

    /// <summary>The market with smiles at several expiries. A contract's smiles move to its forward on the curve, if it has one.</summary>
    public Market WithSurface(Underlying underlying, Surface surface)
    {
        Require.Given(surface);
        return WithSource(Require.Given(underlying), new SmileSource(() => surface).Shifted(State.Scenario.VolShiftOf(underlying)));
    }

    /// <summary>The market with other rates: for one currency, or else for every amount whose currency has none of its own.</summary>
    public Market WithRates(RateCurve rates, string? currency = null) => currency is null
        ? new(State with { Rates = Require.Given(rates) })
        : new(State with { RatesByCurrency = State.RatesByCurrency.SetItem(CurrencyCode.Of(currency), Require.Given(rates)) });

    /// <summary>The market with the currency of an asset's prices, such as EUR.</summary>
    public Market WithCurrency(string asset, string currency) =>
        WithAsset(new(asset), data => data with { Currency = CurrencyCode.Of(currency) });

    /// <summary>The market with a correlation. An asset with itself stands for any two of its contracts.</summary>
    /// <param name="first">An asset or a contract.</param>
    /// <param name="second">Another.</param>
    /// <param name="correlation">From −1 to 1.</param>
    /// <param name="expiry">The years to the options that it is for. Between several, it is linear in time.</param>
    public Market WithCorrelation(Underlying first, Underlying second, double correlation, double? expiry = null)
    {
        Require.Within(correlation, -1, 1);
        Require.NonNegative(expiry ?? 0, nameof(expiry));
        return new(State with { Correlations = State.Correlations.With(Require.Given(first), Require.Given(second), correlation, expiry) });
    }

    /// <summary>The market with an asset's price on a past day. For futures, it is the front contract's unless one is named.</summary>
    public Market WithFixing(string asset, DateOnly day, double price, ContractMonth? contract = null) =>
        WithAsset(new(asset), data => data.WithFixing(contract, day, Require.Finite(price)));

    /// <summary>The market with more holidays, for one asset or else for all.</summary>
    public Market WithHolidays(IEnumerable<DateOnly> days, string? asset = null) => asset is null
        ? new(State with { Holidays = State.Holidays.Union(days) })
        : WithAsset(new(asset), data => data with { Holidays = data.Holidays.Union(days) });

    /// <summary>
    /// The market with more quotes on spreads. They set the dependence of every option on the same two underlyings that has no
    /// correlation of its own. A later scenario moves the market under that dependence, and does not fit the marks again.
    /// </summary>
    /// <exception cref="ArgumentException">A mark's leg names no underlying.</exception>
    public Market WithMarks(IEnumerable<Mark> marks)
    {
        Mark[] added = [.. marks.Select(mark => Require.Given(mark))];
        return Array.Find(added, mark => mark.Assets is null) is { } nameless
            ? throw Require.Refused(nameless.Name, "must name the asset of each leg")
            : new(State with { Marks = new([.. State.Marks, .. added]), MarkedIn = null });
    }

    /// <summary>The market that refuses, and does not interpolate, an expiry at which an asset without contracts is not quoted.</summary>
    public Market WithExactExpiries() => new(State with { AllowsOnlyQuotedExpiries = true });

    /// <summary>The market after a scenario. Shifts of zero change no bit of any price.</summary>
    /// <exception cref="ArgumentException">A shift names an asset or a contract that the market lacks.</exception>
    public Market Shifted(Scenario scenario) => new(State.After(Require.Given(scenario).CheckedIn(State, ownNames: [])));

    /// <summary>A futures contract's price, after any scenario.</summary>
    /// <exception cref="ArgumentException">The market has no such contract.</exception>
    public double ForwardOf(Underlying contract)
    {
        var month = Require.Given(contract).Contract ?? throw Require.Broken(nameof(contract), $"{contract}", "must name a month");
        return State.Scenario.Moved(State.PricesOf(contract).ListingOf(month).Forward, contract);
    }

    /// <summary>The smile that an option of this expiry reads for an asset or a contract, with its forward, after any scenario.</summary>
    /// <param name="underlying">The asset or contract.</param>
    /// <param name="expiry">The option's expiry.</param>
    /// <param name="onWarning">Receives what a user of the smile should know.</param>
    /// <exception cref="ArgumentException">
    /// The market has no such smile, or the option is early and neither a <see cref="Future.VolDecay"/> nor a mark sets its level.
    /// </exception>
    public Smile SmileOf(Underlying underlying, Moment expiry, Action<Warning>? onWarning = null)
    {
        var asset = State.PricesOf(Require.Given(underlying));
        var years = State.YearsTo(expiry, nameof(expiry));
        if (years < 0)
        {
            throw Require.Broken(nameof(expiry), $"{expiry}", "must not be before the as-of day");
        }

        List<Warning> warnings = [];
        var found = new SmileFinder(State, leg: null, warnings).Of(asset, underlying.Contract, years);
        if (found.UnknownLevel is { } fault && !HasMarkOn(underlying))
        {
            throw fault.ToException();
        }

        warnings.ForEach(warning => onWarning?.Invoke(warning));
        return State.Scenario.Moved(found.Smile, underlying);
    }

    /// <summary>An asset's futures by month, before any scenario. It is empty for an asset without a curve.</summary>
    public IReadOnlyList<Future> CurveOf(string asset) => new ValueList<Future>([.. State.Find(new(asset))?.Futures ?? []]);

    /// <summary>The smiles that were given for an asset or a contract, before any scenario, or null if it has none of its own.</summary>
    /// <exception cref="ArgumentException">The market lacks the asset or the contract.</exception>
    public Surface? SurfaceOf(Underlying underlying)
    {
        var asset = State.PricesOf(Require.Given(underlying));
        return (underlying.Contract is { } month ? asset.ListingOf(month).Smiles : asset.Smiles)?.Quoted;
    }

    /// <summary>The rates of an asset's currency, or else those of the discount factors in its smiles, or null.</summary>
    public RateCurve? RatesOf(string asset) => State.RatesIn(CurrencyOf(asset)) ?? State.Find(new(asset))?.Rates;

    /// <summary>The currency of an asset's prices, if it was given.</summary>
    public string? CurrencyOf(string asset) => State.Find(new(asset))?.Currency;

    /// <summary>An asset's past prices by day, or those that were given for one of its contracts.</summary>
    public IReadOnlyDictionary<DateOnly, double> FixingsOf(string asset, ContractMonth? contract = null) =>
        State.Find(new(asset))?.FixingsOf(contract) ?? [];

    /// <summary>The holidays of all assets, with any of one asset's own, in order.</summary>
    public IReadOnlyList<DateOnly> HolidaysOf(string? asset = null) =>
        new ValueList<DateOnly>([.. State.Holidays.Union(State.Find(asset is null ? null : new(asset))?.Holidays ?? []).Order()]);

    /// <summary>
    /// The correlation of two underlyings for an option of this expiry, before any scenario, or null if the market has none.
    /// </summary>
    public double? CorrelationOf(Underlying first, Underlying second, Moment expiry) =>
        State.Correlations.Find(Require.Given(first), Require.Given(second), State.YearsTo(expiry, nameof(expiry)));

    internal Market WithSource(Underlying underlying, SmileSource source) => WithAsset(underlying, data => underlying.Contract is { } month
        ? data.WithListing(month, listing => listing with { Smiles = source })
        : data with { Smiles = source });

    internal Market WithQuotedRates(Underlying asset, RateCurve rates) => WithAsset(asset, data => data with { Rates = rates });

    /// <summary>This market as a later view of the positions of an earlier one. See <see cref="MarketState.Earlier"/>.</summary>
    internal Market Since(Market earlier) => new(State.HoldingMarks() with { Earlier = earlier.State });

    /// <summary>This market's prices, on a later market's day and with its fixings.</summary>
    internal Market RolledTo(Market later)
    {
        var age = later.Since(this).State.Age;
        var rolled = new Market(State.HoldingMarks() with
        {
            AsOf = later.AsOf,
            Earlier = State,
            IsRolled = true,
            Assets = EachAsset(data => data.WithEachSource(source => source.Aged(age))),
        });
        return later.State.Assets.Values.Aggregate(rolled, (market, newer) =>
            market.WithAsset(newer.Name, data => data.WithFixingsOf(newer)));
    }

    /// <summary>Whether a mark has a leg on this asset. Those of other months serve a contract too.</summary>
    private bool HasMarkOn(Underlying name) => Marks.Any(mark => mark.Contract.CountedLegs.Any(leg => leg.Underlying!.Key == name.Key));

    private ImmutableDictionary<string, AssetData> EachAsset(Func<AssetData, AssetData> change) =>
        State.Assets.ToImmutableDictionary(entry => entry.Key, entry => change(entry.Value));

    private Market WithAsset(Underlying name, Func<AssetData, AssetData> change)
    {
        var known = State.Find(name);
        return new(State with
        {
            Assets = State.Assets.SetItem(name.Key, change(known ?? new(name.At(null)))),
            Order = known is null ? State.Order.Add(name.Key) : State.Order,
        });
    }
}
