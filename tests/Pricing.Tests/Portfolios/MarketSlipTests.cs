namespace Pricing.Tests;

public class MarketSlipTests
{
    private static readonly DateOnly Today = new(2027, 2, 8);

    [Theory]
    [InlineData("3 4 5 7 8 9 10 11 12", 5, "lacks 2027-06")]
    [InlineData("3 4 5 8 9 10 11 12", 5, "lacks 2027-07")]
    [InlineData("3 4 5 7", 5, "lacks 2027-06")]
    [InlineData("3 4 5 7 8 9 10 11 12", 6, null)]
    [InlineData("3 6 9 12", 5, null)]
    [InlineData("3 5 7 9 12", 5, null)]
    [InlineData("5 7 8 9 10 12", 10, null)]
    [InlineData("2 3 4 5 6 9 12", 7, null)]
    public void AnAverageRollsPastNoHoleInAMonthlyCurve(string months, int averaged, string? refusal)
    {
        var market = new Market(Today).WithCurve("oil", months.Split(' ').Select(int.Parse).Select(Listed));
        AssertRefusal(refusal, FaultOf(market, new(2027, averaged, 1), new(2027, averaged, 28)));
    }

    [Fact]
    public void LastTradesOutOfOrderSpoilOnlyTheirOwnAsset()
    {
        Future[] mistyped = [Listed(3), new(new(2027, 4), 75, new(2028, 3, 20)), Listed(5)];
        var market = new Market(Today).WithCurve("oil", mistyped);
        var (first, last) = (new DateOnly(2027, 3, 1), new DateOnly(2027, 3, 31));

        Assert.Contains("the last_trade of oil 2027-04 is 2028-03-20", FaultOf(market, first, last).Message);
        Assert.Null(FaultOf(market.WithCurve("gas", mistyped).WithCurve("oil", [Listed(4)]), first, last));
    }

    [Theory]
    [InlineData(new[] { 7560, 7585, 7587, 7564, 7537.0 }, "units of the forwards")]
    [InlineData(new[] { 0.756, 0.758, 0.759, 0.756, 0.753 }, "units of the forwards")]
    [InlineData(new[] { 560, 562, 565, 561, 559.0 }, "units of the forwards")]
    [InlineData(new[] { 75.6, 75.8, 7587, 75.6, 75.3 }, "in the same units")]
    [InlineData(new[] { 75.6, 0, 0, 75.6, 75.3 }, "2027-02-02 is 0")]
    [InlineData(new[] { 80, 31, 0, -12, 66.0 }, null)]
    [InlineData(new[] { 75.6, 75.8, 9000, 75.6, 75.3 }, null)]
    [InlineData(new[] { 900, 9000, 9000, 4000, 600.0 }, null)]
    public void FixingsInOtherUnitsAndStrayZerosAreRefused(double[] fixings, string? refusal)
    {
        var market = fixings.Index().Aggregate(
            new Market(Today).WithCurve("oil", [Listed(3), Listed(4)]),
            (before, fixing) => before.WithFixing("oil", new(2027, 2, 1 + fixing.Index), fixing.Item));
        AssertRefusal(refusal, FaultOf(market, new(2027, 2, 1), new(2027, 2, 28)));
    }

    [Fact]
    public void ExplainShowsNoMissingFileAsProfit()
    {
        var leg = new Leg(1).WithForward(75).WithVol(0.3);
        var strip = new Position(new([leg], 70, Schedule.Daily(new(2027, 5, 1), new(2027, 5, 31))));
        var (earlier, later) = (new Market(Today), new Market(Today.AddDays(1)));
        var rates = RateCurve.Flat(0.04);

        Assert.Contains("the later market has no rates", Explained(strip, earlier.WithRates(rates), later).Message);
        Assert.Contains("the earlier market has no holidays", Explained(strip, earlier, later.WithHolidays([new(2027, 5, 12)])).Message);
        Assert.Null(Explained(strip.WithRate(0.04), earlier.WithRates(rates), later));
        Assert.Null(Explained(strip, earlier.WithHolidays([Today]), later));

        static Fault Explained(Position position, Market from, Market to) =>
            new Portfolio([position]).Explain(from, to).Positions[0].Fault;
    }

    private static Future Listed(int month) => new(new(2027, month), 75, new(2027, month - 1, 20));

    private static void AssertRefusal(string? refusal, Fault fault)
    {
        Assert.Equal(refusal is null, fault is null);
        Assert.Contains(refusal ?? "", fault?.Message ?? "");
    }

    private static Fault FaultOf(Market market, DateOnly first, DateOnly last)
    {
        var average = new Contract([new Leg(1, "oil").WithVol(0.3).WithAverage(first, last)], 70, Schedule.AtLastFixing);
        return new Portfolio([new(average)]).Price(market).Positions[0].Fault;
    }
}
