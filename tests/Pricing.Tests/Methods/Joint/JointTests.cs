using MathNet.Numerics;

namespace Pricing.Tests;

public class JointTests
{
    private static readonly double[] Strikes = [70, 85, 100, 115, 130];
    private static readonly Smile X = Smile.FromQuotes(100, 0.5, Strikes, [0.37, 0.33, 0.30, 0.28, 0.27]);
    private static readonly Smile Y = Smile.FromQuotes(100, 0.5, Strikes, [0.29, 0.265, 0.25, 0.243, 0.24]);

    [Fact]
    public void TheDensityHasTheLawsMassAndPrices()
    {
        const double Step = 2.5;
        var fit = JointFit.FromMarks(X, Y, [MarkAt(-10, 13.2), MarkAt(0, 7), MarkAt(10, 2.9)]);
        var axis = Generate.LinearRange(Step / 2, Step, 250);
        var cells = (from x in axis from y in axis select (Spread: x - y, Mass: Step * Step * fit.Density(x, y))).ToList();

        Assert.Equal(1, cells.Sum(cell => cell.Mass), 2e-3);
        Assert.Equal(7, cells.Sum(cell => cell.Mass * Math.Max(cell.Spread, 0)), 0.05);
        Assert.Equal(0, fit.Density(-1, 100));
    }

    [Theory]
    [InlineData(0.999)]
    [InlineData(1)]
    public void UnlikeSmilesArePricedWithinTheirBoundsAtAnyCorrelation(double correlation) => Assert.All([-6.0, 0, 6], strike =>
    {
        var (x, y) = (Markets.Skewed(100, 0.4, -0.35), Markets.Skewed(100, 0.38, 0.1));
        var trade = new Trade(SpreadOption.Spread(0.5, strike), x, y, correlation);
        var bounds = PriceBounds.Of(trade);
        Assert.InRange(Method.Joint.Price(trade).Price, bounds.Lower - 0.02, bounds.Upper);
    });

    [Fact]
    public void TheCorrelationStillMattersAtItsEnd()
    {
        double SlopeAt(double correlation) =>
            Method.Joint.Greeks(new(SpreadOption.Spread(0.5, 5), X, Y, correlation)).CorrelationSensitivity(0, 1);

        Assert.InRange(SlopeAt(-1) / SlopeAt(-0.8), 0.25, 1);
    }

    [Fact]
    public void AMarkThatBreaksConvexityIsNamedWithItsRange()
    {
        var fit = JointFit.FromMarks(X, Y, [MarkAt(-10, 13.2), MarkAt(0, 9, "middle"), MarkAt(10, 2.9)]);

        Assert.Matches(@"mark 'middle' is 9, but the other marks allow only 3\.\d+ to 8\.0\d+", fit.Marks[1].Warning.Message);
        Assert.Contains(fit.Marks[1].Warning, fit.Price(SpreadOption.Spread(0.5, 5)).Warnings);
        Assert.InRange(fit.RmsResidual, 0, 0.005);
    }

    [Fact]
    public void AMarkBeyondTheSmilesIsLeftOut()
    {
        var fit = JointFit.FromMarks(X, Y, [MarkAt(0, 7), MarkAt(10, 40, "wild")]);

        Assert.Contains("mark 'wild' is 40, but the legs' smiles allow only", fit.Marks[1].Warning.Message);
        Assert.Equal(JointFit.FromMarks(X, Y, [MarkAt(0, 7)]).Price(SpreadOption.Spread(0.5, 10)).Price, fit.Marks[1].Price.Value, 1e-9);
    }

    [Fact]
    public void AWideMarkPullsLessThanATightOne()
    {
        var alone = Wing(null);
        var contract = MarkAt(10, 0).Contract;

        Assert.Equal(alone + 0.2, Wing(Mark.FromBidAndAsk(contract, alone + 0.199, alone + 0.201)), 0.001);
        Assert.InRange(Wing(Mark.FromBidAndAsk(contract, alone - 0.8, alone + 1.2)), alone, alone + 0.15);

        static double Wing(Mark mark) =>
            JointFit.FromMarks(X, Y, mark is null ? [MarkAt(0, 7)] : [MarkAt(0, 7), mark]).Price(SpreadOption.Spread(0.5, 10)).Price;
    }

    [Fact]
    public void ThreeLegsAreRefusedForAMethodThatTakesThem()
    {
        var trade = new Trade(SpreadOption.FromWeights(0.5, 0, [2, -1, -1]), [X, Y, Y], Correlation.FromUpperTriangle(0.5, 0.5, 0.5));
        Assert.Contains("use shared-vol", Assert.ThrowsAny<ArgumentException>(() => Method.Joint.Price(trade)).Message);
    }

    [Fact]
    public void BoundsOnFlatSmilesAreMargrabesAtEitherEnd()
    {
        var bounds = PriceBounds.Of(new(SpreadOption.Exchange(1), Smile.Flat(100, 1, 0.3), Smile.Flat(95, 1, 0.2), 0.4));

        Assert.Equal(Margrabe.Price(OptionType.Call, 100, 95, 0.3, 0.2, 1, 1), bounds.Lower, 1e-9);
        Assert.Equal(Margrabe.Price(OptionType.Call, 100, 95, 0.3, 0.2, -1, 1), bounds.Upper, 1e-9);
    }

    [Theory]
    [InlineData(Payoff.Digital)]
    [InlineData(Payoff.BestOf)]
    [InlineData(Payoff.WorstOf)]
    public void OtherPayoffsLieWithinTheirBounds(Payoff payoff) => Assert.All([-0.9, 0, 0.9], correlation =>
    {
        var option = SpreadOption.Spread(0.5, payoff == Payoff.Digital ? 15 : 100);
        var trade = new Trade(option, X, Y, correlation).WithPayoff(payoff);
        var bounds = PriceBounds.Of(trade);
        Assert.InRange(Method.Joint.Price(trade).Price, bounds.Lower, bounds.Upper);
        Assert.InRange(bounds.Upper - bounds.Lower, 0.3, payoff == Payoff.Digital ? 0.9 : 10);
    });

    private static Mark MarkAt(double strike, double price, string id = null) =>
        Mark.FromOption(SpreadOption.Spread(0.5, strike), price, id: id);
}
