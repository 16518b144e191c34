using Pricing.Methods.SharedVol;

namespace Pricing.Tests;

public class PortfolioTests
{
    private static readonly DateOnly Today = new(2027, 1, 11);
    private static readonly ContractMonth March = new(2027, 3), April = new(2027, 4), May = new(2027, 5);

    private static readonly Market Gas = On(Today);

    [Fact]
    public void ALargeBookKeepsEachValueWithItsPosition()
    {
        var strikes = Enumerable.Range(0, 9000).Select(i => 50 + 0.01 * i).ToList();
        var leg = new Leg(1).WithForward(100).WithVol(0.2);
        var book = new Portfolio(strikes.Select(strike => new Position(new([leg], strike, 1.0))));

        var values = book.Price(new Market()).Positions;

        Assert.Equal(
            strikes.Select(strike => (double?)Black.Price(OptionType.Call, 100, strike, 0.2, 1)), values.Select(each => each.Price));
    }

    [Fact]
    public void ShiftingOnlyTheForwardsRefitsNothing()
    {
        var contract = new Contract([new(1, "gas", "H27"), new(-1, "gas", "J27")], strike: 0.1, Today.AddDays(20));
        var calendar = new Position(contract).WithCorrelation(0.9);
        var pricer = new SharedVolPricer();
        FittedMixture FitAfter(Scenario scenario) => pricer.Fit(calendar.TradesIn(Gas.Shifted(scenario)).Single());

        var fit = FitAfter(Scenario.None);
        Assert.Same(fit, FitAfter(Scenario.Forwards(0.1)));
        Assert.NotSame(fit, FitAfter(Scenario.Vols(0.01)));
    }

    [Theory]
    [InlineData("M25")]
    [InlineData("m2025")]
    [InlineData("Jun25")]
    [InlineData("JUN-25")]
    [InlineData("June 2025")]
    [InlineData("2025-06")]
    [InlineData("202506")]
    [InlineData("6/2025")]
    [InlineData("25-Jun")]
    public void AContractHasManySpellings(string text) => Assert.Equal("2025-06", ContractMonth.Parse(text).ToString());

