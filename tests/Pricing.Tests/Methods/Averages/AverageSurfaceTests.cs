using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

/// <summary>Each fixing of an average has its own day's forward and vol.</summary>
public class AverageSurfaceTests
{
    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly Market Bare = new(Today);

    /// <summary>
    /// Haug's at-the-money calls on 26 weekly fixings, whose vols move by half a point a week toward 20%. He matches two moments, and
    /// counts a week as 1/52 of a year.
    /// </summary>
    [Theory]
    [InlineData(0.005, 2.28)]
    [InlineData(0, 3.27)]
    [InlineData(-0.005, 4.34)]
    public void RisingAndFallingVolsGiveHaugsPrices(double weeklyRise, double published)
    {
        var smiles = Enumerable.Range(1, 26).Select(week => Smile.Flat(100, 7 * week / 365.0, 0.2 - weeklyRise * (26 - week)));
        var market = With(Bare, smiles)
            .WithRates(RateCurve.Flat(0.05))
            .WithHolidays(Enumerable.Range(1, 182).Where(day => day % 7 != 0).Select(Today.AddDays));
        var leg = new Leg(1, "X").WithAverage(Today.AddDays(7), Today.AddDays(182));
        Assert.Equal(published, Value(Call(100, leg), market), 0.015);
    }

    [Fact]
    public void AnAverageIsTheBasketOfItsDaysForwardsAndVariances()
    {
        var surface = Surface.FromSmiles([Flat(100, 10, 0.5), Flat(104, 14, 0.45), Flat(101, 30, 0.35)]);
        Smile[] days = [.. Enumerable.Range(11, 6).Select(day => surface.At(day / 365.0))];
        double[] covariance = [.. days.SelectMany(x => days.Select(y => x.Expiry < y.Expiry ? Variance(x) : Variance(y)))];
        var basket = LognormalBasket.Call([.. days.Select(day => day.Forward / 6)], 104, covariance);
        Assert.Equal(basket, Value(Call(104, Over(11, 16, new(1, "X"))), Bare.WithSurface("X", surface)), 1e-5);

        static double Variance(Smile smile) => Math.Pow(smile.Vol(0), 2) * smile.Expiry;
    }

    [Fact]
    public void ALegsOwnVolLeavesItTheSurfacesForwards()
    {
        var market = With(Bare, [Flat(100, 10, 0.3), Flat(121, 30, 0.3)]);
        var mean = Enumerable.Range(10, 21).Average(day => 100 * Math.Pow(1.21, (day - 10) / 20.0));
        var value = new Portfolio([Call(1, Over(10, 30, new Leg(1, "X").WithVol(0.2)))]).Risk(market).Positions[0];
        Assert.Equal(mean - 1, value.Price.Value, 1e-9);
        Assert.Equal(1, value.Greeks.Delta(0), 1e-9);
    }

    [Fact]
    public void ALegsOwnForwardServesEveryDay()
    {
        var sloping = With(Bare, [Flat(100, 10, 0.5), Flat(121, 30, 0.4)]);
        var level = With(Bare, [Flat(90, 10, 0.5), Flat(90, 30, 0.4)]);
        var leg = Over(10, 30, new(1, "X"));
        Assert.Equal(Value(Call(92, leg), level), Value(Call(92, leg.WithForward(90)), sloping), 1e-10);
    }

    [Fact]
    public void AContractsEarlierOptionsGiveItsEarlierVols()
    {
        var surface = Surface.FromSmiles([Flat(100, 10, 0.2), Flat(100, 40, 0.4)]);
        var onContract = Value(Call(100, Over(5, 35, new(1, "X", "2027-03"))), Bare.WithSurface(new("X", "2027-03"), surface));
        Assert.Equal(Value(Call(100, Over(5, 35, new(1, "X"))), Bare.WithSurface("X", surface)), onContract, 1e-10);
    }

    [Fact]
    public void WithoutACurveAnAverageRollsAsTheOptionsExpire()
    {
        var market = Bare.WithSmile(new("X", "2027-02"), Flat(100, 14, 0.3)).WithSmile(new("X", "2027-03"), Flat(110, 44, 0.3));
        var value = new Portfolio([Call(1, Over(11, 20, new(1, "X")))]).Price(market).Positions[0];
        Assert.Equal(0.4 * 100 + 0.6 * 110 - 1, value.Price.Value, 1e-9);
        Assert.Contains("last_trade", Assert.Single(value.Warnings).Message);
    }

    [Fact]
    public void AVarianceThatFallsFarIsRefused()
    {
        var market = With(Bare, [Flat(100, 20, 0.8), Flat(100, 40, 0.3)]);
        var thrown = Assert.Throws<FaultException>(() => Value(Call(100, Over(10, 40, new(1, "X"))), market));
        Assert.Contains("falls by 72% from 2027-01-24 to 2027-02-13", thrown.Message);
    }

    [Fact]
    public void AFewDaysOfSlightlyFallingVarianceArePricedNearALevelOnes()
    {
        var call = Call(100, Over(20, 22, new(1, "X")));
        var falling = With(Bare, [Flat(100, 20, 0.4), Flat(100, 22, 0.38)]);
        Assert.Equal(Black.Price(OptionType.Call, 100, 100, 0.4, 20 / 365.0), Value(call, falling), 0.01);
    }

    /// <summary>The later smile is quoted on few strikes. Just past the earlier expiry it has next to no weight.</summary>
    [Fact]
    public void ThePriceHasNoJumpAsASmileComesIntoTheWindow()
    {
        var position = Call(25, Over(10, 60, new(1, "X")), Over(10, 60, new(-1, "Y"))).WithCorrelation(0.6);
        foreach (var method in new[] { Method.Joint, Method.Bounded, Method.SharedVol })
        {
            var before = new Portfolio([position]).Value(WithFirstExpiry(60.0), method);
            Assert.Equal(before, new Portfolio([position]).Value(WithFirstExpiry(59.99), method), 1e-3 * before);
        }

        static Market WithFirstExpiry(double days) => With(
                Bare,
                [
                    Smile.FromQuotes(100, days / 365, [70, 85, 100, 115, 135], [0.52, 0.45, 0.4, 0.38, 0.385]),
                    Smile.FromQuotes(100, 0.5, [98, 100, 102], [0.405, 0.4, 0.397]),
                ])
            .WithSmile("Y", Smile.FromQuotes(90, 60 / 365.0, [70, 90, 115], [0.36, 0.3, 0.28]));
    }

    [Fact]
    public void ExplainPutsASurfacesParallelMovesUnderTheGreeks()
    {
        var book = new Portfolio([Call(104, Over(10, 80, new(1, "X")))]);
        var from = With(Bare, [Flat(100, 20, 0.5), Flat(108, 90, 0.35)]);
        var to = With(Bare, [Flat(101, 20, 0.505), Flat(109.08, 90, 0.355)]);
        var parts = book.Explain(from, to).Total;
        Assert.Equal(parts.Pnl, parts.Delta + parts.Gamma + parts.Vega, 2e-3 * parts.Pnl);
    }

    private static Smile Flat(double forward, int days, double vol) => Smile.Flat(forward, days / 365.0, vol);

    private static Market With(Market market, IEnumerable<Smile> smiles) => market.WithSurface("X", Surface.FromSmiles(smiles));

    private static Leg Over(int first, int last, Leg leg) => leg.WithAverage(Today.AddDays(first), Today.AddDays(last), Days.All);

    private static Position Call(double strike, params Leg[] legs) => new(new(legs, strike, Schedule.AtLastFixing));

    private static double Value(Position position, Market market) => new Portfolio([position]).Value(market);
}
