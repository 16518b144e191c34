namespace Pricing.Tests;

public class WingTests
{
    private const double Expiry = 0.5;

    /// <summary>Quoted down to 1.25 standard deviations below the money.</summary>
    private static readonly Smile Short = Quoted(lowest: -0.265, highest: 0.42);

    [Fact]
    public void APutBeyondTheQuotesIsNearItsTruePrice()
    {
        var truth = Black.Price(OptionType.Put, 80, 55, TrueVol(Math.Log(55 / 80.0)), Expiry);
        Assert.Equal(truth, Method.Lookup.Price(new(SpreadOption.Vanilla(Expiry, 55, OptionType.Put), Short)).Price, 0.01 * truth);
    }

    [Theory, InlineData(0.999), InlineData(1), InlineData(1.001)]
    public void ADigitalAtTheLastQuoteHasItsTruePriceAndDelta(double share)
    {
        var option = SpreadOption.Vanilla(Expiry, share * Short.QuotedStrikes[0], OptionType.Put);
        Greeks On(Smile smile) => Method.Lookup.Greeks(new Trade(option, smile).WithPayoff(Payoff.Digital));
        var truth = On(Smile.FromFunction(80, Expiry, TrueVol));

        Assert.Equal(truth.Price, On(Short).Price, 1e-3);
        Assert.Equal(truth.Delta(0), On(Short).Delta(0), 0.05 * Math.Abs(truth.Delta(0)));
    }

    [Fact]
    public void ADigitalWhoseSlopeIsNoProbabilityIsRefused()
    {
        var cliff = Smile.FromQuotes(100, 1, [90, 99, 101, 110], [0.5, 0.5, 0.2, 0.2]);
        var digital = new Trade(SpreadOption.Vanilla(1, 100), cliff).WithPayoff(Payoff.Digital);
        Assert.Contains("mend the smile", Assert.Throws<FaultException>(() => Method.Lookup.Price(digital)).Message);
    }

    [Theory, InlineData(50), InlineData(125)]
    public void TheCopulaRepricesTheWings(double strike)
    {
        var type = strike < 80 ? OptionType.Put : OptionType.Call;
        var vanilla = Black.Price(type, 80, strike, Short.VolAtStrike(strike), Expiry);
        var spread = Method.Copula.Price(SpreadOption.Spread(Expiry, strike - 10, type), Short, Smile.Flat(10, Expiry, 1e-3), 0);
        Assert.Equal(vanilla, spread.Price, 2e-3 * vanilla);
    }

    /// <summary>The small leg is read in its wing at the first strike, and has no level at the second.</summary>
    [Theory]
    [InlineData(66, Sticky.Moneyness), InlineData(66, Sticky.Strike), InlineData(85, Sticky.Moneyness), InlineData(85, Sticky.Strike)]
    public void AConventionsGreeksFollowItsReachIntoTheWings(double strike, Sticky sticky)
    {
        const double Step = 1e-4;
        var (x, y) = (Quoted(-0.5, 0.5), Short.WithForward(20));
        var option = SpreadOption.Spread(Expiry, strike);
        var greeks = Method.Lookup.Greeks(new(option, x, y, 0.4), sticky);
        double Price(Smile first, Smile second) => Method.Lookup.Price(option, first, second, 0.4).Price;
        static double Slope(Func<double, double> price) => (price(Step) - price(-Step)) / (2 * Step);

        Assert.Contains(greeks.Warnings, warning => warning is { Kind: WarningKind.BeyondQuotes, Leg: 1 });
        Assert.Equal(Slope(move => Price(x.WithForward(80 + move, sticky), y)), greeks.Delta(0), 1e-7);
        Assert.Equal(Slope(move => Price(x, y.WithForward(20 + move, sticky))), greeks.Delta(1), 1e-7);
        Assert.Equal(Slope(move => Price(x.Shifted(move), y)), greeks.Vega(0), 1e-5);
    }

    [Fact]
    public void ABlendsRangeMovesFromOneSmilesToTheOthers()
    {
        var late = Smile.FromQuotes(80, 1, [72, 88], [0.31, 0.29]);
        var surface = Surface.FromSmiles([Short, late]);

        Assert.Equal(Short.MinLogMoneyness, surface.At(Expiry + 1e-5).MinLogMoneyness, 1e-4);
        Assert.Equal(late.MinLogMoneyness, surface.At(1 - 1e-5).MinLogMoneyness, 1e-4);
    }

    /// <summary>A slice of Gatheral and Jacquier's SSVI, which is free of arbitrage.</summary>
    private static double TrueVol(double k) => 0.3 * Math.Sqrt((1 - 1.8 * k + Math.Sqrt(Math.Pow(3 * k - 0.6, 2) + 0.64)) / 2);

    private static Smile Quoted(double lowest, double highest)
    {
        var points = MathNet.Numerics.Generate.LinearSpaced(14, lowest, highest);
        return Smile.FromQuotes(80, Expiry, points.Select(k => 80 * Math.Exp(k)), points.Select(TrueVol));
    }
}
