using Pricing.Formulas;
using Pricing.Formulas.Baskets;
using Pricing.Methods.Averages;
using Pricing.Portfolios;

namespace Pricing.Tests;

/// <summary>Averages that roll through futures contracts, and legs that share one.</summary>
public class AverageContractTests
{
    private static readonly DateOnly Today = new(2027, 1, 4);

    /// <summary>Each contract last trades on the 20th of the month before its own.</summary>
    private static readonly Market Curves = With(With(new(Today), "X", 0.45), "Y", 0.35);

    private static readonly Market Correlated =
        Curves.WithCorrelation("X", "X", 0.9).WithCorrelation("Y", "Y", 0.95).WithCorrelation("X", "Y", 0.7);

    private static readonly Leg April = new(1, "X", "2027-04");

    /// <summary>The reference has a term for every day.</summary>
    [Theory]
    [InlineData(90)]
    [InlineData(365)]
    public void RunsOfDaysPriceAsTheDaysThemselves(int days)
    {
        var position = Call(5, Over(20, days, new(1, "X")), Over(20, days, new(-1, "Y")));
        var trade = AverageForm.ToSimulate(new Resolver(position, Correlated.State).Resolve().Claims);
        var terms = trade.Exposures.Index()
            .SelectMany(each => each.Item.Fixings.Select(fixing => (each.Index, fixing.Time, each.Item.Vol, each.Item.Weight)))
            .ToArray();
        double[] covariance =
        [
            .. terms.SelectMany(x => terms.Select(y => trade.Correlation[x.Index, y.Index] * x.Vol * y.Vol * Math.Min(x.Time, y.Time)))
        ];
        var call = new CallForm([.. terms.Select(term => 100 * term.Weight)], 5);
        var byDay = new RunBasket(call, covariance, new(Aim: 2e-5, Enough: 2e-5, GridNodes: 2000, MostLesser: 10));
        Assert.Equal(byDay.Price, Value(position, Correlated), 1e-6 * 100);
    }

    [Fact]
    public void TheRemainderMakesUpForTheFactorsThatAreLeftOut()
    {
        double[] times = [0.2, 0.4, 0.6, 0.8, 1, 1.2];
        double[] covariance = [.. times.SelectMany(first => times.Select(second => 0.25 * Math.Min(first, second)))];
        var call = new CallForm([.. times.Select(_ => 100.0 / 6)], 110);
        var basket = new RunBasket(call, covariance, new(Aim: 1e-7, Enough: 1e-7, GridNodes: 1000, MostLesser: 1));
        Assert.Equal(LognormalBasket.Call(call.Amounts, 110, covariance), basket.Price, basket.Remainder / 30);
    }

    [Fact]
    public void AFourYearAverageOfEveryDayHasGreeks()
    {
        var position = Call(5, Over(20, 1480, new(1, "X"), Days.All), Over(20, 1480, new(-1, "Y"), Days.All));
        var greeks = Risk(position, Correlated).Positions[0].Greeks;
        var slope = Slope(position, Correlated, size => Scenario.Correlations(size));
        Assert.Equal(slope, greeks.CorrelationSensitivity(0, 1), 0.005 * Math.Abs(slope));
    }

    [Fact]
    public void ThreeContractsMoveAsOneButFourNeedTheirCorrelation()
    {
        var three = Call(100, Over(20, 100, new(1, "X")));
        Assert.Equal(Value(three, Curves.WithCorrelation("X", "X", 1)), Value(three, Curves));

        var thrown = Assert.Throws<FaultException>(() => Value(Call(100, Over(20, 110, new(1, "X"))), Curves));
        Assert.Contains("fixes on 4 contracts: add one to the market's correlations, with X as both assets", thrown.Message);
        Assert.Equal(FaultKind.NotInMarket, thrown.Fault.Kind);
    }

    [Fact]
    public void AContractAgainstItsOwnAverageHasNoCorrelationRisk()
    {
        var position = Call(0, April, Over(50, 70, new(-1, "X", "2027-04")));
        Assert.Equal(0, Risk(position, Correlated).Positions[0].Greeks.CorrelationSensitivity(0, 1));
        Assert.Equal(Value(position, Correlated), Value(position, Correlated.Shifted(Scenario.Correlations(-0.2))));
    }

    [Fact]
    public void AnAverageLessItselfIsAtAKinkAndHasNoVega()
    {
        var half = Over(50, 70, new(-0.5, "X", "2027-04"));
        var value = Risk(Call(0, Over(50, 70, April), half, half), Curves).Positions[0];
        Assert.Equal((0, 0), (value.Greeks.Vega(0), value.Greeks.Theta));
        Assert.Equal(WarningKind.NotDifferentiable, Assert.Single(value.Warnings).Kind);
    }

    [Fact]
    public void AContractOnTwoOfThreeLegsStaysOnePrice()
    {
        Leg may = new(-1, "X", "2027-05");
        var split = new Position(new([new(1.5, "X", "2027-04"), new(-0.5, "X", "2027-04"), may], 3, Today.AddDays(70)));
        var whole = new Position(new([April, may], 3, Today.AddDays(70)));
        var moved = Correlated.Shifted(Scenario.Correlations(-0.2));
        Assert.Equal(Value(whole, moved), Value(split, moved), 1e-6);
        Assert.Equal(0, Risk(split, Correlated).Positions[0].Greeks.CorrelationSensitivity(0, 1));
    }

