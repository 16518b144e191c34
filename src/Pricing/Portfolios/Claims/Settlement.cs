namespace Pricing.Portfolios;

/// <summary>Where the legs of an option that has expired ended.</summary>
/// <param name="market">The market.</param>
/// <param name="contract">The contract.</param>
/// <param name="period">The option.</param>
/// <param name="warnings">Receives the warnings.</param>
internal sealed class Settlement(MarketState market, Contract contract, Period period, List<Warning> warnings)
{
    private readonly DateOnly? day = Moment.DayAfter(market.AsOf, period.Expiry);

    public double LevelOf(int place) => contract.Legs[place].PartsIn(market).Sum(part => part.Share * LevelOf(part.Leg, place));

    private double LevelOf(Leg leg, int place)
    {
        var own = period.For(leg);
        var month = leg.Underlying?.Contract ?? own.Month;
        var past = new PastPrices(market, leg);
        if (day is { } date && past.On(month, date, own.IsDelivery) is { } fixing)
        {
            return fixing;
        }

        // An option that expired on the earlier market's own day ended at that market's prices.
        if (market.Earlier is { } earlier && period.Expiry + market.Age is >= -Surface.SameExpiry and var then
            && (day is null || then < Surface.SameExpiry))
        {
            var source = own.MarketFor(earlier, leg, place, []);
            return new LegResolver(source, leg.WithoutVol(), place, own with { Expiry = Math.Max(then, 0) }, []).Resolve(rate: 0).Forward;
        }

        if ((leg.Forward ?? leg.Spot) is { } price)
        {
            warnings.Add(
                Warning.OnLeg(WarningKind.DoubtfulData, place, "own price is taken as its final one, since the option has expired"));
            return price;
        }

        throw day is null ? Undated(leg, month, place) : past.Missing(month, day.Value, "an option expired that day", place);
    }

    private static FaultException Undated(Leg leg, ContractMonth? month, int place)
    {
        var rule = "must be given as its final price, since the option expired on a day that the market does not know";
        var cure = month is null || leg.Underlying is null ? "" : $": or keep {leg.Underlying.At(month)} on the curve";
        return new Fault("forward", null, rule + cure, FaultKind.NotInMarket, place).ToException();
    }
}
