using System.Text.Json;

namespace Pricing.Tests;

/// <summary>Months that take their smiles from the marks of others.</summary>
public class MonthTests
{
    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly double[] Wide = [-1.3, -0.6, 0, 0.6, 1.3];

    private static readonly Market Curves = WithAsset(WithAsset(new Market(Today), "oil", 70, 0.3), "brent", 74, 0.28)
        .WithRates(RateCurve.Flat(0.03));

    /// <summary>Its deviations at the money are 0.6 in April and 0.9 in August.</summary>
    private static readonly Market Marked = Curves.WithMarks([.. Ladder(4, 0.6, Wide), .. Ladder(8, 0.9, Wide)]);

    [Theory]
    [InlineData(-1.3), InlineData(0), InlineData(0.3), InlineData(1.3)]
    public void AMonthBetweenMarksTakesTheirVarianceAndShape(double score)
    {
        var share = (Years(6) - Years(4)) / (Years(8) - Years(4));
        var level = Math.Sqrt(double.Lerp(0.6 * 0.6, 0.9 * 0.9, share));
        var value = Priced(new(Calendar(6, score * level)), Marked);

        Assert.Equal(1, DeviationOf(6, score * level, value.Price.Value) / (level * Shape(score)), 0.015);
        Assert.Empty(value.Warnings);
        Assert.Equal(Marked.Marks.Select(mark => mark.Id), value.MarkIds);
    }

    [Theory]
    [InlineData(0.6, 0.7), InlineData(0.9, 0.6), InlineData(0.2, 0.9)]
    public void BeyondTheMarksTheLevelKeepsItsTrendWithinLimits(double april, double august)
    {
        var market = Curves.WithMarks([.. Ladder(4, april, Wide), .. Ladder(8, august, Wide)]);
        var power = Math.Clamp(Math.Log(august / april) / Math.Log(Years(8) / Years(4)), 0, 0.5);
        var value = Priced(new(Calendar(11, 0)), market);

        Assert.Equal(august * Math.Pow(Years(11) / Years(8), power), DeviationOf(11, 0, value.Price.Value), 0.01);
        Assert.Contains("lie beyond the marked months", Assert.Single(value.Warnings).Message);
    }

    [Fact]
    public void OneMarkedCalendarLendsItsDeviationToLaterOnes() =>
        Assert.Equal(0.6, DeviationOf(9, 0, Value(new(Calendar(9, 0)), Curves.WithMarks(Ladder(4, 0.6, Wide)))), 0.006);

    [Fact]
    public void OwnAndExactCorrelationsWinButTheAssetsDoesNot()
    {
        var position = new Position(Calendar(6, 0));
        var atCorrelation = Value(position.WithCorrelation(0.9), Curves);

        Assert.Equal(atCorrelation, Value(position.WithCorrelation(0.9), Marked));
        Assert.Equal(atCorrelation, Value(position, Marked.WithCorrelation(Oil(7), Oil(6), 0.9)));
        Assert.Equal(Value(position, Marked), Value(position, Marked.WithCorrelation("oil", "oil", 0.9)));
        Assert.Equal(Value(position, Marked), Value(position, Marked.WithCalendarCorrelation("oil", 1, 0.9)));
    }

    [Fact]
    public void AnotherGapIsAnotherFamily()
    {
        var twoApart = new Position(new([new(1, Oil(6)), new(-1, Oil(8))], strike: 0.6, Expiry(6)));

        Assert.Contains("correlation is empty", Priced(twoApart, Marked).Fault.Message);
        Assert.Empty(Priced(twoApart, Marked.WithCorrelation("oil", "oil", 0.99)).MarkIds);
    }

    [Theory]
    [InlineData("joint", 0), InlineData("joint", -0.7), InlineData("joint", 1.6), InlineData("shared-vol", 0.3)]
    public void AMarkAtTheBorrowedPriceMovesNoMonth(string name, double away)
    {
        var method = name == "joint" ? Method.Joint : Method.SharedVol;
        var marked = Marked.WithMarks([new(Calendar(6, away), Value(new(Calendar(6, away)), Marked, method))]);
        foreach (var (month, other) in new[] { (6, -1.0), (6, 0), (6, 0.5), (6, 1.0), (7, -1.0), (7, 0), (7, 1.0) })
        {
            double DeviationIn(Market market) => DeviationOf(month, other, Value(new(Calendar(month, other)), market, method));
            Assert.Equal(1, DeviationIn(marked) / DeviationIn(Marked), 0.015);
        }
    }

