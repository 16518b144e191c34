namespace Pricing.Portfolios;

/// <summary>Where the legs of an option that has expired ended.</summary>
/// <param name="market">The market.</param>
/// <param name="contract">The contract.</param>
/// <param name="period">The option.</param>
/// <param name="warnings">Receives the warnings.</param>
internal sealed class Settlement(MarketState market, Contract contract, Period period, List<Warning> warnings)
{
    /// <summary>No contract is the front one for longer, unless its curve shows a wider gap to the next.</summary>
    private const int UsualDaysInFront = 31;

    private readonly DateOnly? day = Moment.DayAfter(market.AsOf, period.Expiry);

    public double LevelOf(int place)
    {
        var leg = contract.Legs[place];
        var name = leg.Underlying?.At(leg.Underlying.Contract ?? period.Month);
        var asset = market.Find(name);
        var isFixed = day is { } date && asset is not null && (period.IsDelivery || WasFront(asset, name!.Contract, date));
        if (isFixed && asset!.Fixings.ContainsKey(day!.Value))
        {
            return FixingOf(market, asset, leg, day.Value);
        }

        // An option that expired on the earlier market's own day ended at that market's prices.
        if (market.Earlier is { } earlier && period.Expiry + market.Age is >= -Surface.SameExpiry and var then
            && (day is null || then < Surface.SameExpiry))
        {
            return new LegResolver(earlier, leg, place, period with { Expiry = Math.Max(then, 0) }, []).Resolve(rate: 0).Forward;
        }

        if ((leg.Forward ?? leg.Spot) is { } own)
        {
            warnings.Add(
                Warning.OnLeg(WarningKind.DoubtfulData, place, "own price is taken as its final one, since the option has expired"));
            return own;
        }

        throw Missing(name, isFixed || asset is null, place);
    }

    public static double FixingOf(MarketState market, AssetData asset, Leg leg, DateOnly day) => FixingScreen.Checked(
        asset.Name, asset.Fixings, day, (leg.Forward ?? leg.Spot) is { } own ? [own] : asset.Forwards, market.AsOf!.Value);

    /// <summary>A fixing is the price of the front contract, so it settles no later one.</summary>
    public static bool WasFront(AssetData asset, ContractMonth? month, DateOnly day)
    {
        if (month is not { } wanted || asset.FrontOn(day) is not { Future: { } front } || wanted < front.Contract)
        {
            return true;
        }

        // The curve may have dropped a contract that was still trading then.
        var next = asset.FrontOn(front.LastTrade.AddDays(1))?.Future;
        var daysInFront = next is null ? UsualDaysInFront : next.LastTrade.DayNumber - front.LastTrade.DayNumber;
        var knowsEarlier = asset.Contracts.Keys.First() < wanted;
        return wanted == front.Contract && (knowsEarlier || front.LastTrade.DayNumber - day.DayNumber < daysInFront);
    }

    private FaultException Missing(Underlying? name, bool wouldBeFixed, int place)
    {
        var when = double.IsFinite(period.Expiry) ? market.Describe(period.Expiry) : "a day that the market no longer knows";
        var fault = wouldBeFixed && name is not null
            ? new Fault(
                $"the fixing of {name.Asset} on {when}", null, "must be given, since an option expired that day", FaultKind.NotInMarket)
            : new Fault(
                "forward",
                null,
                $"must be given as its price on {when}, when the option expired: fixings are the front contract's",
                leg: place);
        return fault.ToException();
    }
}
