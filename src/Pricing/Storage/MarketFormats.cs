using Pricing.Portfolios;

namespace Pricing.Storage;

/// <summary>A market and its parts.</summary>
internal static class MarketFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<RateCurve>();
        ScenarioFormats.AddTo(formats);
        formats.Plain(read: stored => new Underlying(stored.Get<string>("asset")).At(stored.Get<ContractMonth?>("contract", null)));
        formats.ByHand<ContractMonth>(month => month.ToString(), stored => ContractMonth.Parse(stored.As<string>()));
        formats.ByHand<Moment>(
            moment => moment.Years ?? (object)moment.ToString(),
            stored => stored.IsText ? new(stored.As<DateOnly>()) : new(stored.As<double>()));
        formats.ByHand<Future>(FormOf, stored => new(
            stored.Get<ContractMonth>("contract"),
            stored.Get<double>("forward"),
            stored.Get<DateOnly>("lastTrade"),
            stored.Get<double?>("volDecay", null),
            stored.Get<double?>("lotSize", null),
            stored.Get("rollDays", 0)));
        formats.ByHand<Market>(FormOf, ReadMarket);
    }

    private static Fields FormOf(Future future) => new()
    {
        { "contract", future.Contract },
        { "forward", future.Forward },
        { "lastTrade", future.LastTrade },
        { "volDecay", future.HasVolDecay ? future.VolDecay : null },
        { "lotSize", future.LotSize },
        { "rollDays", future.RollDays, 0 },
    };

    private static Fields FormOf(Market market) => new()
    {
        { "asOf", market.AsOf },
        { "assets", market.State.Order.Select(key => FormOf(market.State.Assets[key])) },
        { "rates", market.State.Rates },
        { "ratesByCurrency", market.State.RatesByCurrency.Select(FormOf) },
        { "correlations", market.State.Correlations.Entries.Select(FormOf) },
        { "calendarCorrelations", market.State.Correlations.CalendarEntries.Select(FormOf) },
        { "holidays", market.HolidaysOf() },
        { "exactExpiries", market.State.AllowsOnlyQuotedExpiries, false },
        { "marks", market.Marks },
        { "scenario", market.Scenario, Scenario.None },
        { "markedIn", market.MarkedIn },
    };

    private static Fields FormOf((Underlying First, Underlying Second, double Expiry, double Value) entry) =>
        new() { { "first", entry.First }, { "second", entry.Second }, { "expiry", entry.Expiry, 0 }, { "correlation", entry.Value } };

    private static Fields FormOf((Underlying Asset, int MonthsApart, double Expiry, double Value) entry) => new()
    {
        { "asset", entry.Asset.Asset },
        { "monthsApart", entry.MonthsApart },
        { "expiry", entry.Expiry, 0 },
        { "correlation", entry.Value },
    };

    private static Fields FormOf(AssetData asset)
    {
        var listings = asset.Contracts.Values.ToList();
        var surfaces = listings.Select(listing => FormOf(listing.Smiles, listing.Month)).Prepend(FormOf(asset.Smiles, contract: null));
        return new()
        {
            { "name", asset.Name.Asset },
            { "currency", asset.Currency },
            { "curve", asset.Futures },
            { "surfaces", surfaces.OfType<Fields>() },
            { "rates", asset.Rates },
            { "fixings", asset.AllFixings.Select(FormOf) },
            { "holidays", asset.Holidays.Order() },
        };
    }

    private static Fields FormOf((ContractMonth? Contract, DateOnly Day, double Price) fixing) =>
        new() { { "contract", fixing.Contract }, { "day", fixing.Day }, { "price", fixing.Price } };

    private static Fields FormOf(KeyValuePair<string, RateCurve> rates) => new() { { "currency", rates.Key }, { "rates", rates.Value } };

    private static Fields? FormOf(SmileSource? source, ContractMonth? contract) => source is null ? null : new()
    {
        { "contract", contract },
        { "smiles", source.Quoted.Smiles },
        { "volShift", source.VolShift, 0 },
        { "remarks", source.Remarks.Select(remark => new Fields { { "expiry", remark.Expiry }, { "text", remark.Text } }) },
    };

    private static Market ReadMarket(Stored stored)
    {
        var market = stored.Apply("assets", new Market(stored.Get<DateOnly?>("asOf", null)), WithAsset);
        market = stored.Find("rates") is { } rates ? market.WithRates(rates.As<RateCurve>()) : market;
        market = stored.Apply(
            "ratesByCurrency", market, (before, entry) => before.WithRates(entry.Get<RateCurve>("rates"), entry.Get<string>("currency")));
        market = stored.Apply("correlations", market, (before, entry) => before.WithCorrelation(
            entry.Get<Underlying>("first"), entry.Get<Underlying>("second"), entry.Get<double>("correlation"), entry.Get("expiry", 0.0)));
        market = stored.Apply("calendarCorrelations", market, (before, entry) => before.WithCalendarCorrelation(
            entry.Get<string>("asset"), entry.Get<int>("monthsApart"), entry.Get<double>("correlation"), entry.Get("expiry", 0.0)));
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

    private static Market WithAsset(Market market, Stored asset)
    {
        var name = asset.Get<string>("name");
        market = market.WithCurve(name, asset.List<Future>("curve")).WithHolidays(asset.List<DateOnly>("holidays"), name);
        market = asset.Find("rates") is { } rates ? market.WithQuotedRates(new(name), rates.As<RateCurve>()) : market;
        market = asset.Find("currency") is { } currency ? market.WithCurrency(name, currency.As<string>()) : market;
        market = asset.Apply("fixings", market, (before, fixing) => before.WithFixing(
            name, fixing.Get<DateOnly>("day"), fixing.Get<double>("price"), fixing.Get<ContractMonth?>("contract", null)));
        return asset.Apply("surfaces", market, (before, stored) =>
        {
            var surface = Surface.FromSmiles(stored.List<Smile>("smiles"));
            var remarks = stored.List("remarks", remark => (remark.NonNegative("expiry"), remark.Get<string>("text")));
            var source = new SmileSource(() => surface, remarks).Shifted(Require.Finite(stored.Get("volShift", 0.0), "volShift"));
            return before.WithSource(new Underlying(name).At(stored.Get<ContractMonth?>("contract", null)), source);
        });
    }
}