    /// <summary>The legs fix on March and April, and on April and May. So only March and May are not within one leg.</summary>
    [Fact]
    public void AScenarioMovesOnlyContractsThatAreNotWithinOneLeg()
    {
        var position = Call(1, Over(35, 60, new(1, "X")), Over(61, 90, new(-1, "X")));
        var apart = Correlated.WithCorrelation(new("X", "2027-03"), new("X", "2027-05"), 0.85);
        Assert.Equal(Value(position, apart), Value(position, Correlated.Shifted(Scenario.Correlations(-0.05))), 1e-9);

        var risk = Risk(position, Correlated);
        var slope = Slope(position, Correlated, size => Scenario.Correlations(size));
        Assert.Equal(slope, risk.Positions[0].Greeks.CorrelationSensitivity(0, 1), 1e-3 * Math.Abs(slope));

        var higher = Value(position, Curves.WithCorrelation("X", "X", 0.901));
        var inAll = (higher - Value(position, Curves.WithCorrelation("X", "X", 0.899))) / 0.002;
        Assert.Equal(inAll, risk.Totals(RiskBy.Contract).Pairs.Sum(pair => pair.CorrelationSensitivity), 1e-3 * Math.Abs(inAll));
    }

    [Fact]
    public void WhereLegsShareAContractTheirCorrelationIsThatOfEveryTwoOthers()
    {
        var position = Call(1, Over(35, 60, new(1, "X")), Over(61, 90, new(-1, "X")));
        var price = Value(position, Correlated);
        Assert.Equal(price, Value(position.WithCorrelation(0.9), Curves), 1e-12);
        Assert.Equal(0.9, new Portfolio([position]).ImplyCorrelations(Curves, [price])[0].Correlation.Value, 1e-5);
    }

    [Fact]
    public void AContractsCorrelationWithItselfCannotBeGivenOrImplied()
    {
        var position = new Position(new([April, new(-0.5, "X", "2027-04")], 50, Today.AddDays(70)));
        var thrown = Assert.Throws<FaultException>(() => Value(position.WithCorrelation(0.9), Curves));
        Assert.Contains("correlation is 0.9, but must be empty or 1, since both legs are X 2027-04", thrown.Message);

        var implied = new Portfolio([position]).ImplyCorrelations(Curves, [5])[0];
        Assert.Contains("implies no correlation", implied.Fault.Message);
    }

    [Fact]
    public void ALegWithItsOwnPriceAndCorrelationOnlyBorrowsTheContractsSmile()
    {
        var position = new Position(new([April, new Leg(-1, "X", "2027-04").WithForward(95)], 0, Today.AddDays(70))).WithCorrelation(0.9);
        var expected = Black.Price(OptionType.Call, 100, 95, 0.45 * Math.Sqrt(2 * (1 - 0.8)), 70 / 365.0);
        Assert.Equal(expected, Value(position, Curves.Shifted(Scenario.Correlations(-0.1))), 1e-9);
    }

    [Fact]
    public void TheFrontContractsFixingsDoNotSettleALaterOnes()
    {
        var market = Curves.WithFixing("X", Today.AddDays(-1), 80).WithFixing("X", Today, 80);
        var thrown = Assert.Throws<FaultException>(() => Value(Call(100, Over(-1, 70, April, Days.All)), market));
        Assert.Contains("the fixing of X 2027-04 on 2027-01-03 must be given", thrown.Message);

        var fromToday = Call(100, Over(0, 70, April));
        Assert.Equal(Value(fromToday, Curves), Value(fromToday, market));
    }

    private static Market With(Market market, string asset, double vol)
    {
        Future[] curve =
        [
            .. Enumerable.Range(0, 52).Select(i => new DateOnly(2027, 1, 20).AddMonths(i))
                .Select(last => new Future(ContractMonth.Of(last).Plus(1), 100, last, volDecay: 0))
        ];
        return curve.Aggregate(
            market.WithCurve(asset, curve),
            (sofar, future) =>
                sofar.WithSmile(new(asset, future.Contract), Smile.Flat(100, Moment.YearsBetween(Today, future.LastTrade), vol)));
    }

    private static Leg Over(int first, int last, Leg leg, Days days = Days.Weekdays) =>
        leg.WithAverage(Today.AddDays(first), Today.AddDays(last), days);

    private static Position Call(double strike, params Leg[] legs) => new(new(legs, strike, Schedule.AtLastFixing));

    private static double Value(Position position, Market market) => new Portfolio([position]).Value(market);

    private static PortfolioValue Risk(Position position, Market market) => new Portfolio([position]).Risk(market);

    private static double Slope(Position position, Market market, Func<double, Scenario> scenario) =>
        (Value(position, market.Shifted(scenario(0.005))) - Value(position, market.Shifted(scenario(-0.005)))) / 0.01;
}
