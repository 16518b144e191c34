namespace Pricing.Tests;

public class EarlyExerciseTests
{
    private static readonly Smile X = Smile.FromQuotes(100, 1.5, [60, 100, 160], [0.42, 0.35, 0.33]);
    private static readonly Smile Y = Smile.FromQuotes(90, 1.5, [55, 90, 150], [0.33, 0.3, 0.31]);

    private static readonly Market Market =
        new Market().WithSmile("x", X).WithSmile("y", Y).WithCorrelation("x", "y", 0.7).WithRates(RateCurve.Flat(0.06));

    [Theory]
    [InlineData(OptionType.Call, 100, 90, 5, 0.35, 0.3, 0.7, 1.5, 0.06)]
    [InlineData(OptionType.Put, 100, 90, 25, 0.35, 0.3, 0.7, 1, 0.08)]
    [InlineData(OptionType.Call, 100, 70, -5, 0.2, 0.5, 0.2, 2, 0.05)]
    [InlineData(OptionType.Put, 100, 20, 85, 0.4, 0.6, -0.5, 1, 0.05)]
    [InlineData(OptionType.Call, 73, 70, 2, 0.33, 0.3, 0.97, 0.5, 0.04)]
    [InlineData(OptionType.Call, 100, 80, 45, 0.5, 0.3, 0.5, 3, 0.1)]
    public void ASpreadOfFuturesHasTheLatticesPremium(
        OptionType type, double x, double y, double strike, double volX, double volY, double correlation, double expiry, double rate)
    {
        var contract =
            new Contract([new Leg(1).WithForward(x).WithVol(volX), new Leg(-1).WithForward(y).WithVol(volY)], strike, expiry, type);
        var lattice = new TwoAssetLattice(type, strike, new(x, volX, Growth: 0), new(y, volY, Growth: 0), correlation, expiry, rate);
        Assert.Equal(1, PremiumOf(contract, correlation, rate) / lattice.Premium(), 0.01);
    }

    [Theory]
    [InlineData(0.08, 0.01), InlineData(0.05, 0.04), InlineData(0.03, -0.02)]
    public void AnExchangeOfSpotsHasTheLatticesPremium(double yieldX, double yieldY)
    {
        var contract =
            new Contract([new Leg(1).WithSpot(100, yieldX).WithVol(0.3), new Leg(-1).WithSpot(92, yieldY).WithVol(0.25)], 0, 1.5);
        var lattice = new TwoAssetLattice(OptionType.Call, 0, new(100, 0.3, 0.05 - yieldX), new(92, 0.25, 0.05 - yieldY), 0.4, 1.5, 0.05);
        Assert.Equal(1, PremiumOf(contract, correlation: 0.4, rate: 0.05) / lattice.Premium(), 0.01);
    }

    [Fact]
    public void OneLegOnASmileIsThePlainAmericanAtItsStrikesVol()
    {
        var lattice = new TwoAssetLattice(OptionType.Put, 120, new(100, X.VolAtStrike(120), 0), new(0, 0.1, 0), 0, 1.5, 0.06);
        var put = new Contract([new(1, "x")], 120, 1.5, OptionType.Put);
        Assert.Equal(1, (Value(put.AsAmerican(), Market) - Value(put, Market)) / lattice.Premium(), 0.01);
    }

    [Theory]
    [InlineData("joint"), InlineData("bounded"), InlineData("copula"), InlineData("shared-vol")]
    public void GreeksAreTheSlopesOfThePrice(string name)
    {
        var method = new[] { Method.Joint, Method.Bounded, Method.Copula, Method.SharedVol }.Single(each => each.Name == name);
        var book = new Portfolio([new(Spread(5).AsAmerican())]);
        var greeks = book.Risk(Market, method).Positions[0].Greeks;

        Assert.Equal(Slope(step => Scenario.ForwardChange(step, "x"), 0.5), greeks.Delta(0), 1e-3);
        Assert.Equal(Slope(step => Scenario.ForwardChange(step, "y"), 0.5), greeks.Delta(1), 1e-3);
        Assert.Equal(1, greeks.Vega(0) / Slope(step => Scenario.Vols(step, "x"), 0.002), 0.01);
        Assert.Equal(1, greeks.CorrelationSensitivity(0, 1) / Slope(step => Scenario.Correlations(step), 0.005), 0.01);
        Assert.Equal(
            1, greeks.Gamma(0) / (At(Scenario.ForwardChange(1, "x")) + At(Scenario.ForwardChange(-1, "x")) - 2 * greeks.Price), 0.03);

        double At(Scenario scenario) => book.Value(Market.Shifted(scenario), method);

        double Slope(Func<double, Scenario> move, double step) => (At(move(step)) - At(move(-step))) / (2 * step);
    }

    [Fact]
    public void ThetaIsTheSlopeInTheExpiry()
    {
        Leg[] legs = [new Leg(1).WithForward(100).WithVol(0.35), new Leg(-1).WithForward(90).WithVol(0.3)];
        Position At(double expiry) => new Position(new Contract(legs, 5, expiry).AsAmerican()).WithCorrelation(0.7);
        var values = new Portfolio([At(1), At(0.99), At(1.01)]).Risk(Market).Positions;

        Assert.Equal(1, values[0].Greeks.Theta / ((values[1].Price - values[2].Price).Value / 0.02), 0.01);
    }

    [Fact]
    public void AMarginedOptionIsNeverExercisedEarly() =>
        Assert.Equal(Value(Spread(5).AsMargined(), Market), Value(Spread(5).AsMargined().AsAmerican(), Market));

    [Fact]
    public void DeepInTheMoneyItIsWorthItsExerciseValue() => Assert.Equal(160, Value(Spread(-150).AsAmerican(), Market), 1e-4);

    [Fact]
    public void AnAmericanMarkIsMetAndLeavesTheEuropeanCheaper()
    {
        var marked = Market.WithMarks([new(Spread(5).AsAmerican(), 13)]);

        Assert.Equal(13, Value(Spread(5).AsAmerican(), marked), 1e-3);
        Assert.InRange(Value(Spread(5), marked), 12.5, 12.9);
        Assert.Equal(1, new Portfolio([new(Spread(5).AsAmerican())]).Price(marked).RiskByMark()[0].Value, 0.01);
    }

    [Fact]
    public void WhatCannotBeExercisedEarlyIsRefused()
    {
        Leg[] three = [new(1, "x"), new(-1, "y"), new Leg(-1).WithForward(3).WithVol(0.2)];
        var position = new Position(new Contract(three, 0, 1.5).AsAmerican()).WithCorrelation(0, 0, 2).WithCorrelation(0, 1, 2);

        Assert.Contains("one long leg and one short", new Portfolio([position]).Price(Market).Positions[0].Fault.Message);
        Assert.Contains(
            "digital", Assert.Throws<FaultException>(() => Value(Spread(5).WithPayoff(Payoff.Digital).AsAmerican(), Market)).Message);
    }

    private static Contract Spread(double strike) => new([new(1, "x"), new(-1, "y")], strike, 1.5);

    private static double Value(Contract contract, Market market) => new Portfolio([new(contract)]).Value(market);

    private static double PremiumOf(Contract european, double correlation, double rate)
    {
        Position[] both = [new(european.AsAmerican()), new(european, quantity: -1)];
        return new Portfolio(both.Select(position => position.WithCorrelation(correlation).WithRate(rate))).Value(new());
    }
}