    [Fact]
    public void OneMarkOfItsOwnSetsTheLevelAndKeepsTheFamilysShape()
    {
        var market = Marked.WithMarks(Ladder(6, 1.2, [0]));

        Assert.Equal(1.2, DeviationOf(6, 0, Value(new(Calendar(6, 0)), market)), 0.003);
        Assert.Equal(1.2 * Shape(1.3), DeviationOf(6, 1.3 * 1.2, Value(new(Calendar(6, 1.3 * 1.2)), market)), 0.03);
    }

    [Fact]
    public void OtherMethodsMeetTheSameSurface() => Assert.All([Method.SharedVol, Method.Copula, Method.Lookup], method =>
        Assert.Equal(1, Value(new(Calendar(6, 0)), Marked, method) / Value(new(Calendar(6, 0)), Marked), 0.01));

    [Theory]
    [InlineData("joint"), InlineData("lookup")]
    public void TheRiskInABorrowedMarkIsWhatFittingAgainGives(string name)
    {
        var method = name == "joint" ? Method.Joint : Method.Lookup;
        Mark[] marks = [.. Ladder(4, 0.6, [-0.6, 0, 0.6]), .. Ladder(6, 0.8, [0.1]), .. Ladder(8, 0.9, [-0.6, 0, 0.6])];
        var book = new Portfolio([new(Calendar(5, 0.2)), new(Calendar(6, -0.5), 2), new(Calendar(10, 0.4), -1)]);
        var risks = book.Price(Curves.WithMarks(marks), method).RiskByMark();

        const double Step = 1e-5;
        Assert.All([0, 1, 3, 5], i => Assert.Equal((Moved(i, Step) - Moved(i, -Step)) / (2 * Step), risks[i].Value, 2e-3));
        Assert.All([0, 1, 3, 5], i => Assert.True(Math.Abs(risks[i].Value) > 0.01));

        double Moved(int moved, double step) =>
            book.Value(Curves.WithMarks(marks.Select((mark, i) => new Mark(mark.Contract, mark.Price + (i == moved ? step : 0)))), method);
    }

    [Fact]
    public void GreeksAreTheSlopesOfScenarios()
    {
        var book = new Portfolio([new(new([new(1, Oil(6)), new(-1, Brent(6))], strike: -4, Expiry(6)))]);
        var market = Curves.WithMarks([Across(4, 1.0), Across(8, 1.5)]);
        var greeks = book.Risk(market).Positions[0].Greeks;
        double Slope(Func<double, Scenario> by) => (book.Value(market.Shifted(by(1e-5))) - book.Value(market.Shifted(by(-1e-5)))) / 2e-5;

        Assert.Equal(Slope(step => Scenario.Forwards(step, "oil")) / Curves.ForwardOf(Oil(6)), greeks.Delta(0), 1e-4);
        Assert.Equal(Slope(step => Scenario.Vols(step, "brent")), greeks.Vega(1), 0.01);
    }

    [Fact]
    public void ExplainPutsTheLendersMovesUnderMarks()
    {
        var book = new Portfolio([new(Calendar(6, 0))]);
        var later = Curves.WithMarks([.. Ladder(4, 0.7, Wide), .. Ladder(8, 1.0, Wide)]);
        var parts = book.Explain(Marked, later).Total;

        Assert.InRange(parts.Pnl, 0.035, 0.045);
        Assert.Equal(parts.Pnl, parts.Marks, 1e-9);
    }

    [Fact]
    public void AStripIsTheSumOfItsMonths()
    {
        var market = Curves.WithMarks([Across(4, 1.0), Across(8, 1.5)]);
        var strip = new Position(new([new(1, "oil"), new(-1, "brent")], -4, Schedule.Monthly(new(2027, 5, 1), new(2027, 7, 31))));
        var months =
            Enumerable.Range(5, 3).Select(month => new Position(new([new(1, Oil(month)), new(-1, Brent(month))], -4, Expiry(month))));

        Assert.Equal(new Portfolio(months).Value(market), Value(strip, market), 1e-9);
        Assert.Equal(2, Priced(strip, market).MarkIds.Count);
    }

