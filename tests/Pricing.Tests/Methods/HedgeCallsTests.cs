using Pricing.Methods;

namespace Pricing.Tests;

/// <summary>The vanillas that bound a spread's price.</summary>
public class HedgeCallsTests
{
    [Theory]
    [InlineData(200.0, OptionType.Call)]
    [InlineData(-200.0, OptionType.Put)]
    public void AHedgeIsItsSmilesOwnOption(double amount, OptionType type)
    {
        var smile = Markets.Skewed(100, 0.3, -0.2);
        double[] strikes = [.. Enumerable.Range(0, 19).Select(step => 82.0 + 2 * step)];

        var calls = Values(smile, amount, [.. strikes.Select(strike => strike * amount / 100)]);

        Assert.All(strikes, (strike, i) => Assert.Equal(2 * Own(strike), calls[i], 1e-12));

        double Own(double strike) => Black.Price(type, 100, strike, smile.VolAtStrike(strike), 0.5);
    }

    [Fact]
    public void AHedgeBeyondTheQuotesOrOfTheWrongSignHasNoValue()
    {
        var calls = Values(Markets.Skewed(100, 0.3, -0.2), 100, [100, 1, 1e4, 0, -100, double.PositiveInfinity, 1e-320, 101]);
        Assert.Equal([true, false, false, false, false, false, false, true], calls.Select(double.IsFinite));
    }

    [Fact]
    public void AFunctionThatFailsSpoilsOnlyItsOwnHedges()
    {
        var smile = Smile.FromFunction(100, 0.5, point => point > 0.4 ? throw new InvalidOperationException() : 0.3);
        var calls = Values(smile, 100, [80, 90, 160, 100, 110, 0, 120, 170]);
        Assert.Equal([true, true, false, true, true, false, true, false], calls.Select(double.IsFinite));
    }

    private static double[] Values(Smile smile, double amount, double[] strikes)
    {
        var calls = new double[strikes.Length];
        VanillaBounds.HedgeCalls(smile, amount, strikes, calls);
        return calls;
    }
}
