namespace Pricing.Portfolios;

/// <summary>Finds a leg's price on a past day, among its asset's fixings and its contracts' own.</summary>
/// <param name="market">The market.</param>
/// <param name="leg">The leg.</param>
internal readonly struct PastPrices(MarketState market, Leg leg)
{
    /// <summary>No contract is the front one for longer, unless its curve shows a wider gap to the next.</summary>
    private const int UsualDaysInFront = 31;

    private readonly AssetData? asset = market.Find(leg.Underlying);

    /// <summary>A contract's price, or with no month the asset's, or null if it is not given.</summary>
    /// <param name="month">The contract.</param>
    /// <param name="day">The day.</param>
    /// <param name="isDelivery">Whether the day is one of delivery, whose price is the asset's and not the whole month's.</param>
    public double? On(ContractMonth? month, DateOnly day, bool isDelivery)
    {
        if (asset is null)
        {
            return null;
        }

        if (month is null)
        {
            return Given(null, day) ?? Given(SettledFront(day, rollDays: 0), day);
        }

        return isDelivery ? Given(null, day) ?? Given(month, day) : Given(month, day) ?? (WasFront(month, day) ? Given(null, day) : null);
    }

    /// <summary>The price that an average on the front contract takes, which may have rolled to the next one early.</summary>
    public double? Rolling(DateOnly day)
    {
        if (asset is null)
        {
            return null;
        }

        var rollDays = asset.Futures.FirstOrDefault()?.RollDays ?? 0;
        var settled = SettledFront(day, rollDays);
        var hasRolled = settled > asset.FrontOn(day)?.Month;
        return hasRolled ? Given(settled, day) : Given(null, day) ?? Given(settled, day);
    }

    /// <summary>The fixing of one contract, or with no month of the asset, once it has passed the screen.</summary>
    public double? Given(ContractMonth? month, DateOnly day)
    {
        if (asset?.FixingsOf(month) is not { } series || !series.ContainsKey(day))
        {
            return null;
        }

        var forwards = (leg.Forward ?? leg.Spot) is { } own ? [own] : asset.Forwards;
        return FixingScreen.Checked(asset.Name.At(month), series, day, forwards, market.AsOf!.Value);
    }

    /// <summary>The error for a price that is not given. It asks for the asset's fixing if that would serve.</summary>
    /// <param name="month">The contract.</param>
    /// <param name="day">The day.</param>
    /// <param name="reason">Why it is needed.</param>
    /// <param name="place">The leg's place.</param>
    public FaultException Missing(ContractMonth? month, DateOnly day, string reason, int place)
    {
        if (leg.Underlying is not { } name)
        {
            return new Fault("asset", "empty", $"must be given, to find its fixing on {Moment.Iso(day)}", leg: place).ToException();
        }

        var isOwn = !WasFront(month, day) && month != ContractMonth.Of(day);
        var rule = $"must be given, since {reason}" + (isOwn ? ". It was not the front contract, so its fixing must name it" : "");
        return Require.Refused($"the fixing of {name.At(isOwn ? month : null)} on {Moment.Iso(day)}", rule, FaultKind.NotInMarket);
    }

    /// <summary>An asset's fixing is the price of its front contract, or of the month that is being delivered.</summary>
    private bool WasFront(ContractMonth? month, DateOnly day)
    {
        if (month is not { } wanted || asset?.FrontOn(day) is not { Future: { } front })
        {
            return true;
        }

        if (wanted < front.Contract)
        {
            return asset.FutureOf(wanted) is null || wanted == ContractMonth.Of(day);
        }

        // The curve may have dropped a contract that was still trading then.
        var next = asset.FrontOn(front.LastTrade.AddDays(1))?.Future;
        var daysInFront = next is null ? UsualDaysInFront : next.LastTrade.DayNumber - front.LastTrade.DayNumber;
        var knowsEarlier = asset.Contracts.Keys.First() < wanted;
        return wanted == front.Contract && (knowsEarlier || front.LastTrade.DayNumber - day.DayNumber < daysInFront);
    }

    /// <summary>The front contract of a day, if it has a fixing. Those within some days of their end are passed over.</summary>
    private ContractMonth? SettledFront(DateOnly day, int rollDays)
    {
        if (asset!.ContractFixings.IsEmpty || !asset.HasCurve)
        {
            return null;
        }

        var rolled = market.BusinessDaysAfter(day, rollDays, [asset.Name]);
        foreach (var (month, series) in asset.ContractFixings)
        {
            // A contract that the curve has dropped ended with its last fixing.
            var lastTrade = asset.FutureOf(month)?.LastTrade ?? series.Keys.Max();
            if (series.ContainsKey(day) && lastTrade >= rolled && WasFront(month, rolled))
            {
                return month;
            }
        }

        return null;
    }
}
