namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Market : IStored<Market>
{
    object IStored.Form => new Fields
    {
        { "asOf", AsOf },
        { "assets", State.Order.Select(key => FormOf(State.Assets[key])) },
        { "rates", Rates },
        { "correlations", State.Correlations.Entries.Select(FormOf) },
        { "holidays", State.Holidays.Order() },
        { "exactExpiries", State.AllowsOnlyQuotedExpiries, false },
        { "marks", Marks },
        { "scenario", Scenario, Scenario.None },
        { "markedIn", Marks.Count > 0 && State.MarkedIn is { } quoted ? new Market(quoted) : null },
    };

    static Market IStored<Market>.Read(Stored stored)
    {
        var market = stored.Apply("assets", new Market(stored.Get<DateOnly?>("asOf", null)), WithAsset);
        market = stored.Find("rates") is { } rates ? market.WithRates(rates.As<RateCurve>()) : market;
        market = stored.Apply("correlations", market, (before, entry) => before.WithCorrelation(
            entry.Get<Underlying>("first"), entry.Get<Underlying>("second"), entry.Get<double>("correlation"), entry.Get("expiry", 0.0)));
        market = market.WithHolidays(stored.List<DateOnly>("holidays")).WithMarks(stored.List<Mark>("marks"));
        var markedIn = stored.Get<Market?>("markedIn", null);
        Require.Length(markedIn?.Marks.Count ?? market.Marks.Count, market.Marks.Count, "markedIn's list of marks");
        return new(market.State with
        {
            AllowsOnlyQuotedExpiries = stored.Get("exactExpiries", false),
            Scenario = stored.Get("scenario", Scenario.None),
            MarkedIn = markedIn?.State,
        });
    }

    /// <summary>Whether two markets hold the same data. It draws any smiles that are not yet drawn.</summary>
    public bool Equals(Market? other) => Fields.AreSame(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AsOf, State.Order.Count, Scenario);

    /// <inheritdoc/>
    public override string ToString() => "Market "
        + new Fields { { "asOf", AsOf }, { "assets", Assets }, { "marks", Marks.Count, 0 }, { "scenario", Scenario, Scenario.None } };

    private static Fields FormOf((Underlying First, Underlying Second, double Expiry, double Value) entry) =>
        new() { { "first", entry.First }, { "second", entry.Second }, { "expiry", entry.Expiry, 0 }, { "correlation", entry.Value } };

    private static Fields FormOf(AssetData asset)
    {
        var listings = asset.Contracts.Values.ToList();
        var surfaces = listings.Select(listing => FormOf(listing.Smiles, listing.Month)).Prepend(FormOf(asset.Smiles, contract: null));
        return new()
        {
            { "name", asset.Name.Asset },
            { "curve", listings.Select(listing => listing.Future).OfType<Future>() },
            { "surfaces", surfaces.OfType<Fields>() },
            { "rates", asset.Rates },
            { "fixings", asset.Fixings.Keys.Order().Select(day => new Fields { { "day", day }, { "price", asset.Fixings[day] } }) },
            { "holidays", asset.Holidays.Order() },
        };
    }

    private static Fields? FormOf(SmileSource? source, ContractMonth? contract) => source is null ? null : new()
    {
        { "contract", contract },
        { "smiles", source.Quoted.Smiles },
        { "volShift", source.VolShift, 0 },
        { "remarks", source.Remarks.Select(remark => new Fields { { "expiry", remark.Expiry }, { "text", remark.Text } }) },
    };

    private static Market WithAsset(Market market, Stored asset)
    {
        var name = asset.Get<string>("name");
        market = market.WithCurve(name, asset.List<Future>("curve")).WithHolidays(asset.List<DateOnly>("holidays"), name);
        market = asset.Find("rates") is { } rates ? market.WithQuotedRates(new(name), rates.As<RateCurve>()) : market;
        market = asset.Apply(
            "fixings", market, (before, fixing) => before.WithFixing(name, fixing.Get<DateOnly>("day"), fixing.Get<double>("price")));
        return asset.Apply("surfaces", market, (before, stored) =>
        {
            var surface = Surface.FromSmiles(stored.List<Smile>("smiles"));
            var remarks = stored.List("remarks", remark => (remark.NonNegative("expiry"), remark.Get<string>("text")));
            var source = new SmileSource(() => surface, remarks).Shifted(Require.Finite(stored.Get("volShift", 0.0), "volShift"));
            return before.WithSource(new Underlying(name).At(stored.Get<ContractMonth?>("contract", null)), source);
        });
    }
}
