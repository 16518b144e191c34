namespace Pricing.Tests;

/// <summary>Inputs at the edge of what a method takes: each gets a number, a warning or an error of its own.</summary>
public class DoubtfulInputTests
{
    private static readonly Smile X = Markets.Skewed(100, 0.3, -0.2);
    private static readonly Smile Y = Markets.Skewed(95, 0.25, -0.1);
    private static readonly SpreadOption Exchange = SpreadOption.Exchange(0.5);
    private static readonly Method[] Methods = [Method.Lookup, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula];

    private static readonly Smile Throwing =
        Smile.FromFunction(100, 0.5, k => k < 0.5 ? 0.3 - 0.1 * k : throw new InvalidOperationException("no data"));

    [Fact]
    public void ASoundTradeHasNoWarning() => Assert.All(Methods, method => Assert.Empty(method.Greeks(new(Exchange, X, Y, 0.5)).Warnings));

    [Fact]
    public void AVolInPerCentIsNoticed() => Assert.All(Methods, method =>
    {
        var warning = Assert.Single(method.Price(Exchange, Smile.Flat(100, 0.5, 0.3), Smile.Flat(95, 0.5, 35), 0.5).Warnings);
        Assert.Equal((WarningKind.HighVol, 1), (warning.Kind, warning.Leg));
        Assert.Contains("write 0.35", warning.Message);
    });

    [Fact]
    public void TheWarningComesAndGoesWithItsSmile()
    {
        var odd = new Trade(Exchange, X, Y, 0.5).WithSmile(1, Smile.Flat(95, 0.5, 35));
        var results = Method.Bounded.PriceAll([odd, odd.WithSmile(1, Y), odd.WithCorrelation(Correlation.FromPair(0.4))]);
        Assert.Equal([true, false, true], results.Select(each => each.Value.Warnings.Any(warning => warning.Kind == WarningKind.HighVol)));
    }

    [Fact]
    public void AnOptionThatOutlastsItsSmilesIsNoticed() => Assert.All(Methods, method =>
    {
        Assert.Equal(2, Outlasted(5));
        Assert.Equal(0, Outlasted(0.51));
        Assert.Equal(0, Outlasted(0.1));

        int Outlasted(double expiry) =>
            method.Price(SpreadOption.Exchange(expiry), X, Y, 0.5).Warnings.Count(warning => warning.Kind == WarningKind.BeyondExpiries);
    });

    [Fact]
    public void GreeksAreFiniteBesideALegWithNoVol() => Assert.All(Methods, method =>
    {
        var (noVol, otherNoVol) = (Smile.Flat(95, 0.5, 0), Smile.FromQuotes(100, 0.5, [80, 120], [0, 0]));
        foreach (var trade in new Trade[] { new(Exchange, X, noVol, 0.5), new(Exchange, otherNoVol, noVol, 0.5) })
        {
            Assert.All(method.Greeks(trade).Values.ToArray(), value => Assert.True(double.IsFinite(value)));
        }

        var threeLegs = new Trade(
            SpreadOption.FromWeights(0.5, -90, [1, -1, -1]), [X, Y, noVol], Correlation.FromUpperTriangle(0.5, 0.2, 0.1));
        Assert.All(method.Greeks(threeLegs).Values.ToArray(), value => Assert.True(double.IsFinite(value)));
    });

    [Fact]
    public void AThrowingSmileCostsABatchOnlyItsOwnTrade() => Assert.All(Methods, method =>
    {
        Trade[] trades = [new(Exchange, X, Y, 0.5), new(SpreadOption.Vanilla(0.5, 200), Throwing), new(Exchange, Y, X, 0.5)];
        Assert.Equal([true, false, true], method.PriceAll(trades).Select(result => result.IsOk));
        Assert.Equal([true, false, true], method.GreeksAll(trades).Select(result => result.IsOk));
        Assert.Contains("InvalidOperationException: no data", method.PriceAll(trades)[1].Fault.Message);
    });

    [Fact]
    public void AThrowingSmileCostsASpanOnlyItsOwnElement()
    {
        var (prices, statuses) = (new double[3], new Status[3]);
        var types = Enumerable.Repeat(OptionType.Call, 3).ToArray();
        Assert.Equal(1, Method.Lookup.ExchangeInto(types, [100, 100, 100], [95, 200, 105], Throwing, Y, 0.5, 0.5, prices, statuses));
        Assert.NotEqual(Status.Ok, statuses[1]);
        Assert.Equal(Method.Lookup.Price(Exchange, Throwing, Y.WithForward(105), 0.5).Price, prices[2], 1e-12);
    }

    [Fact]
    public void AStripSaysThatItInterpolates()
    {
        var surface = Surface.FromSmiles([X, Markets.Skewed(101, 0.28, -0.15, 1)]);
        Assert.Equal([WarningKind.BetweenExpiries], KindsAt(0.75));
        Assert.Empty(KindsAt(1));

        IEnumerable<WarningKind> KindsAt(double expiry) =>
            Method.Lookup.PriceStrip(new([SpreadOption.Spread(expiry, 2)], surface, surface, 0.5)).Warnings.Select(warning =>
                warning.Kind);
    }

    [Fact]
    public void AnOptionAtItsKinkThatIsNotHeldAddsNothingToAStrip()
    {
        var surface = Surface.FromSmiles([Smile.Flat(100, 0.5, 0.3)]);
        var strip = new Strip([Exchange], surface, surface, 1).WithQuantities([0]);
        Assert.Equal(double.PositiveInfinity, Method.Lookup.GreeksStrip(strip.WithQuantities([1])).Total.Gamma(0));
        Assert.All(Method.Lookup.GreeksStrip(strip).Total.Values.ToArray(), value => Assert.Equal(0, value));
    }
}