    [Theory]
    [InlineData("M5")]
    [InlineData("A25")]
    [InlineData("Ju25")]
    [InlineData("2025-13")]
    [InlineData("06-25")]
    [InlineData("")]
    public void TextThatIsNoOneMonthIsRefused(string text) => Assert.False(ContractMonth.TryParse(text, out _));

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(0.3)]
    public void VarianceGrowsTowardAContractsExpiry(double expiry)
    {
        var variance = 0.5 * 0.5 * 0.2 * (Math.Exp(1.6 * expiry) - 1) / (Math.Exp(1.6 * 0.2) - 1);
        Assert.Equal(Math.Sqrt(variance / expiry), Gas.SmileOf(new("gas", April), expiry).AtmVol, 1e-14);
    }

    [Fact]
    public void AContractWithoutOptionsBorrowsASmileAndKeepsItsForward()
    {
        List<Warning> warnings = [];
        var smile = Gas.SmileOf(new("GAS", May), 0.2 + 30 / 365.0, warnings.Add);
        Assert.Equal(3.2, smile.Forward);
        Assert.Equal(0.48485, smile.AtmVol, 1e-5);
        Assert.Equal(WarningKind.BorrowedSmile, Assert.Single(warnings).Kind);
    }

    [Fact]
    public void ThePositionsOwnCorrelationWinsAndThenTheMostParticular()
    {
        var market = Gas.WithCorrelation(new("gas", March), new("gas", April), 0.7, expiry: 0.1)
            .WithCorrelation(new("gas", April), new("gas", March), 0.8, 0.3);
        Assert.Equal(0.725, Of(new(Calendar(March, April, 0.15))), 1e-15);
        Assert.Equal(0.7, Of(new(Calendar(April, March, 0.05))));
        Assert.Equal(0.95, Of(new(Calendar(March, May, 0.1))));
        Assert.Equal(1, Of(new(new([new(2, new("gas", March)), new(-1, new("gas", March))], 3, 0.1))));
        Assert.Equal(0.2, Of(new Position(Calendar(March, April, 0.1)).WithCorrelation(0.2)));

        double Of(Position position) => position.TradesIn(market).Single().Correlation[0, 1];
    }

    [Fact]
    public void AShiftOfCorrelationsStopsWhereTheMatrixWouldBeInvalid()
    {
        var position = new Position(new([new(1, new("gas", March)), new(-1, new("gas", April)), new(1, new("gas", May))], 3, 0.1));
        var correlation = position.TradesIn(Gas.Shifted(Scenario.Correlations(-2))).Single().Correlation;
        Assert.Equal(-0.5, correlation[0, 2], 1e-9);
        Assert.Equal(1, position.TradesIn(Gas.Shifted(Scenario.Correlations(0.3))).Single().Correlation[1, 2]);
    }

    [Fact]
    public void AFaultKeepsItsPartsAndSpoilsNoOtherPosition()
    {
        var book = new Portfolio([new(Calendar(March, April, 0.1)), new(Calendar(March, new(2029, 1), 0.1), id: "far")]);
        var value = book.Price(Gas);
        var fault = value.Positions[1].Fault;
        Assert.Equal((FaultKind.NotInMarket, "contract", "2029-01", 1), (fault.Kind, fault.Field, fault.Value, fault.Leg));
        Assert.Equal((1, value.Positions[0].Value), (value.Errors, value.Value));
        Assert.StartsWith(
            "in position far, leg 2's contract is 2029-01", Assert.Throws<FaultException>(() => book.Value(Gas)).Fault.Message);
    }

    [Fact]
    public void AnExceptionThatIsNoFaultIsNotTakenForBadInput() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Result.Of(() => "text".Substring(9)));

    [Fact]
    public void AnOptionThatHasExpiredIsWorthItsDiscountedPayoffInAnyScenario()
    {
        var call = new Contract([new(1, "gas")], strike: 3, Today.AddDays(-3)).WithPayment(Today.AddDays(73));
        var book = new Portfolio([new Position(call).WithRate(0.05)]);
        Assert.Equal(
            0.4 * Math.Exp(-0.01), book.Value(Gas.WithFixing("gas", Today.AddDays(-3), 3.4).Shifted(Scenario.Forwards(0.5))), 1e-14);
        Assert.Contains("the fixing of gas on 2027-01-08 must be given", Assert.Throws<FaultException>(() => book.Value(Gas)).Message);
    }

    [Fact]
    public void ExplainCountsWhatAStripPaidInBetween()
    {
        var (first, last) = (new DateOnly(2027, 3, 1), new DateOnly(2027, 3, 4));
        var strip = new Portfolio([new(new([new Leg(1, "gas").WithVol(0.5)], strike: 2.5, Schedule.Daily(first, last)), 10)]);
        var curve = new Future[] { new(March, 3, new(2027, 2, 26)) };
        var from = new Market(first).WithCurve("gas", curve);
        var to = new Market(first.AddDays(2)).WithCurve("gas", curve);

        // The first day has no fixing, but the earlier market has its price.
        var parts = Explain(to.WithFixing("gas", first.AddDays(1), 3.3)).Total;
        Assert.Equal(10 * (0.5 + 0.8) + strip.Value(to) - strip.Value(from), parts.Pnl, 1e-12);
        Assert.Equal(parts.Pnl, parts.Theta, 1e-12);
        Assert.Contains("2027-03-02", Explain(to).Positions[0].Fault.Message);
        Assert.Throws<FaultException>(() => strip.Explain(to, from));

        Explanation Explain(Market later) => strip.Explain(from, later);
    }

    [Fact]
    public void ExplainAgesAnExpiryInYearsBetweenMarketsOfFixedTenors()
    {
        var book = new Portfolio([new(new([new(1, "index")], strike: 100, Schedule.Once(0.25)))]);
        var parts = book.Explain(On(Today), On(Today.AddDays(1))).Positions[0].Value;
        Assert.Equal(Call(0.25 - 1 / 365.0) - Call(0.25), parts.Theta, 1e-12);
        Assert.Equal(parts.Theta, parts.Pnl, 1e-12);

        static Market On(DateOnly day) => new Market(day).WithSmile("index", Smile.Flat(100, 0.25, 0.3));

        static double Call(double expiry) => Black.Price(OptionType.Call, 100, 100, 0.3, expiry);
    }

    [Fact]
    public void ALongRunReportsItsProgressAndCanBeCancelled()
    {
        var book = new Portfolio(Enumerable.Range(1, 600).Select(i => new Position(Calendar(March, April, 1e-4 * i))));
        var reports = new Reports();
        book.Price(Gas)
            .Stress([Scenario.None, Scenario.Vols(0.1)], new(progress: reports));
        double[] shares = [.. reports.Order().Select(share => Math.Round(share, 9)).Distinct()];
        Assert.InRange(shares.Length, 100, 1100);
        Assert.InRange(shares[shares.Length / 2], 0.45, 0.55);
        Assert.Equal(1, shares[^1]);
        Assert.Throws<OperationCanceledException>(() => book.Risk(Gas, run: new(cancellation: new(canceled: true))));
    }

    private static Market On(DateOnly day) => new Market(day)
        .WithCurve(
            "gas", [new(March, 3, new(2027, 2, 26), 0.8), new(April, 3.1, new(2027, 3, 31), 0.8), new(May, 3.2, new(2027, 4, 30), 0.8)])
        .WithSmile(new("gas", March), Smile.Flat(3, 0.12, 0.55))
        .WithSmile(new("gas", April), Smile.Flat(3, 0.2, 0.5))
        .WithCorrelation("gas", "gas", 0.95);

    private static Contract Calendar(ContractMonth near, ContractMonth far, double expiry) =>
        new([new(1, new("gas", near)), new(-1, new("gas", far))], strike: 0, expiry);

    private sealed class Reports : System.Collections.Concurrent.ConcurrentBag<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
