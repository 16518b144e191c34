using static Pricing.Tests.ListedDesk;

namespace Pricing.Tests;

public class ListedTermsTests
{
    private static readonly Leg Oil = new Leg(1, "oil").WithVol(0.3), ShortOil = new Leg(-1, "oil").WithVol(0.28);

    [Fact]
    public void AStripOfCalendarSpreadsIsItsOptionsOneByOne()
    {
        var market = On(Today).WithCorrelation("oil", "oil", 0.97).WithHolidays([Day(4, 19)], "oil");
        var strip = new Contract([Oil, ShortOil.WithOffset(2)], -2, Schedule.Monthly(Day(5, 1), Day(6, 30), expiryLag: 1))
            .WithPaymentLag(2);

        // May's contract ends on Tuesday 20 April, after a holiday, and June's on Thursday 20 May.
        Assert.Equal(One("K27", "N27", Day(4, 16), Day(4, 21)) + One("M27", "Q27", Day(5, 19), Day(5, 21)), PriceOf(strip, market), 1e-13);

        double One(string near, string far, DateOnly expiry, DateOnly payment)
        {
            Leg[] legs = [new Leg(1, "oil", near).WithVol(0.3), new Leg(-1, "oil", far).WithVol(0.28)];
            return PriceOf(new Contract(legs, -2, expiry).WithPayment(payment), market);
        }
    }

    [Fact]
    public void AnUnpaidMonthIsNotDroppedWithItsContract()
    {
        var strip = Contract.Swap([Oil], 70, Schedule.Monthly(Day(5, 1), Day(6, 30), expiryLag: 1));
        Assert.Null(Valued(strip, On(Day(4, 22))).Fault);
        Assert.Contains("oil 2027-05 must stay on the curve", Valued(strip.WithPaymentLag(5), On(Day(4, 22))).Fault.Message);
    }

    [Theory]
    [InlineData("Q3-27", 7, 3)]
    [InlineData("4q2027", 10, 3)]
    [InlineData("2027-Q1", 1, 3)]
    [InlineData("Cal 27", 1, 12)]
    [InlineData("Q27", 8, null)]
    public void AQuarterOrAYearIsReadInItsUsualSpellings(string text, int first, int? months) =>
        Assert.Equal(new Leg(1, new("oil", new ContractMonth(2027, first))).WithMonths(months ?? 1), new Leg(1, "oil", text));

    [Fact]
    public void AQuarterIsTheBasketOfItsMonthsByTheirDays()
    {
        var market = On(Today).WithCorrelation("oil", "oil", 0.9);
        Leg[] months = [new(31 / 92.0, "oil", "N27"), new(31 / 92.0, "oil", "Q27"), new(30 / 92.0, "oil", "U27")];
        var basket = Valued(new(months.Select(leg => leg.WithVol(0.3)), 78, Day(6, 15)), market).Greeks;
        var quarter = Valued(new([new Leg(1, "oil", "Q3-27").WithVol(0.3)], 78, Day(6, 15)), market);

        Assert.Equal(basket.Price, quarter.Price.Value, 1e-7);
        Assert.Equal(basket.Delta(0) + basket.Delta(1) + basket.Delta(2), quarter.Greeks.Delta(0), 1e-6);
        Assert.Null(quarter.Average);
    }

    [Fact]
    public void BrentsAverageLeavesItsContractADayEarly()
    {
        var swap = Contract.Swap([Oil.WithAverage(Day(4, 1), Day(4, 30))], 75, Schedule.AtLastFixing).AsMargined();
        Assert.Equal(8 / 22.0, PriceOf(swap), 1e-13);
        Assert.Equal(9 / 22.0, PriceOf(swap, On(Today, rollDays: 1)), 1e-13);
    }

    [Theory]
    [InlineData(0, 75)]
    [InlineData(1, 76)]
    public void PastDaysRollAlikeOnFixingsByContract(int rollDays, double expected)
    {
        var market = On(Day(4, 22), rollDays: rollDays);
        foreach (var day in new[] { Day(4, 19), Day(4, 20) })
        {
            market = market.WithFixing("oil", day, 75, new(2027, 5)).WithFixing("oil", day, 77, new(2027, 6));
        }

        var swap = Contract.Swap([Oil.WithAverage(Day(4, 19), Day(4, 20))], 0, Schedule.AtLastFixing).WithPayment(Day(4, 22));
        Assert.Equal(expected, PriceOf(swap, market));
    }

    [Fact]
    public void CommonDaysLeaveOutEitherLegsHoliday()
    {
        var market = On(Today).WithHolidays([Day(4, 6)], "gas");
        var swap = Contract.Swap([Oil, new(-1, "gas")], 0, Schedule.MonthlyAverage(Day(4, 1), Day(4, 30))).AsMargined();
        Assert.Equal(8 / 21.0 - 8 / 22.0, PriceOf(swap.WithCommonDays(), market) - PriceOf(swap, market), 1e-13);
    }

