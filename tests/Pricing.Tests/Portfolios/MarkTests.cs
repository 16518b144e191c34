namespace Pricing.Tests;

public class MarkTests
{
    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly DateOnly Expiry = Today.AddDays(73);

    private static readonly Market Three = new Market(Today)
        .WithSmile("X", Smile.Flat(72, 0.2, 0.28)).WithSmile("Y", Smile.Flat(68, 0.2, 0.3)).WithSmile("Z", Smile.Flat(40, 0.2, 0.4))
        .WithCorrelation("X", "Y", 0.7).WithCorrelation("X", "Z", 0.5).WithCorrelation("Y", "Z", 0.45);

    [Fact]
    public void AMarkedPairHasItsImpliedCorrelationInARowOfThreeLegs()
    {
        var quoted = Value(new Position(Spread(4)).WithCorrelation(0.93), Three);
        var position = new Position(new([new(1, "X"), new(-0.9, "Y"), new(-0.3, "Z")], strike: 0, Expiry));
        var marked = Three.WithMarks([new(Spread(4), quoted)]);

        Assert.Equal(Value(position.WithCorrelation(0.93), Three), Value(position, marked), 1e-6);
        Assert.Equal(Value(position.WithCorrelation(0.6), Three), Value(position.WithCorrelation(0.6), marked));
    }

    [Fact]
    public void MarksThatCannotHoldWithTheOtherCorrelationsAreAnError()
    {
        var market = Three.WithCorrelation("X", "Z", 0.9).WithCorrelation("Y", "Z", 0.5);
        var marked = market.WithMarks([new(Spread(4), Value(new Position(Spread(4)).WithCorrelation(0.99), market))]);
        var position = new Position(new([new(1, "X"), new(-1, "Y"), new(-0.3, "Z")], strike: 0, Expiry));

        Assert.Contains("marks", Assert.Throws<FaultException>(() => Value(position, marked)).Message);
    }

    [Fact]
    public void MarksOverruleALaterLegsSmile()
    {
        // The later leg's vol of 60% is for a winter that starts after the spread expires. Until then it is as calm as the first.
        var market = new Market(Today).WithSmile("X", Markets.Skewed(100, 0.35, -0.1, 0.2)).WithSmile("Y", Markets.Skewed(100, 0.6, 0.1));
        Contract Calendar(double strike) => new([new(1, "X"), new Leg(-1, "Y").WithSmileExpiry(0.5)], strike, Expiry);
        double Normal(double strike) => Bachelier.Price(OptionType.Call, forward: 0, strike, 12, expiry: 0.2);
        var marked = market.WithMarks([new(Calendar(-4), Normal(-4)), new(Calendar(0), Normal(0)), new(Calendar(4), Normal(4))]);

        var value = Assert.Single(new Portfolio([new(Calendar(2))]).Price(marked).Positions);
        Assert.Empty(value.Warnings);
        Assert.Equal(Normal(2), value.Price.Value, 0.02);
    }

    [Fact]
    public void AMarkedThetaIsWhatADayCosts()
    {
        var market = new Market(Today).WithSmile("X", Markets.Skewed(100, 0.35, -0.2, 0.2))
            .WithSmile("Y", Markets.Skewed(100, 0.33, 0, 0.2))
            .WithMarks([new(Spread(-5), 5.9), new(Spread(0), 2.4), new(Spread(5), 0.65)]);
        var portfolio = new Portfolio([new(Spread(3))]);
        var theta = portfolio.Risk(market).Positions[0].Greeks.Theta;
        var loss = portfolio.Value(market.RolledTo(new(Today.AddDays(1)))) - portfolio.Value(market);

        Assert.Equal(1, 365 * loss / theta, 0.01);
    }

    [Fact]
    public void AMarkThatIsGivenTwiceSharesItsRisk()
    {
        var mark = new Mark(Spread(4), 1.5);
        var value = new Portfolio([new(Spread(4))]).Price(Three.WithMarks([mark, mark]));
        var risks = value.RiskByMark();

        Assert.All(risks, risk => Assert.Equal(0.5, risk.Value, 1e-4));
    }

    private static Contract Spread(double strike) => new([new(1, "X"), new(-1, "Y")], strike, Expiry);

    private static double Value(Position position, Market market) => new Portfolio([position]).Value(market);
}
