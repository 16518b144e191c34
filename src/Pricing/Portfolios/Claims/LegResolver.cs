namespace Pricing.Portfolios;

/// <summary>A leg's forward, with its smile or else its normal vol.</summary>
internal readonly record struct LegPrices(ClaimLeg Source, double Forward, Smile? Smile, double NormalVol = 0)
{
    /// <summary>Samuelson's κ for that smile.</summary>
    public double VolDecay { get; init; }
}

/// <summary>Finds one leg's prices for one option: its own, or else the market's, after any scenario.</summary>
/// <param name="market">The market.</param>
/// <param name="leg">The leg.</param>
/// <param name="place">Its place in its contract.</param>
/// <param name="period">The option, which has not expired.</param>
/// <param name="warnings">Receives the warnings.</param>
internal readonly struct LegResolver(MarketState market, Leg leg, int place, Period period, List<Warning> warnings)
{
    private readonly AssetData? asset = market.Find(leg.Underlying) is { HasPrices: true } found ? found : null;

    /// <param name="rate">The rate at which a spot grows.</param>
    public LegPrices Resolve(double rate)
    {
        var listing = FindListing();
        var name = (asset?.Name ?? leg.Underlying)?.At(listing?.Month ?? leg.Underlying!.Contract);
        var own = leg.Spot is { } spot ? Carry.Forward(spot, rate, leg.Yield, period.Expiry) : leg.Forward;
        var (forward, found) = Quoted(listing, own ?? listing?.Forward);

        var growth = market.Scenario.GrowthOf(name);
        var source = new ClaimLeg(place, name) { Spot = leg.Spot is { } level ? new(level * growth, rate, leg.Yield) : null };
        if (!leg.HasOwnVol)
        {
            var smile = market.Scenario.Moved(found.Smile, name);
            source = source with { VolScale = found.Scale, VolDrift = found.Drift, UnknownLevel = found.UnknownLevel };
            return new(source, smile.Forward, smile)
            {
                VolDecay = listing?.Future?.VolDecay ?? 0,
            };
        }

        var vol = Math.Max((leg.Vol ?? leg.NormalVol!.Value) + market.Scenario.VolShiftOf(name), 0);
        return leg.Vol is null
            ? new(source, forward * growth, Smile: null, vol)
            : new(source, forward * growth, Smile.Flat(Positive(forward) * growth, period.Expiry, vol));
    }

    /// <summary>The forward before any scenario, and the market's smile unless the leg has a vol of its own.</summary>
    private (double Forward, FoundSmile Found) Quoted(Listing? listing, double? forward)
    {
        if (forward is { } known && leg.HasOwnVol)
        {
            return (known, default);
        }

        var finder = new SmileFinder(market, place, warnings);
        var smileExpiry = SmileExpiry();
        forward = forward is { } level ? Positive(level) : null;
        var found = listing is not null
            ? finder.OfContract(asset!, listing, period.Expiry, smileExpiry, forward!.Value)
            : new(
                finder.OfAsset(
                    asset ?? throw Unpriced(),
                    smileExpiry ?? period.Expiry,
                    forward,
                    smileExpiry is null ? "expiry" : $"smile_expiry_{place + 1}"));
        return (found.Smile.Forward, found);
    }

    private double? SmileExpiry() => leg.SmileExpiry is not { } moment ? null
        : market.YearsTo(moment, "smile_expiry", place) is var years && years >= -market.Age ? Math.Max(years, 0)
        : throw new Fault("smile_expiry", $"{moment}", "must not be before the as-of day", leg: place).ToException();

    private double Positive(double forward) => forward > 0
        ? forward
        : throw new Fault("forward", FormattableString.Invariant($"{forward}"), "must be positive in a lognormal model", leg: place)
            .ToException();

    private FaultException Unpriced() => leg.Underlying is { } name && !(leg.HasOwnVol && market.Assets.IsEmpty)
        ? market.Lacks(name, place)
        : new Fault(leg.HasOwnVol ? "forward" : "vol", "empty", "must be given, since no asset of a market gives it", leg: place)
            .ToException();

    /// <summary>The contract that the leg is on, or null if its prices are its own or its asset's.</summary>
    private Listing? FindListing()
    {
        if (asset is null || asset.Contracts.IsEmpty)
        {
            if (leg.Underlying?.Contract is { } ignored)
            {
                Warn($"contract, {ignored}, is ignored, since the market has no contracts for {leg.Underlying.Asset}");
            }

            return null;
        }

        if ((leg.Underlying!.Contract ?? period.Month) is not { } month)
        {
            return asset.Smiles is null && leg.NeedsMarket ? Front(asset) : null;
        }

        if (asset.Contracts.GetValueOrDefault(month) is not { } listing)
        {
            var lack = leg.Underlying.Contract is null
                ? asset.Lacks(month, Period.MonthField, leg: null)
                : asset.Lacks(month, "contract", place);
            return leg.NeedsMarket ? throw lack : null;
        }

        if (!period.IsDelivery && EndOf(listing) is { } end && period.Expiry > end + Surface.SameExpiry)
        {
            var stops = $"stops trading on {market.Describe(end)}, before the option expires";
            if (!IsDelivering(month))
            {
                throw new Fault("contract", $"{month}", $"it {stops}: name a later one", leg: place).ToException();
            }

            Warn($"contract, {month}, {stops}");
        }

        return listing;
    }

    /// <summary>A contract that has stopped trading has a price only within its month of delivery.</summary>
    private bool IsDelivering(ContractMonth month) =>
        period.Expiry >= YearsToStartOf(month) - Surface.SameExpiry && period.Expiry < YearsToStartOf(month.Plus(1));

    private double YearsToStartOf(ContractMonth month) => Moment.YearsBetween(market.AsOf!.Value, new(month.Year, month.Month, 1));

    private double? EndOf(Listing listing) =>
        listing.Future is { } future && market.AsOf is { } today ? Moment.YearsBetween(today, future.LastTrade) : null;

    private Listing Front(AssetData futures)
    {
        foreach (var listing in futures.Contracts.Values)
        {
            if ((EndOf(listing) ?? listing.MainSmile?.Expiry) >= period.Expiry - Surface.SameExpiry)
            {
                Warn(
                    $"contract is not given, so it is taken to be {futures.Name} {listing.Month}, "
                        + "the first that still trades at the expiry");
                return listing;
            }
        }

        var rule = $"must be given, since no contract of {futures.Name} still trades at the expiry";
        throw new Fault("contract", null, rule, FaultKind.NotInMarket, place).ToException();
    }

    private void Warn(string text) => warnings.Add(Warning.OnLeg(WarningKind.DoubtfulContract, place, text));
}