    [Fact]
    public void ANovemberSparkAverageMustSayThatItsGasIsNovembers()
    {
        var november = Schedule.MonthlyAverage(Day(11, 1), Day(11, 30));
        var (power, gas) = (new Leg(1, "power"), new Leg(-2, "gas"));
        var stated = Valued(Contract.Swap([power, gas.WithOffset(0)], 0, november).AsMargined());

        Assert.Contains("leg 2's offset must be given", Valued(Contract.Swap([power, gas], 0, november)).Fault.Message);
        Assert.Equal(61 - 2 * 14, stated.Price.Value, 1e-12);
        Assert.Empty(stated.Warnings);
    }

    [Fact]
    public void ALegOutlivesItsContractOnlyWithinItsMonth()
    {
        var may = Schedule.Daily(Day(5, 3), Day(5, 7));
        Assert.Null(Valued(Contract.Swap([new(1, "oil", "K27")], 0, may)).Fault);
        Assert.Contains("stops trading", Valued(Contract.Swap([new(1, "oil", "J27")], 0, may)).Fault.Message);
        var average = Schedule.MonthlyAverage(Day(5, 1), Day(5, 31));
        Assert.Contains("stops trading", Valued(Contract.Swap([Oil.WithOffset(1)], 0, average)).Fault.Message);
        Assert.Throws<FaultException>(() => new Contract([Oil.WithOffset(1)], 0, Day(5, 3)));
    }

    [Fact]
    public void AMarginedOptionIsNotDiscounted()
    {
        var call = new Contract([new Leg(1, "oil", "M27").WithVol(0.3)], 76, Day(5, 14));
        Assert.Equal(PriceOf(call) / Discount(Day(5, 14)), PriceOf(call.AsMargined()), 1e-13);
    }

    [Fact]
    public void ACalendarSpreadExpiresIsPaidAndIsExplainedOnItsContractsFixings()
    {
        Leg[] legs = [new Leg(1, "oil", "K27").WithVol(0.3), new Leg(-1, "oil", "N27").WithVol(0.28)];
        var call = new Contract(legs, -2, Day(4, 19)).AsMargined();
        var from = On(Day(4, 16)).WithCorrelation("oil", "oil", 0.97);
        var to = On(Day(4, 21)).WithFixing("oil", Day(4, 19), 76);
        Assert.Contains("the fixing of oil 2027-07 on 2027-04-19", Valued(call.WithPaymentLag(2), to).Fault.Message);

        to = to.WithFixing("oil", Day(4, 19), 76.5, new(2027, 7));
        Assert.Equal(1.5, PriceOf(call.WithPaymentLag(2), to));
        Assert.Equal(1.5 - PriceOf(call, from), Explained(call, from, to).Pnl, 1e-14);
    }

    [Fact]
    public void ARunningDailyStripOutlivesItsMonthsFuture()
    {
        // March's gas ends on Thursday 25 February.
        var strip = Contract.Swap([new(1, "gas")], 0, Schedule.Daily(Day(3, 1), Day(3, 5))).AsMargined();
        var ended = On(Day(2, 26)).WithFixing("gas", Day(2, 25), 6.2, new(2027, 3));
        var running = On(Day(3, 2)).WithFixing("gas", Day(2, 25), 6.2, new(2027, 3)).WithFixing("gas", Day(3, 1), 6.5);
        var next = On(Day(3, 3)).WithFixing("gas", Day(3, 2), 6.75);

        Assert.Equal(5 * 0.2, Explained(strip, On(Day(2, 25)), ended).Delta, 1e-13);
        Assert.Equal(4 * 6.5, PriceOf(strip, running));
        Assert.Equal(3 * 0.25, Explained(strip, running, next).Delta, 1e-13);
        Assert.Contains("has left the curve", Assert.Single(Valued(strip, running).Warnings).Message);
        Assert.Contains("has no fixing in the last 7 days", Valued(strip, On(Day(3, 2))).Fault.Message);
    }

    [Fact]
    public void ExplainGivesTheMarksTheirOwnPart()
    {
        var call = new Contract([new(1, "oil", "M27"), new(-1, "oil", "Z27")], -6, Day(5, 14));
        var market = On(Today).WithSmile(new("oil", "M27"), Smile.Flat(76, 0.26, 0.3))
            .WithSmile(new("oil", "Z27"), Smile.Flat(82, 0.76, 0.27));
        var parts = Explained(call, market.WithMarks([new(call, 1)]), market.WithMarks([new(call, 1.25)]));

        Assert.Equal(0.25, parts.Marks, 0.01);
        Assert.Equal(parts.Pnl, parts.Marks, 1e-9);

        var unmarked = market.WithCorrelation("oil", "oil", 0.99);
        Assert.All(
            [Explained(call, unmarked, unmarked.WithMarks([new(call, 1)])), Explained(call, unmarked.WithMarks([new(call, 1)]), unmarked)],
            each => Assert.Equal((each.Pnl, 0, 0), (each.Marks, Math.Round(each.Other, 9), each.Correlation)));
    }
}
