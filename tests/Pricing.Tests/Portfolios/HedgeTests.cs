using System.Text.Json;
using static Pricing.Tests.ListedDesk;

namespace Pricing.Tests;

public class HedgeTests
{
    private static readonly Contract June = Contract.Future([new(1, "oil", "M27")], tradePrice: 74);

    [Fact]
    public void AFutureIsNotDiscountedAndASwapIs()
    {
        Leg[] spread = [new(1, "oil", "M27"), new(-1, "oil", "Z27")];
        Assert.Equal(2, PriceOf(June));
        Assert.Equal(-1, PriceOf(Contract.Future(spread, -5)));
        Assert.Equal(-Discount(Day(5, 3)), PriceOf(Contract.Swap(spread, -5, Day(5, 3))), 1e-14);
        Assert.Equal(-0.5, PriceOf(Contract.Future([new Leg(1).WithForward(-0.3)], 0.2)));
    }

    [Fact]
    public void ASwapOnASpotHasItsCarryAsTheta()
    {
        var swap = Contract.Swap([new Leg(1).WithSpot(100, yield: 0.01)], 90, 0.5);
        var greeks = Valued(swap).Greeks;
        Assert.Equal(Math.Exp(-0.005), greeks.Delta(0), 1e-14);
        Assert.Equal(Math.Exp(-0.005) - Rate * 90 * Math.Exp(-Rate / 2), greeks.Theta, 1e-12);
    }

    [Fact]
    public void ASwapsDeltasFallOnTheContractsStillToFixAndComeInLots()
    {
        // Of April's 22 weekdays, 14 are up to the 20th.
        var swap = Contract.Swap([new Leg(1, "oil").WithAverage(Day(4, 1), Day(4, 30))], 70, Schedule.AtLastFixing).AsMargined();
        var totals = new Portfolio([new(swap, 22_000), new(June, -3000)]).Risk(On(Today)).Totals(RiskBy.Contract);

        Assert.Equal([14, 5], totals.Buckets.Select(bucket => Math.Round(bucket.DeltaLots.Value, 9)));
        Assert.Empty(totals.Pairs);
        Assert.Equal(0, totals.Theta);
    }

    [Fact]
    public void AFuturesProfitIsAllDeltaEvenAsItsContractLeavesTheCurve()
    {
        var (from, to) = (On(Day(5, 19)), On(Day(5, 21), oil: 73));
        var july = Explained(Contract.Future([new(1, "oil", "N27")], 74), from, to);
        var june = Explained(June, from, to.WithFixing("oil", Day(5, 20), 77.5));

        Assert.Equal((3, 3), (july.Pnl, july.Delta));
        Assert.Equal((1.5, 1.5), (june.Pnl, june.Delta));
        Assert.Contains("fixing of oil on 2027-05-20", Assert.Throws<InvalidOperationException>(() => Explained(June, from, to)).Message);
        Assert.Equal(0, Explained(June, On(Day(5, 20)), to).Pnl);
    }

    [Fact]
    public void AFutureNeedsItsContractAndIsNoOption()
    {
        Assert.Contains("a future needs its contract", Assert.Throws<FaultException>(() => Contract.Future([new(1, "oil")], 70)).Message);
        Assert.Throws<FaultException>(June.AsStraddle);
        Assert.Throws<FaultException>(() => June.WithPayoff(Payoff.Digital));
        Assert.Contains("and so cancel", Valued(Contract.Future([new(1, "oil", "M27"), new(-1, "oil", "M27")], 0)).Fault.Message);
    }

    [Fact]
    public void EachCurrencyHasItsOwnRatesAndSums()
    {
        var market = On(Today).WithCurrency("oil", "usd").WithCurrency("gas", "EUR").WithRates(RateCurve.Flat(0.02), "EUR");
        var book = new Portfolio([new(Swap("oil")), new(Swap("gas"))]);
        var value = book.Price(market);

        Assert.Equal(
            [("USD", Math.Round(76 * Math.Exp(-0.01), 12)), ("EUR", Math.Round(9 * Math.Exp(-0.005), 12))],
            value.ByCurrency().Select(part => (part.Currency, Math.Round(part.Value, 12))));
        Assert.Contains("USD and EUR, which cannot be added", Assert.Throws<FaultException>(() => value.Value).Message);
        Assert.Throws<FaultException>(() => value.Totals());
        Assert.Throws<FaultException>(() => value.ByCurrency()[0].Totals().Plus(value.ByCurrency()[1].Totals()));

        var explained = book.Explain(market, market);
        Assert.Equal(["USD", "EUR"], explained.Totals.Select(parts => parts.Currency));
        Assert.Throws<FaultException>(() => explained.Total);
        Assert.Equal(value, Copy(value));
        Assert.Equal(explained, Copy(explained));

        static Contract Swap(string asset) => Contract.Swap([new(1, asset, "M27")], 0, 0.25);
    }

    [Fact]
    public void NoLegIsConvertedAndNoCurrencyTakesAnothersRates()
    {
        var market = On(Today).WithCurrency("oil", "USD").WithCurrency("gas", "EUR");
        var mixed = Contract.Future([new(1, "oil", "M27"), new(-6, "gas", "M27")], 0);
        Assert.Contains("the legs are in USD and EUR", Valued(mixed, market).Fault.Message);
        Assert.Equal(WarningKind.MixedUnits, Assert.Single(Valued(mixed.WithCurrency("USD"), market).Warnings).Kind);
        Assert.Contains("quanto", Valued(June.WithCurrency("EUR"), market).Fault.Message);

        var dollars = new Market().WithRates(RateCurve.Flat(Rate), "USD");
        var swap = Contract.Swap([new Leg(1).WithForward(1)], 0, 1.0);
        Assert.Equal(Math.Exp(-Rate), PriceOf(swap, dollars));
        Assert.Contains("currency is EUR, but the market's rates are in USD", Valued(swap.WithCurrency("EUR"), dollars).Fault.Message);
        Assert.Contains("EUR and USD", Valued(swap, dollars.WithRates(RateCurve.Flat(0), "EUR")).Fault.Message);
    }

    [Fact]
    public void EveryNewTermIsStored()
    {
        var market = On(Today, rollDays: 1).WithCurrency("oil", "USD").WithRates(RateCurve.Flat(0.01), "USD")
            .WithFixing("oil", Day(2, 5), 77, new(2027, 7));
        Leg[] calendar = [new(1, "oil"), new Leg(-1, "oil").WithOffset(1)];
        var strip = Contract.Swap(calendar, 0, Schedule.Monthly(Day(4, 1), Day(6, 30), expiryLag: 1))
            .WithPaymentLag(2).WithCommonDays().WithCurrency("USD");
        var book = new Portfolio([new(June), new(strip), new(Contract.Future([new(1, "oil", "Q3-27")], 0))]);
        var risk = book.Risk(market);

        Assert.Equal(0, risk.Errors);
        Assert.Equal(risk, Copy(risk));
        Assert.Equal(risk.Totals(), Copy(risk.Totals()));
        Assert.NotEqual(market, market.WithCurrency("oil", "EUR"));
        Assert.NotEqual(market, market.WithRates(RateCurve.Flat(0.02), "USD"));
        Assert.NotEqual(market, market.WithFixing("oil", Day(2, 5), 78, new(2027, 7)));
    }

    private static T Copy<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value));
}
