namespace Pricing.Tests;

public class OwnMethodTests
{
    private static readonly Trade Trade = new(Examples.Option, Examples.X, Examples.Y, 0.5);

    /// <summary>The look-up convention, as a user would hand it over.</summary>
    private static readonly Method Own = Method.FromFunction("mine", trade => Method.Lookup.Price(trade).Price);

    [Fact]
    public void ItGainsGreeksDigitalsAndImpliedCorrelation()
    {
        var (expected, greeks) = (Method.Lookup.Greeks(Trade), Own.Greeks(Trade));
        var digital = Trade.WithPayoff(Payoff.Digital);

        Assert.Equal(expected.Values.ToArray(), greeks.Values.ToArray(), (a, b) => Math.Abs(a - b) <= 2e-3 * Math.Abs(a) + 1e-5);
        Assert.Equal(Method.Lookup.Price(digital).Price, Own.Price(digital).Price);
        Assert.Equal(0.5, Own.ImplyCorrelation(Trade, expected.Price, 0, 1).Correlation.Value, 1e-9);
    }

    [Fact]
    public void ItValuesAPortfolioWithMarks()
    {
        var value = Examples.Book.Price(Examples.Market, Own);

        Assert.Equal(Examples.Book.Price(Examples.Market, Method.Lookup).Value, value.Value, 1e-8);
        Assert.Equal("mine", value.Positions[0].MethodName);
    }

    [Fact]
    public void ItIsAskedOnFlatSmilesToo()
    {
        var flat = new Trade(Examples.Option, Smile.Flat(100, 0.5, 0.3), Smile.Flat(95, 0.5, 0.2), 0.5);
        var half = Method.FromFunction("half", trade => Method.Lookup.Price(trade).Price / 2);

        Assert.All(
            [flat, flat.WithPayoff(Payoff.Digital)],
            trade => Assert.Equal(Method.Lookup.Price(trade).Price / 2, half.Price(trade).Price, 1e-5));
    }

    [Fact]
    public void AFailureSpoilsOnlyItsOwnTrade()
    {
        var method = Method.FromFunction(
            "fussy", trade => trade.Option.Strike switch { 1 => throw new FormatException("no"), 2 => double.NaN, _ => 7 });
        var results = method.PriceAll(
            Enumerable.Range(1, 3).Select(strike => new Trade(SpreadOption.Spread(0.5, strike), Trade.Smiles, Trade.Correlation)));

        Assert.Equal("the method fussy threw FormatException: no.", results[0].Fault.Message);
        Assert.StartsWith("the price by fussy is NaN", results[1].Fault.Message);
        Assert.Equal(7, results[2].Value.Price);
    }

    [Fact]
    public void ARangedSmileIsNeverCalledOutsideAndWarnsThere()
    {
        var smile = Smile.FromFunction(100, 0.5, k => Math.Abs(k) <= 0.1 ? 0.3 - k : throw new FormatException(), -0.1, 0.1);
        var far = Method.Lookup.Greeks(new(SpreadOption.Vanilla(0.5, 130), smile));

        Assert.InRange(smile.VolAtStrike(130), 0.1, 0.15);
        Assert.Equal(Black.Price(OptionType.Call, 100, 130, smile.VolAtStrike(130), 0.5), far.Price, 1e-12);
        Assert.Equal(WarningKind.BeyondQuotes, Assert.Single(far.Warnings).Kind);
        Assert.Equal(-1, smile.Curve.Shape(0.1).Slope, 1e-9);
        Assert.All(
            [Method.Bounded, Method.SharedVol, Method.Copula, Method.Joint],
            method => Assert.True(method.Greeks(Trade.WithSmile(0, smile)).IsFinite));
    }
}