    [Fact]
    public void AveragesBorrowFromOptionsAndFromAverages()
    {
        var market = Curves.WithCorrelation("oil", "oil", 0.998).WithCorrelation("brent", "brent", 0.998);
        double AtCorrelation(Contract contract) => Value(new Position(contract).WithCorrelation(0.96), market);
        Mark MarkOn(Contract contract) => new(contract, AtCorrelation(contract));
        var onOptions = market.WithMarks([MarkOn(Across(5, 1).Contract), MarkOn(Across(9, 1).Contract)]);
        var onAverages = market.WithMarks([MarkOn(Average(3)), MarkOn(Average(8))]);

        Assert.Equal(1, Value(new(Average(5)), onOptions) / AtCorrelation(Average(5)), 0.02);
        Assert.Equal(1, Value(new(Average(5)), onAverages) / AtCorrelation(Average(5)), 0.02);

        static Contract Average(int month)
        {
            var first = new DateOnly(2027, month, 1);
            Leg[] legs = [new(1, "oil"), new(-1, "brent")];
            return new(legs.Select(leg => leg.WithAverage(first, first.AddMonths(1).AddDays(-1))), -4, Schedule.AtLastFixing);
        }
    }

    [Fact]
    public void ARowOfThreeLegsBorrowsForEachPair()
    {
        var market = Curves.WithCorrelation("oil", "brent", 0.95);
        Mark MarkOn(int month) => new(Calendar(month, 0), Value(new Position(Calendar(month, 0)).WithCorrelation(0.99), market));
        var position = new Position(new([new(1, Oil(6)), new(-0.8, Oil(7)), new(-0.2, Brent(9))], strike: 0, Expiry(6)));

        var borrowed = Value(position, market.WithMarks([MarkOn(4), MarkOn(8)]));
        Assert.Equal(1, borrowed / Value(position.WithCorrelation(0.99), market), 0.01);
    }

    [Fact]
    public void AChangeOfSeasonIsWarnedOf()
    {
        var stepped = Curves.WithForward(Oil(6), 72).WithMarks(Marked.Marks);
        Assert.Contains(Priced(new(Calendar(6, 3)), stepped).Warnings, warning => warning.Message.Contains("between seasons"));
    }

    [Fact]
    public void AMonthThatTheMarketCannotPriceSaysWhyItBorrowsNothing()
    {
        Leg[] legs = [new(1, "oil", "M29"), new(-1, "oil", "N29")];
        var position = new Position(new(legs.Select(leg => leg.WithForward(70).WithVol(0.3)), strike: 0, 2.0));
        var value = Priced(position, Marked.WithCorrelation("oil", "oil", 0.99));

        Assert.Contains("cannot borrow", Assert.Single(value.Warnings).Message);
        Assert.Equal(Value(position.WithCorrelation(0.99), Curves), value.Price);
    }

    [Fact]
    public void TheFamilyListsMarkedAndBorrowedMonths()
    {
        var family = Marked.FamilyOf(Oil(9), Oil(10));
        var turned = Marked.FamilyOf(Oil(10), Oil(9));

        Assert.Equal([true, false, false, false, true, false], family.Select(smile => smile.IsMarked));
        Assert.Equal(0.6 * Shape(1.3), family[0].NormalVols[^1] * Math.Sqrt(family[0].Expiry), 0.005);
        Assert.Equal(family[2].NormalVols.Reverse(), turned[2].NormalVols);
        Assert.Empty(Marked.FamilyOf(Oil(6), Oil(9)));
    }

    [Fact]
    public void MarksMoveToTheirBidsAndAsks()
    {
        var market = Curves.WithMarks([Mark.FromBidAndAsk(Calendar(6, 0), 0.3, 0.32)]);

        Assert.Equal(0.3, Value(new(Calendar(6, 0)), market.WithMarksAtBid()), 1e-3);
        Assert.Equal(0.32, Value(new(Calendar(6, 0)), market.WithMarksAtAsk()), 1e-3);
    }

