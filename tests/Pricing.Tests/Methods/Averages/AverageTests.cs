using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

public class AverageTests
{
    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly Market Bare = new(Today);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(5, 70)]
    [InlineData(10, 75)]
    [InlineData(15, 80)]
    public void AFlatAverageIsTheBasketOfItsFixings(int days, double strike)
    {
        double[] times = [.. Enumerable.Range(30, days).Select(day => day / 365.0)];
        double[] covariance = [.. times.SelectMany(first => times.Select(second => 0.16 * Math.Min(first, second)))];
        var basket = LognormalBasket.Call([.. times.Select(_ => 75.0 / days)], strike, covariance);
        Assert.Equal(basket, Value(Call(strike, Over(30, 29 + days, new Leg(1).WithForward(75).WithVol(0.4))), Bare), 1e-6 * 75);
    }

    [Fact]
    public void NormalVolsGiveBacheliersPriceOnTheAveragesVariance()
    {
        double[] times = [.. Enumerable.Range(10, 21).Select(day => day / 365.0)];
        var clock = times.Average(first => times.Average(second => Math.Min(first, second)));
        var spread = Call(
            -4, Over(10, 30, new Leg(1).WithForward(-3).WithNormalVol(20)), Over(10, 30, new Leg(-1).WithForward(2).WithNormalVol(15)));
        var vol = Math.Sqrt(20 * 20 + 15 * 15 - 20 * 15);
        Assert.Equal(Bachelier.Price(OptionType.Call, -5, -4, vol, clock), Value(spread.WithCorrelation(0.5), Bare), 1e-12);
    }

    [Fact]
    public void PastFixingsMoveTheStrikeAndTakeTheirShareOfTheDelta()
    {
        var market = Bare.WithSmile("X", Smile.Flat(100, 5 / 365.0, 0.2))
            .WithFixing("X", Today.AddDays(-2), 90)
            .WithFixing("X", Today.AddDays(-1), 94);
        var deep = new Portfolio([Call(50, Over(-2, 5, new(1, "X")))]).Risk(market).Positions[0];
        Assert.Equal((0.25, 27.0), (deep.Average.FixedShare, deep.Average.EffectiveStrike));
        Assert.Equal(48, deep.Price.Value, 1e-9);
        Assert.Equal(0.75, deep.Greeks.Delta(0), 1e-9);
    }

    [Fact]
    public void ADigitalIsMinusTheSlopeInTheStrike()
    {
        var leg = Over(20, 50, new Leg(1).WithSpot(100, yield: 0.03).WithVol(0.3));
        var digital = new Position(Call(102, leg).Contract.WithPayoff(Payoff.Digital));
        Assert.Equal((Value(Call(101.99, leg), Bare) - Value(Call(102.01, leg), Bare)) / 0.02, Value(digital, Bare), 1e-5);
    }

    /// <summary>Out of the money the smiles matter, so at-the-money vols miss the model's price by far more than the recipe does.</summary>
    [Fact]
    public void SmilesBringAnAverageNearTheModelsPrice()
    {
        const double Expiry = 60 / 365.0;
        var model = new Model(VarianceProcess.Heston(0.09, 1.5, 0.09, 0.6), new(1.2, -0.6), new(1, -0.2), 0.6);
        var x = model.SmileOf(0, 100, Expiry);
        var y = model.SmileOf(1, 90, Expiry);
        var smiles = Bare.WithSmile("X", x).WithSmile("Y", y);
        var flat = Bare.WithSmile("X", Smile.Flat(100, Expiry, x.Vol(0))).WithSmile("Y", Smile.Flat(90, Expiry, y.Vol(0)));
        var position = Call(18, Over(31, 60, new(1, "X")), Over(31, 60, new(-1, "Y"))).WithCorrelation(0.6);

        var truth = model.SimulateAverage(position, smiles, cancellation: Token);
        Assert.Equal(truth.Price, Value(position, smiles), 0.01 + 3 * truth.StandardError);
        Assert.True(Math.Abs(Value(position, flat) - truth.Price) > 0.1);
    }

    /// <summary>A lognormal overstates an average's low tail, and this smile thins it too. Taking both off would leave nothing.</summary>
    [Fact]
    public void FarInAThinTailAPutKeepsSomeValueAndItsGreeks()
    {
        var market = Bare.WithSmile("X", Smile.FromFunction(100, 1, k => 0.6 + 0.2 * Math.Tanh(k)));
        var put = new Position(new([Over(1, 365, new(1, "X"))], 45, Schedule.AtLastFixing, OptionType.Put));
        var value = new Portfolio([put]).Risk(market).Positions[0];
        var vega = (Value(put, market.Shifted(Scenario.Vols(1e-3))) - Value(put, market.Shifted(Scenario.Vols(-1e-3)))) / 2e-3;
        Assert.InRange(value.Price.Value, 1e-4, 0.01);
        Assert.Equal(vega, value.Greeks.Vega(0), 0.02 * vega);
        Assert.Empty(value.Warnings);
    }

    [Fact]
    public void ADigitalsThetaAndVegaOnASmileAreThoseOfItsPrice()
    {
        var digital = new Position(Call(108, Over(20, 80, new(1, "X"))).Contract.WithPayoff(Payoff.Digital));
        var greeks = new Portfolio([digital]).Risk(On(0)).Positions[0].Greeks;
        var theta = (Value(digital, On(1)) - Value(digital, On(-1))) * 365 / 2;
        var vega = (Value(digital, On(0).Shifted(Scenario.Vols(1e-3))) - Value(digital, On(0).Shifted(Scenario.Vols(-1e-3)))) / 2e-3;
        Assert.Equal(theta, greeks.Theta, 0.01 * Math.Abs(theta));
        Assert.Equal(vega, greeks.Vega(0), 0.01 * vega);

        static Market On(int day) =>
            new Market(Today.AddDays(day)).WithSmile("X", Smile.FromFunction(100, (80 - day) / 365.0, k => 0.4 - 0.15 * Math.Tanh(3 * k)));
    }

    [Fact]
    public void ALegThatFixesTodayHasTheDeltaOfTheStrike()
    {
        var market = Bare.WithSmile("X", Smile.FromFunction(100, 0.2, k => 0.4 - 0.15 * Math.Tanh(3 * k)));
        var delta = new Portfolio([Against(90)]).Risk(market).Positions[0].Greeks.Delta(1);
        Assert.Equal((Value(Against(90.01), market) - Value(Against(89.99), market)) / 0.02, delta, 1e-4);

        static Position Against(double today) =>
            Call(10, Over(40, 73, new Leg(1, "X").WithForward(100)), Over(0, 0, new Leg(-1).WithForward(today).WithVol(0.3)))
                .WithCorrelation(0);
    }

    private static Leg Over(int first, int last, Leg leg) => leg.WithAverage(Today.AddDays(first), Today.AddDays(last), Days.All);

    private static Position Call(double strike, params Leg[] legs) => new(new(legs, strike, Schedule.AtLastFixing));

    private static double Value(Position position, Market market) => new Portfolio([position]).Value(market, Method.SharedVol);
}
