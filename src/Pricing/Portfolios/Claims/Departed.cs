using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>Puts a contract that has stopped trading back on its curve, at its last price, for a position that still needs it.</summary>
internal static class Departed
{
    /// <summary>An asset's fixing that is older than this says little of the rest of the month.</summary>
    private const int MostDaysOld = 7;

    /// <summary>The market, with the month that a leg is delivering if the curve has dropped that.</summary>
    /// <exception cref="ArgumentException">It has, and no fixing gives its price.</exception>
    public static MarketState Delivering(MarketState market, Leg leg, ContractMonth? contract, int place, List<Warning> warnings)
    {
        if (contract is not { } month || !leg.NeedsMarket || market.Find(leg.Underlying) is not { } asset
            || asset.Contracts.ContainsKey(month) || CurveShape.EndOfDeparted(asset, month, market.AsOf!.Value) is not { } lastTrade)
        {
            return market;
        }

        // Rolling a market moves no price, so it keeps the one that it had.
        var quoted = market.IsRolled ? market.Earlier! : market;
        var price = leg.Forward ?? leg.Spot ?? LastPrice(quoted, leg, month, place, warnings);
        var next = asset.Futures.First();
        return market.With(asset.WithFutures([new(month, price, lastTrade, next.HasVolDecay ? next.VolDecay : null)]));
    }

    /// <summary>The market, with a future's contract at its final price if that has left the curve since the earlier market.</summary>
    /// <exception cref="ArgumentException">It has, and no fixing gives that price.</exception>
    public static MarketState Settled(MarketState market, Leg leg, int place)
    {
        if (leg.Underlying?.Contract is not { } month || market.Earlier?.Find(leg.Underlying)?.FutureOf(month) is not { } was
            || market.Find(leg.Underlying) is not { } asset || asset.Contracts.ContainsKey(month) || !(was.LastTrade <= market.AsOf))
        {
            return market;
        }

        var past = new PastPrices(market, leg);
        var price = was.LastTrade <= market.Earlier.AsOf ? was.Forward : past.On(month, was.LastTrade, isDelivery: false);
        var final = price ?? throw past.Missing(month, was.LastTrade, "a future ended that day", place);
        return market.With(asset.WithFutures([new(month, final, was.LastTrade)]));
    }

    /// <summary>The contract's last fixing, unless its asset has a later one within the month of delivery.</summary>
    private static double LastPrice(MarketState market, Leg leg, ContractMonth month, int place, List<Warning> warnings)
    {
        var (asset, today) = (market.Find(leg.Underlying)!, market.AsOf!.Value);
        var own = Latest(asset.FixingsOf(month).Keys);
        var daily = Latest(asset.Fixings.Keys.Where(day => today.DayNumber - day.DayNumber <= MostDaysOld));
        var isOwn = own is not null && !(daily > own && daily >= month.FirstDay);
        var name = asset.Name.At(month);
        if ((isOwn ? own : daily) is not { } day)
        {
            var rule = $"has left the curve, and {asset.Name} has no fixing in the last {MostDaysOld} days: "
                + "give one, or keep the contract on the curve at the price of what is left of its month";
            throw Require.Refused($"{name}", rule, FaultKind.NotInMarket);
        }

        var price = new PastPrices(market, leg).Given(isOwn ? month : null, day)!.Value;
        var text = Invariant($"contract, {month}, has left the curve, so its forward is the fixing of {Moment.Iso(day)}, {price}");
        warnings.Add(Warning.OnLeg(WarningKind.DoubtfulData, place, text));
        return price;

        DateOnly? Latest(IEnumerable<DateOnly> days) => days.Where(each => each <= today).Cast<DateOnly?>().Max();
    }
}
