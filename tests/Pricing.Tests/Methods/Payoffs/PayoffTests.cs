using System.Text.Json;

namespace Pricing.Tests;

public class PayoffTests
{
    private static readonly Smile X = Markets.Skewed(100, 0.3, -0.2);
    private static readonly Smile Y = Markets.Skewed(95, 0.25, -0.1);

    [Theory]
    [InlineData(Payoff.Digital, OptionType.Call, 0.1, 2, 100, 117, 0.29, 0.25, 0.8, 0.000751141)]
    [InlineData(Payoff.Digital, OptionType.Put, 0.1, 8, 95, 94, 0.11, 0.25, 0.99, 0.959996733)]
    [InlineData(Payoff.BestOf, OptionType.Call, 3, 80, 115, 84, 0.56, 0.14, -0.6, 57.485409551)]
    [InlineData(Payoff.BestOf, OptionType.Put, 0.1, 112, 98, 102, 0.41, 0.4, 0.3, 8.319628231)]
    [InlineData(Payoff.WorstOf, OptionType.Call, 0.1, 89, 100, 84, 0.42, 0.52, 0.3, 2.461137059)]
    [InlineData(Payoff.WorstOf, OptionType.Put, 0.1, 93, 89, 100, 0.29, 0.16, 0.8, 5.680375417)]
    public void FlatVolsGiveTheReferencePriceByEveryMethod(
        Payoff payoff, OptionType type, double expiry, double strike, double x, double y, double volX, double volY, double correlation,
        double expected)
    {
        var trade = new Trade(
            SpreadOption.Spread(expiry, strike, type), Smile.Flat(x, expiry, volX), Smile.Flat(y, expiry, volY), correlation);
        Assert.All([Method.Bounded, Method.SharedVol, Method.Copula], method =>
            Assert.Equal(expected, method.Greeks(trade.WithPayoff(payoff)).Discounted(0.04, expiry).Price, 1e-7));
    }

    [Theory]
    [InlineData(0, 0, 0.5, 1.0 / 3)]
    [InlineData(0, 0, -0.5, 1.0 / 6)]
    [InlineData(0, 0, 1, 0.5)]
    [InlineData(0, 38, -0.3, 0.5)]
    [InlineData(1, -1, -1, 0)]
    [InlineData(1, -1, 0, 0.13348376433140194)]
    public void TheBivariateNormalHasItsKnownValues(double x, double y, double correlation, double expected) =>
        Assert.Equal(expected, BivariateGaussian.Cdf(x, y, correlation), 1e-14);

    [Fact]
    public void AnOptionsPayoffIsPricedOrRefusedButNeverIgnored()
    {
        var digital = SpreadOption.Spread(0.5, 3).WithPayoff(Payoff.Digital);
        var expected = Method.SharedVol.Price(new Trade(SpreadOption.Spread(0.5, 3), X, Y, 0.5).WithPayoff(Payoff.Digital)).Price;
        Assert.InRange(expected, 0.1, 0.9);
        Assert.Equal(expected, SharedVolFit.FromPair(X, Y, 0.5).Price(digital).Price);
        Assert.Equal(digital, JsonSerializer.Deserialize<SpreadOption>(JsonSerializer.Serialize(digital)));

        var pair = Correlation.FromPair(0.5);
        Assert.ThrowsAny<ArgumentException>(() => LognormalSpread.Price(digital, [100, 95], [0.3, 0.2], pair));
        Assert.ThrowsAny<ArgumentException>(() => NormalSpread.Price(digital, [100, 95], [30, 20], pair));
        Assert.ThrowsAny<ArgumentException>(() => Mark.FromOption(digital, price: 0.4));
    }

    [Fact]
    public void ADigitalOnOneAssetHasTheSmilesSlopeInIt()
    {
        var line = Markets.Line(100, 0.3, -0.1);
        var atTheMoney = new Trade(SpreadOption.Vanilla(0.5, 100), line).WithPayoff(Payoff.Digital);
        var flat = Method.Lookup.Price(atTheMoney.WithSmile(0, Smile.Flat(100, 0.5, 0.3))).Price;
        Assert.Equal(
            flat + Black.Greeks(OptionType.Call, 100, 100, 0.3, 0.5).Vega * 0.1 / 100, Method.Lookup.Price(atTheMoney).Price, 1e-5);
    }

    [Fact]
    public void AConventionNamesTheMethodsThatPriceABestOfFromSmiles()
    {
        var trade = new Trade(SpreadOption.Spread(0.5, 100), X, Y, 0.5);
        var results = Method.Bounded.PriceAll([trade, trade.WithPayoff(Payoff.BestOf)]);
        Assert.True(results[0].IsOk);
        Assert.Equal(FaultKind.Unsupported, results[1].Fault.Kind);
        Assert.Contains("use shared-vol or copula", results[1].Fault.Message);
    }

    [Fact]
    public void ARisklessLegCapsAWorstOfCall()
    {
        var trade = new Trade(SpreadOption.Spread(0.5, 90), X, Smile.Flat(110, 0.5, 0), 0.5).WithPayoff(Payoff.WorstOf);
        Assert.Equal(Call(90) - Call(110), Method.SharedVol.Price(trade).Price, 1e-12);

        static double Call(double strike) => Black.Price(OptionType.Call, 100, strike, X.VolAtStrike(strike), 0.5);
    }

    [Theory]
    [InlineData(Payoff.Digital, 2, 1, 0, 0)]
    [InlineData(Payoff.BestOf, 90, 10, 1, 0)]
    [InlineData(Payoff.WorstOf, 90, 5, 0, 1)]
    public void AtExpiryThePriceIsThePayoff(Payoff payoff, double strike, double price, double deltaX, double deltaY)
    {
        var greeks = Method.SharedVol.Greeks(new Trade(SpreadOption.Spread(0, strike), X, Y, 0.5).WithPayoff(payoff));
        Assert.Equal((price, deltaX, deltaY, true), (greeks.Price, greeks.Delta(0), greeks.Delta(1), greeks.IsFinite));
    }

    [Theory]
    [InlineData(Payoff.Digital, 0)]
    [InlineData(Payoff.BestOf, 90)]
    public void AtItsKinkAPayoffSaysSo(Payoff payoff, double strike) => Assert.Contains(
        Method.Copula.Greeks(new Trade(SpreadOption.Spread(0, strike), X, Y.WithForward(100), 0.5).WithPayoff(payoff)).Warnings,
        warning => warning.Kind == WarningKind.NotDifferentiable);
}
