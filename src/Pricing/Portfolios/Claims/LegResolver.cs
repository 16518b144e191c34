using Pricing.Smiles;

namespace Pricing.Portfolios;

/// <summary>A leg's smile, with its forward.</summary>
internal readonly record struct LegPrices(ClaimLeg Source, Smile Smile)
{
    public double Forward => Smile.Forward;

    /// <summary>Whether a scenario has taken a lognormal price to zero or below.</summary>
    public bool HasLostItsRisk { get; init; }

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
        var growth = leg.Spot is null ? 1 : Carry.Forward(1, rate, leg.Yield, period.Expiry);
        var found = Quoted(listing, leg.Spot * growth ?? leg.Forward ?? listing?.Forward, name);
        var source = new ClaimLeg(place, name)
        {
            Spot = leg.Spot is { } spot ? new(market.Scenario.Moved(spot, name), rate, leg.Yield) : null,
            VolScale = found.Scale,
            VolDrift = found.Drift,
            UnknownLevel = found.UnknownLevel,
        };
        var smile = Moved(found.Smile, name, growth);
        var hasLostItsRisk = smile.IsNormal && !found.Smile.IsNormal;
        if (hasLostItsRisk)
        {
            var text =
                FormattableString.Invariant($"forward falls to {smile.Forward:G6}, where a lognormal price is taken to have no vol left");
            warnings.Add(Warning.OnLeg(WarningKind.NoPositiveForward, place, text));
        }

        return new(source, smile) { VolDecay = leg.HasOwnVol ? 0 : listing?.Future?.VolDecay ?? 0, HasLostItsRisk = hasLostItsRisk };
    }

    /// <summary>
    /// The smile at the scenario's forward. A lognormal price loses its risk as it falls to zero, so one that a scenario takes there or
    /// below is a normal price without a vol.
    /// </summary>
    private Smile Moved(Smile quoted, Underlying? name, double growth)
    {
        var forward = leg.Spot is { } spot ? market.Scenario.Moved(spot, name) * growth : market.Scenario.Moved(quoted.Forward, name);
        if (forward <= 0 && !quoted.IsNormal)
        {
            return Smile.FlatNormal(forward, quoted.Expiry, vol: 0);
        }

        var moved = market.Scenario.Moved(quoted, name);
        return moved.Forward == forward ? moved : moved.WithForward(forward);
    }

    /// <summary>The leg's own vol or else the market's smile, after a scenario's shift of vols and before that of forwards.</summary>
    private FoundSmile Quoted(Listing? listing, double? forward, Underlying? name)
    {
        if (!leg.HasOwnVol)
        {
            return InMarket(listing, forward);
        }

        var level = forward ?? InMarket(listing, forward: null).Smile.Forward;
        var vol = Math.Max((leg.Vol ?? leg.NormalVol!.Value) + market.Scenario.VolShiftOf(name), 0);
        var curve = FlatCurve.Everywhere(vol, isNormal: leg.Vol is null);
        return new(new(SmileFinder.Suited(level, curve, place), period.Expiry, curve));
    }

    private FoundSmile InMarket(Listing? listing, double? forward)
    {
        var finder = new SmileFinder(market, place, warnings);
        var smileExpiry = SmileExpiry();
        if (listing is not null)
        {
            return finder.OfContract(asset!, listing, period.Expiry, smileExpiry, forward!.Value);
        }

        var field = smileExpiry is null ? "expiry" : $"smile_expiry_{place + 1}";
        return new(finder.OfAsset(asset ?? throw Unpriced(), smileExpiry ?? period.Expiry, forward, field));
    }

    private double? SmileExpiry() => leg.SmileExpiry is not { } moment ? null
        : market.YearsTo(moment, "smile_expiry", place) is var years && years >= -market.Age ? Math.Max(years, 0)
        : throw new Fault("smile_expiry", $"{moment}", "must not be before the as-of day", leg: place).ToException();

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
