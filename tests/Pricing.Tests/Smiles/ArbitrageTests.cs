namespace Pricing.Tests;

public class ArbitrageTests
{
    [Fact]
    public void SoundSurfaceHasNone() =>
        Assert.Empty(Arbitrage.Find([SviTests.Grid(1, 1, 50, k => 0.2 - 0.05 * Math.Tanh(k)), SviTests.Grid(0.5, 2, 50, _ => 0.2)]));

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.5, false)]
    public void DearBodyIsAButterfly(double halfSpread, bool exceedsSpread)
    {
        var found = Assert.Single(
            Arbitrage.Find([new(100, 1, [new(98, 0.2, halfSpread), new(100, 0.21, halfSpread), new(102, 0.2, halfSpread)])]));
        static double Call(double strike, double vol) => Black.Price(OptionType.Call, 100, strike, vol, 1);

        Assert.Equal((ArbitrageKind.Butterfly, 100, exceedsSpread), (found.Kind, found.Strike, found.ExceedsSpread));
        Assert.Equal(Call(100, 0.21) - (Call(98, 0.2) + Call(102, 0.2)) / 2, found.Gain, 1e-12);
    }

    [Theory]
    [InlineData(0.2, 0.3, 121)]
    [InlineData(0.3, 0.2, 120)]
    public void JumpInVolIsAVerticalSpread(double lowVol, double highVol, double dearStrike)
    {
        var found = Assert.Single(Arbitrage.Find([new(100, 1, [new(120, lowVol), new(121, highVol)])]));
        Assert.Equal((ArbitrageKind.VerticalSpread, dearStrike), (found.Kind, found.Strike));
    }

    [Fact]
    public void CalendarComparesAtTheSameMoneyness()
    {
        SmileQuotes later = new(200, 1, [new(160, 0.3), new(200, 0.2), new(260, 0.2)]);
        SmileQuotes earlier = new(100, 0.5, [new(80, 0.3), new(100, 0.3), new(150, 0.3)]);
        var found = Assert.Single(Arbitrage.Find([later, earlier]));

        Assert.Equal((ArbitrageKind.Calendar, 0.5, 100), (found.Kind, found.Expiry, found.Strike));
    }
}