    [Theory]
    [InlineData(1, 0.995), InlineData(3, 0.981), InlineData(6, 0.96), InlineData(9, 0.96)]
    public void CorrelationIsLinearInTheMonthsApart(int months, double expected)
    {
        var market = Curves.WithCorrelation("oil", "oil", 0.5)
            .WithCalendarCorrelation("oil", 6, 0.96)
            .WithCalendarCorrelation("OIL", 1, 0.995);

        Assert.Equal(expected, market.CorrelationOf(Oil(3 + months), Oil(3), 0.1).Value, 1e-12);
        Assert.Equal(0.7, market.WithCorrelation(Oil(3), "oil", 0.7).CorrelationOf(Oil(3), Oil(3 + months), 0.1));
        Assert.Equal(market, JsonSerializer.Deserialize<Market>(JsonSerializer.Serialize(market)));
        Assert.NotEqual(market, market.WithCalendarCorrelation("oil", 6, 0.9));
    }

    [Fact]
    public void ANormalVolPricesTheWholeSpread()
    {
        var position = new Position(new([new(2, Oil(6)), new(-1, Oil(7)), new(-1, Brent(7))], strike: -3, Expiry(6)));
        var forward = 2 * Curves.ForwardOf(Oil(6)) - Curves.ForwardOf(Oil(7)) - Curves.ForwardOf(Brent(7));
        var expected = Math.Exp(-0.03 * Years(6)) * Bachelier.Price(OptionType.Call, forward, -3, 1.5, Years(6));

        Assert.Equal(expected, Value(position.WithNormalVol(1.5), Marked), 1e-12);
        Assert.Empty(Priced(position.WithNormalVol(1.5), Marked).Warnings);
        Assert.Throws<FaultException>(() => new Position(Calendar(6, 0).WithPayoff(Payoff.BestOf)).WithNormalVol(1));
    }

    [Fact]
    public void AMarkedMonthAtANormalVolDoesNotWarnOfTheMarks() =>
        Assert.Empty(Priced(new Position(Calendar(4, 0)).WithNormalVol(1.5), Marked).Warnings);

    private static Market WithAsset(Market market, string asset, double front, double vol)
    {
        var months = Enumerable.Range(3, 10).ToList();
        double Forward(int month) => front - 0.3 * month;
        market = market.WithCurve(asset, months.Select(month => new Future(new(2027, month), Forward(month), Expiry(month).AddDays(1), 0)));
        return months.Aggregate(market, (sum, month) =>
            sum.WithSmile(new(asset, new ContractMonth(2027, month)), Markets.Skewed(Forward(month), vol, -0.05, Years(month))));
    }

    private static Underlying Oil(int month) => new("oil", new ContractMonth(2027, month));

    private static Underlying Brent(int month) => new("brent", new ContractMonth(2027, month));

    private static DateOnly Expiry(int month) => new(2027, month - 1, 19);

    private static double Years(int month) => (Expiry(month).DayNumber - Today.DayNumber) / 365.0;

    private static double Shape(double score) => 1 + 0.08 * score + 0.05 * score * score;

    /// <summary>The call on a month against the next, so far above their forward spread.</summary>
    private static Contract Calendar(int month, double away) =>
        new([new(1, Oil(month)), new(-1, Oil(month + 1))], 0.3 + away, Expiry(month));

    private static Mark Across(int month, double price) =>
        new(new([new(1, Oil(month)), new(-1, Brent(month))], strike: -4, Expiry(month)), price, id: $"across {month}");

    private static IEnumerable<Mark> Ladder(int month, double level, double[] scores) => scores.Select(score => Mark.FromNormalVol(
        new(Calendar(month, score * level), id: $"{month} at {score}"), level * Shape(score) / Math.Sqrt(Years(month)), Curves));

    private static double DeviationOf(int month, double away, double price) =>
        Bachelier.ImpliedVol(OptionType.Call, 0, away, price * Math.Exp(0.03 * Years(month)), expiry: 1);

    private static PositionValue Priced(Position position, Market market) =>
        new Portfolio([position]).Price(market).Positions[0];

    private static double Value(Position position, Market market, Method method = null) => new Portfolio([position]).Value(market, method);
}
