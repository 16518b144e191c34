using System.Text.Json;

namespace Pricing.Tests;

public class VolDecayTests
{
    private const double Decay = 0.9, FrontVol = 0.6;

    private static readonly DateOnly Today = new(2027, 1, 4);
    private static readonly ContractMonth June = new(2027, 6), November = new(2027, 11), December = new(2027, 12);

    [Theory, InlineData(60, false), InlineData(61, true)]
    public void AnEarlyOptionNeedsADecay(int daysEarly, bool isRefused)
    {
        var call = Call(December, End(December).AddDays(-daysEarly));
        var fault = FaultOf(call, Gas(decay: null, June, December));

        Assert.Equal(isRefused ? "vol_decay" : null, fault?.Field);
        Assert.Null(FaultOf(call, Gas(decay: 0, June, December)));
    }

    [Fact]
    public void EveryWayToAnEarlySmileIsRefused()
    {
        var market = Gas(decay: null, June, December).WithCorrelation("gas", "gas", 0.9);
        var average = new Leg(1, new("gas", December)).WithAverage(new(2027, 3, 1), new(2027, 3, 31));
        var calendar = new Position(Calendar(June, December, strike: 0));

        Assert.Equal("vol_decay", FaultOf(Call(November, End(June)), market)?.Field);
        Assert.Equal("vol_decay", FaultOf(new(new([average], 3, new DateOnly(2027, 3, 31))), market)?.Field);
        Assert.Contains("gas 2027-12", FaultOf(calendar, market)?.Message);
        Assert.Contains("vol_decay", Assert.Throws<FaultException>(() => calendar.TradesIn(market)).Message);
        Assert.Contains("vol_decay", Assert.Throws<FaultException>(() => market.SmileOf(new("gas", December), End(June))).Message);
    }

    [Fact]
    public void ALegWithItsOwnVolOrWithNoTimeLeftNeedsNone()
    {
        var market = Gas(decay: null, June, December);
        Assert.Null(FaultOf(new(new([new Leg(1, new("gas", December)).WithVol(0.3)], 3, End(June))), market));
        Assert.Null(FaultOf(Call(December, Today), market));
    }

    [Fact]
    public void MarksSetTheLevelOfTheirOwnPairAlone()
    {
        var market = Gas(decay: null, June, November, December)
            .WithCorrelation("gas", "gas", 0.9)
            .WithMarks([new(Calendar(June, December, strike: 0), 0.2)]);

        Assert.Equal(0.2, new Portfolio([new(Calendar(June, December, strike: 0))]).Value(market), 1e-3);
        Assert.Null(FaultOf(new(Calendar(June, December, strike: 0.1)), market));
        Assert.Equal("vol_decay", FaultOf(new(Calendar(June, November, strike: 0)), market)?.Field);
        Assert.Equal("vol_decay", FaultOf(Call(December, End(June)), market)?.Field);
    }

    [Theory, InlineData(0), InlineData(200)]
    public void AContractPastTheLastSmileHasTheVolThatItWouldBeQuotedAt(int daysEarly)
    {
        var book = new Portfolio([Call(December, End(December).AddDays(-daysEarly))]);
        Assert.Equal(book.Value(Gas(Decay, December)), book.Value(Gas(Decay, June)), 1e-12);
    }

    [Fact]
    public void ALaterContractOnItsAssetsSmilesHasDecayedUntilItIsTheFront()
    {
        var market = Gas(Decay).WithSmile("gas", Smile.Flat(3, Years(End(June)), 0.5));
        Assert.Equal(0.5, market.SmileOf(new("gas", June), End(June)).AtmVol, 1e-15);
        Assert.Equal(
            0.5 * Math.Exp(-Decay * (Years(End(November)) - Years(End(June)))),
            market.SmileOf(new("gas", December), End(June)).AtmVol,
            1e-15);
    }

    [Fact]
    public void AnAverageOnThatContractHasDecayedToo()
    {
        var smiles = Surface.FromSmiles([Smile.Flat(3, Years(End(June)) - 0.1, 0.5), Smile.Flat(3, Years(End(June)), 0.5)]);
        var market = Gas(Decay).WithSurface("gas", smiles);
        var average = new Leg(1, new("gas", December)).WithAverage(End(June).AddDays(-1), End(June));
        var call = new Portfolio([Call(December, End(June))]).Value(market);

        Assert.Equal(call, new Portfolio([new(new([average], 3, End(June)))]).Value(market), 0.01 * call);
    }

    [Theory, InlineData(null), InlineData(0.0)]
    public void StoringTellsADecayOfZeroFromNone(double? decay)
    {
        var read = JsonSerializer.Deserialize<Future>(JsonSerializer.Serialize(new Future(June, 3, End(June), decay)))!;
        Assert.Equal((decay is not null, 0), (read.HasVolDecay, read.VolDecay));
    }

    [Theory, InlineData(5, 31, true), InlineData(6, 1, false), InlineData(6, 30, false), InlineData(7, 1, true)]
    public void AnOptionOutlivesItsContractOnlyInTheMonthOfDelivery(int month, int day, bool isRefused) =>
        Assert.Equal(isRefused ? "contract" : null, FaultOf(Call(June, new(2027, month, day)), Gas(Decay, June))?.Field);

    [Fact]
    public void ACalendarIsNotPricedOnOneFuture()
    {
        var unnamed = new Position(new([new(1, "gas"), new(-1, "gas")], strike: 0, End(June)));
        var withoutContracts = new Market(Today).WithSmile("gas", Smile.Flat(3, Years(End(June)), 0.5));

        Assert.Equal("contract", FaultOf(unnamed, Gas(Decay, June))?.Field);
        Assert.Equal("contract", FaultOf(new Position(Calendar(June, December, 0)).WithCorrelation(0.9), withoutContracts)?.Field);
    }

    private static DateOnly End(ContractMonth month) => new(month.Year, month.Month - 1, 20);

    private static double Years(DateOnly day) => (day.DayNumber - Today.DayNumber) / 365.0;

    /// <summary>Every contract's vol reaches the same level as it ends. Some have options, which expire then.</summary>
    private static Market Gas(double? decay, params ContractMonth[] quoted) => quoted.Aggregate(
        new Market(Today).WithCurve("gas", new[] { June, November, December }.Select(month => new Future(month, 3, End(month), decay))),
        (market, month) => market.WithSmile(new("gas", month), SmileTo(Years(End(month)))));

    private static Smile SmileTo(double expiry) =>
        Smile.Flat(3, expiry, FrontVol * Math.Sqrt((1 - Math.Exp(-2 * Decay * expiry)) / (2 * Decay * expiry)));

    private static Position Call(ContractMonth month, DateOnly expiry) => new(new([new(1, new("gas", month))], strike: 3, expiry));

    private static Contract Calendar(ContractMonth near, ContractMonth far, double strike) =>
        new([new(1, new("gas", near)), new(-1, new("gas", far))], strike, End(near));

    private static Fault? FaultOf(Position position, Market market) =>
        new Portfolio([position]).Price(market).Positions[0].Fault;
}
