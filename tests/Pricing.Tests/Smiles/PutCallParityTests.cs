namespace Pricing.Tests;

public class PutCallParityTests
{
    [Theory]
    [InlineData(100)]
    [InlineData(3)]
    public void StalePricesDoNotMoveTheFit(int staleEvery)
    {
        var parity = PutCallParity.Fit(Enumerable.Range(1, 60).Select(i => Pair(70 + i, i % staleEvery == 0 ? i / 4.0 : 0)));

        Assert.Equal(103, parity.Forward, 1e-9);
        Assert.Equal(0.96, parity.DiscountFactor, 1e-10);
        Assert.InRange(parity.RmsError, 0, 1e-9);
    }

    [Fact]
    public void NoiseAveragesOut()
    {
        var random = new Random(1);
        var parity = PutCallParity.Fit(Enumerable.Range(0, 160).Select(i => Pair(85 + i / 4.0, 0.1 * (random.NextDouble() - 0.5))));

        Assert.Equal(103, parity.Forward, 0.01);
        Assert.Equal(0.96, parity.DiscountFactor, 1e-3);
        Assert.InRange(parity.RmsError, 0.02, 0.04);
    }

    [Fact]
    public void OnePairIsEnoughOnlyWithTheDiscountFactor()
    {
        Assert.Equal(103, PutCallParity.Fit([Pair(95, 0)], 0.96).Forward, 1e-12);
        Assert.Contains("at least 3", Assert.Throws<FaultException>(() => PutCallParity.Fit([Pair(95, 0)])).Message);
    }

    [Fact]
    public void SwappedCallsAndPutsAreRefused() =>
        Assert.Throws<FaultException>(
            () =>
                PutCallParity.Fit(
                    Enumerable.Range(90, 20).Select(i => Pair(i, 0)).Select(pair => new ParityPair(pair.Strike, pair.Put, pair.Call))));

    private static ParityPair Pair(double strike, double callError) =>
        new(
            strike,
            0.96 * Black.Price(OptionType.Call, 103, strike, 0.3, 1) + callError,
            0.96 * Black.Price(OptionType.Put, 103, strike, 0.3, 1),
            0.2);
}
