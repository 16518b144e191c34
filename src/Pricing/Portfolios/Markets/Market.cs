using System.Collections.Immutable;
using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// One day's curves, smiles, rates, correlations, fixings and holidays. It is immutable: each <c>With</c> method returns another market.
/// One that replaces a forward, a smile or the rates holds the dependence that marks set, and does not fit them again.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Market
{
    /// <summary>No curve is longer than a century.</summary>
    internal const int MostMonthsApart = 1200;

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

        var name = new Underlying(asset);
        var isKnown = all.ToLookup(future => State.Find(name)?.FutureOf(future.Contract) is not null);
        var added = isKnown.Contains(false) || all is [] ? Adding(name, data => data.WithFutures(isKnown[false])) : this;
        return isKnown.Contains(true) ? added.Moved(added.State.Find(name)!.WithFutures(isKnown[true])) : added;
    }

    /// <summary>The market with the smile of a contract's options, or with an asset's only smile.</summary>
    public Market WithSmile(Underlying underlying, Smile smile) => WithSurface(underlying, Surface.FromSmiles([Require.Given(smile)]));

    /// <summary>The market with smiles at several expiries. A contract's smiles move to its forward on the curve, if it has one.</summary>
    public Market WithSurface(Underlying underlying, Surface surface)
    {
        Require.Given(surface);
        return WithSource(Require.Given(underlying), new(() => surface));
    }

    /// <summary>The market with other rates: for one currency, or else for every amount whose currency has none of its own.</summary>
    public Market WithRates(RateCurve rates, string? currency = null)
    {
        Require.Given(rates);
        var code = currency is null ? null : CurrencyCode.Of(currency);
        var isKnown = code is null ? State.Rates is not null : State.RatesByCurrency.ContainsKey(code);
        return isKnown ? new(With(State.HoldingMarks())) : Adding(With);

        MarketState With(MarketState state) =>
            code is null ? state with { Rates = rates } : state with { RatesByCurrency = state.RatesByCurrency.SetItem(code, rates) };
    }

    /// <summary>The market with the currency of an asset's prices, such as EUR.</summary>
    public Market WithCurrency(string asset, string currency) =>
        Adding(new(asset), data => data with { Currency = CurrencyCode.Of(currency) });

    /// <summary>The market with a correlation. An asset with itself stands for any two of its contracts.</summary>
    /// <param name="first">An asset or a contract.</param>
    /// <param name="second">Another.</param>
    /// <param name="correlation">From −1 to 1.</param>
    /// <param name="expiry">The years to the options that it is for. Between several, it is linear in time.</param>
    public Market WithCorrelation(Underlying first, Underlying second, double correlation, double? expiry = null)
    {
        Require.Within(correlation, -1, 1);
        Require.NonNegative(expiry ?? 0, nameof(expiry));
        Require.Given(first);
        Require.Given(second);
        return Adding(state => state with { Correlations = state.Correlations.With(first, second, correlation, expiry) });
    }

    /// <summary>
    /// The market with the correlation of any two of an asset's contracts that are so many months apart. It is linear between the gaps
    /// that are given, and flat beyond them.
    /// </summary>
    /// <param name="asset">The asset.</param>
    /// <param name="monthsApart">From 1 to 1,200.</param>
    /// <param name="correlation">From −1 to 1.</param>
    /// <param name="expiry">The years to the options that it is for. Between several, it is linear in time.</param>
    public Market WithCalendarCorrelation(string asset, int monthsApart, double correlation, double? expiry = null)
    {
        Require.Within(monthsApart, 1, MostMonthsApart);
        Require.Within(correlation, -1, 1);
        Require.NonNegative(expiry ?? 0, nameof(expiry));
        return Adding(state => state with { Correlations = state.Correlations.With(new(asset), monthsApart, correlation, expiry) });
    }

    /// <summary>The market with an asset's price on a past day. For futures, it is the front contract's unless one is named.</summary>
    public Market WithFixing(string asset, DateOnly day, double price, ContractMonth? contract = null) =>
        Adding(new(asset), data => data.WithFixing(contract, day, Require.Finite(price)));

    /// <summary>The market with more holidays, for one asset or else for all.</summary>
    public Market WithHolidays(IEnumerable<DateOnly> days, string? asset = null)
    {
        DateOnly[] all = [.. days];
        return asset is null
            ? Adding(state => state with { Holidays = state.Holidays.Union(all) })
            : Adding(new(asset), data => data with { Holidays = data.Holidays.Union(all) });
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

    /// <summary>The smiles are before any scenario.</summary>
    internal Market WithSource(Underlying name, SmileSource source)
    {
        var asset = State.Find(name);
        var isKnown = (name.Contract is { } own ? asset?.Contracts.GetValueOrDefault(own)?.Smiles : asset?.Smiles) is not null;
        return isKnown ? new(With(State.HoldingMarks())) : Adding(With);

        MarketState With(MarketState state) =>
            state.With(name, data => data.WithSmiles(name.Contract, source.Shifted(state.Scenario.VolShiftOf(name))));
    }

    internal Market WithQuotedRates(Underlying asset, RateCurve rates) => Adding(asset, data => data with { Rates = rates });

    /// <summary>This market as a later view of the positions of an earlier one. See <see cref="MarketState.Earlier"/>.</summary>
    internal Market Since(Market earlier) => new(State.HoldingMarks() with { Earlier = earlier.State });

    /// <summary>This market's prices, on a later market's day and with its fixings.</summary>
    internal Market RolledTo(Market later)
    {
        var age = later.Since(this).State.Age;
        var rolled = State.HoldingMarks() with
        {
            AsOf = later.AsOf,
            Earlier = State,
            IsRolled = true,
            Assets = EachAsset(data => data.WithEachSource(source => source.Aged(age))),
        };
        var laterAssets = later.State.Assets.Values;
        return new(laterAssets.Aggregate(rolled, (state, newer) => state.With(newer.Name, data => data.WithFixingsOf(newer))));
    }

    /// <summary>Whether a mark has a leg on this asset. Those of other months serve a contract too.</summary>
    private bool HasMarkOn(Underlying name) => Marks.Any(mark => mark.Contract.CountedLegs.Any(leg => leg.Underlying!.Key == name.Key));

    private ImmutableDictionary<string, AssetData> EachAsset(Func<AssetData, AssetData> change) =>
        State.Assets.ToImmutableDictionary(entry => entry.Key, entry => change(entry.Value));

    /// <summary>The marks may need data that moves no price, so it also goes into the market in which they were quoted.</summary>
    private Market Adding(Func<MarketState, MarketState> add) =>
        new(add(State) with { MarkedIn = State.MarkedIn is { } quoted ? add(quoted) : null });

    private Market Adding(Underlying asset, Func<AssetData, AssetData> add) => Adding(state => state.With(asset, add));
}
