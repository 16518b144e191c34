using static Pricing.Tests.ListedDesk;

namespace Pricing.Tests;

/// <summary>Shocks of any shape, and those of a history.</summary>
public class ValueAtRiskTests
{
    private static readonly Market Market = On(Today).WithSmile("oil", Smile.FromQuotes(73, 0.3, [55, 73, 95], [0.38, 0.33, 0.32]))
        .WithCorrelation("oil", "oil", 0.95);

    /// <summary>March is today's first contract, at 73, and April the second, at 74.</summary>
    private static readonly Position March = new(Contract.Future([new(1, "oil", "H27")], 73), 100, "march");
    private static readonly Position April = new(Contract.Future([new(1, "oil", "J27")], 74), -100, "april");

    [Fact]
    public void TheTailIsTheWorstDaysOfTheNthContractsMoves()
    {
        var history = History([(50, 50), (45, 50), (45, 55), (54, 55), (43.2, 55)]);
        var risk = Assert.Single(new Portfolio([March, April]).Price(Market).ValueAtRisk(history, 0.5, groups: ["a", "b"]));

        Assert.Equal([-730, -740, 1460, -1460], risk.Profits.Select(profit => Math.Round(profit, 6)));
        Assert.Equal(740, risk.Loss, 1e-6);
        Assert.Equal(1100, risk.ExpectedShortfall, 1e-6);
        Assert.Equal([730, 370], risk.Groups.Select(group => Math.Round(group.Contribution, 6)));
        Assert.Equal(new DateOnly(2020, 4, 24), risk.WorstDates[0]);
    }

    [Fact]
    public void ANegativePastPriceMovesByItsAmount()
    {
        var risk = new Portfolio([March]).Price(Market).ValueAtRisk(History([(18.27, 25), (-37.63, 20), (10.01, 11)]), 0.5)[0];

        Assert.Equal([-5590, 4764], risk.Profits.Select(profit => Math.Round(profit, 6)));
        Assert.Contains("-37.63", Assert.Single(risk.Warnings).Message);
    }

    [Fact]
    public void AHistoryThatCannotServeSaysWhy()
    {
        var value = new Portfolio([March]).Price(Market);
        var history = History([(50, 50), (45, 50), (45, 55)]);
        var gapped = new CurveHistory(history.Prices.Append(new(new(2020, 6, 1), new("oil", "K20"), 30)));
        var gas = new Portfolio([new(Contract.Future([new(1, "gas", "J27")], 3))]).Price(Market);

        Assert.Contains("needs at least 100", Assert.Throws<FaultException>(() => value.ValueAtRisk(history)).Message);
        Assert.Contains("has a gap of 27 business days", Assert.Throws<FaultException>(() => value.ValueAtRisk(gapped, 0.5)).Message);
        Assert.Contains("has no prices of gas", Assert.Throws<FaultException>(() => gas.ValueAtRisk(history, 0.5)).Message);
    }

    [Fact]
    public void AShockBelowZeroLeavesEachOptionItsPayoff()
    {
        Leg[] spread = [new(1, "oil", "H27"), new(-1, "oil", "J27")];
        var expiry = Day(2, 17);
        Contract[] puts =
        [
            new([spread[0]], 70, expiry, OptionType.Put), new Contract(spread, 70, expiry, OptionType.Put).WithPayoff(Payoff.WorstOf),
            new([spread[0].WithAverage(Day(2, 10), expiry)], 70, Schedule.AtLastFixing, OptionType.Put),
        ];
        var crash = Scenario.ForwardChange(-110, "oil").OnContract("H27");

        Assert.All(puts, put =>
        {
            var after = new Portfolio([new(put)]).Price(Market).Stress([crash])[0];
            Assert.Equal(107 * Discount(expiry), after.Value, 1e-6);
            Assert.Contains(after.Warnings, warning => warning.Kind == WarningKind.NoPositiveForward);
        });
        var future = new Portfolio([March]).Price(Market).Stress([crash])[0];
        Assert.Equal((-11_000, 0), (future.Pnl, future.Warnings.Count));
    }

    [Fact]
    public void AShockToWhatTheMarketLacksIsRefused()
    {
        var value = new Portfolio([March]).Price(Market);
        Assert.Contains("'oli'", Assert.Throws<FaultException>(() => value.Stress([Scenario.Forwards(-0.1, "oli")])).Message);
        Assert.Contains(
            "2029-01", Assert.Throws<FaultException>(() => Market.Shifted(Scenario.Vols(0.1, "oil").OnContract("F29"))).Message);
    }

    [Fact]
    public void ManyStrikesOnOneLawHaveTheirOwnPrices()
    {
        var book = new Portfolio(Enumerable.Range(0, 200).Select(i =>
            new Position(new([new(1, "oil", "K27"), new(-1, "oil", "M27")], -4 + 0.03 * i, Day(4, 15)), 1 + i % 7)));
        var scenario = Scenario.ForwardChange(0.7, "oil").OnContract("K27");

        Assert.Equal(1, book.Price(Market).Stress([scenario])[0].Value / book.Value(Market.Shifted(scenario)), 1e-8);
    }

    /// <summary>Two contracts on the weekdays from Monday, 20 April 2020.</summary>
    private static CurveHistory History((double Front, double Next)[] days) => new(days.SelectMany((prices, day) => new PastPrice[]
    {
        new(new(2020, 4, 20 + day), new("oil", "K20"), prices.Front), new(new(2020, 4, 20 + day), new("oil", "M20"), prices.Next),
    }));
}
