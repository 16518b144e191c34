namespace Pricing.Tests;

/// <summary>Normal smiles on prices of either sign, beside lognormal ones.</summary>
public class NegativePriceTests
{
    private static readonly DateOnly Today = new(2027, 2, 8), Expiry = new(2027, 8, 9);
    private static readonly double Years = (Expiry.DayNumber - Today.DayNumber) / 365.0;

    private static readonly Smile Basin = Smile.FromNormalQuotes(-0.45, Years, [-2.5, -1.5, -0.45, 0.5, 1.5], [1.6, 1.38, 1.2, 1.12, 1.15]);
    private static readonly Smile Hub = Smile.FromQuotes(3.1, Years, [1.8, 3.1, 5.5], [0.46, 0.5, 0.58]);

    private static readonly Market Market =
        new Market(Today).WithSmile("basin", Basin).WithSmile("hub", Hub).WithCorrelation("hub", "basin", 0.6);

    private static readonly Method[] Methods =
        [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula, Method.Joint];

    public static TheoryData<string> Names => [.. Methods.Select(method => method.Name)];

    [Theory]
    [InlineData(-2.5, 1.6), InlineData(-0.45, 1.2), InlineData(0.5, 1.12)]
    public void AVanillaHasBacheliersPriceAtItsQuote(double strike, double vol) => Assert.Equal(
        Bachelier.Price(OptionType.Call, -0.45, strike, vol, Years), Value(new([new(1, "basin")], strike, Expiry), Market), 1e-6);

    [Theory, MemberData(nameof(Names))]
    public void TwoFlatNormalSmilesGiveBacheliersSpread(string name)
    {
        var market = Market.WithSmile("basin", Flat(-0.45, 1.2)).WithSmile("hub", Flat(3.1, 1.5));
        var expected = Bachelier.Price(OptionType.Call, 3.55, 4, Math.Sqrt(1.44 + 2.25 - 2 * 0.6 * 1.8), Years);
        Assert.Equal(expected, Value(Spread(4), market, Named(name)), 1e-5);
    }

    [Theory, MemberData(nameof(Names))]
    public void AMixedSpreadHasTheGreeksOfItsPrice(string name)
    {
        var book = new Portfolio([new(Spread(3.7))]);
        var greeks = book.Risk(Market, Named(name)).Positions[0].Greeks;

        Assert.Equal(1, greeks.Price / Value(Spread(3.7), Market, Method.Copula), 0.1);
        Assert.Equal(Slope(step => Scenario.ForwardChange(step, "basin")), greeks.Delta(1), 2e-3);
        Assert.Equal(Slope(step => Scenario.Vols(step, "basin")), greeks.Vega(1), 2e-3);
        Assert.Equal(Slope(step => Scenario.Vols(step, "hub")), greeks.Vega(0), 5e-3);

        double Slope(Func<double, Scenario> move) =>
            (book.Value(Market.Shifted(move(0.005)), Named(name)) - book.Value(Market.Shifted(move(-0.005)), Named(name))) / 0.01;
    }

    [Fact]
    public void ALegsOwnNormalVolMixesWithASmile() => Assert.Equal(
        Value(Spread(3.7), Market.WithSmile("basin", Flat(-0.45, 1.2))),
        Value(new([new(1, "hub"), new Leg(-1, "basin").WithNormalVol(1.2)], 3.7, Expiry), Market),
        1e-6);

    [Fact]
    public void AnAverageOnAFlatNormalSmileIsThatOnItsOwnNormalVol()
    {
        var market = Market.WithSurface("basin", Surface.FromSmiles([Smile.FromNormalQuotes(-0.45, 0.1, [0], [1.2]), Flat(-0.45, 1.2)]));
        var leg = new Leg(1, "basin").WithAverage(new(2027, 7, 1), new(2027, 7, 31));
        var values = new Portfolio([Average(leg), Average(leg.WithNormalVol(1.2))]).Risk(market).Positions;

        Assert.Equal(values[1].Price.Value, values[0].Price.Value, 2e-4);
        Assert.Equal(values[1].Greeks.Delta(0), values[0].Greeks.Delta(0), 1e-3);
        Assert.Equal(values[1].Greeks.Vega(0), values[0].Greeks.Vega(0), 1e-3);
        Assert.Equal(values[1].Greeks.Theta, values[0].Greeks.Theta, 1e-3);

        static Position Average(Leg averaged) => new(new([averaged], -0.2, Schedule.AtLastFixing));
    }

    [Fact]
    public void MarksOnAMixedSpreadAreMet()
    {
        var marked = Market.WithMarks([new(Spread(3.5), 0.33), new(Spread(4.2), 0.11)]);
        Assert.Equal(0.33, Value(Spread(3.5), marked), 1e-3);
        Assert.Equal(0.11, Value(Spread(4.2), marked), 1e-3);
    }

    [Fact]
    public void ABlackSmileOnANegativeForwardSpoilsOnlyItsOwnPositions()
    {
        var market = Market.WithCurve("waha", [new(new(2027, 9), -0.45, new(2027, 8, 27))]).WithSmile(new("waha", "U27"), Hub);
        var values = new Portfolio([new(Spread(3.5)), new(new([new(1, "waha", "U27")], 0, Expiry))]).Price(market).Positions;

        Assert.Null(values[0].Fault);
        Assert.Contains("give normal vols", values[1].Fault.Message);
    }

    private static Smile Flat(double forward, double vol) => Smile.FromNormalQuotes(forward, Years, [forward], [vol]);

    private static Method Named(string name) => Methods.Single(method => method.Name == name);

    private static Contract Spread(double strike) => new([new(1, "hub"), new(-1, "basin")], strike, Expiry);

    private static double Value(Contract contract, Market market, Method method = null) =>
        new Portfolio([new(contract)]).Value(market, method);
}
