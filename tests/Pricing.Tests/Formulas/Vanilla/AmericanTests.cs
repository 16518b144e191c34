namespace Pricing.Tests;

public sealed class AmericanTests
{
    public static TheoryData<double, double, double, double> Markets => new()
    {
        { 0.05, 0, 0.2, 1 },
        { 0.05, 0.05, 0.35, 2 },
        { 0.02, 0.09, 0.3, 0.5 },
        { 0.12, 0.01, 0.1, 3 },
        { 0.04, 0.01, 1.2, 0.75 },
        { 0.05, 0.02, 0.4, 0.01 },
        { 0.03, -0.02, 0.25, 1 },
        { -0.01, 0.03, 0.25, 1 },
    };

    [Theory]
    [MemberData(nameof(Markets))]
    public void AgreesWithATree(double rate, double yield, double vol, double expiry)
    {
        foreach (var type in new[] { OptionType.Call, OptionType.Put })
        {
            foreach (var strike in new[] { 70, 95, 100, 108, 140 })
            {
                double Steps(int count) => Tree(type, strike, rate, yield, vol, expiry, count);

                Assert.Equal(2 * Steps(2000) - Steps(1000), American.Price(type, 100, strike, rate, yield, vol, expiry), 2e-5 * strike);
            }
        }
    }

    [Fact]
    public void CallOnAnAssetThatYieldsNothingIsEuropean() =>
        Assert.Equal(
            Math.Exp(-0.05) * Black.Price(OptionType.Call, 100 * Math.Exp(0.05), 90, 0.3, 1),
            American.Price(OptionType.Call, 100, 90, 0.05, 0, 0.3, 1),
            1e-12);

    [Fact]
    public void TwoBoundariesAreRefused() =>
        Assert.ThrowsAny<ArgumentException>(() => American.Price(OptionType.Put, 100, 100, -0.01, -0.03, 0.2, 1));

    /// <summary>A binomial tree whose last step is Black's formula, so that its error falls smoothly, as one over the steps.</summary>
    private static double Tree(OptionType type, double strike, double rate, double yield, double vol, double expiry, int steps)
    {
        double step = expiry / steps, sign = type == OptionType.Call ? 1 : -1;
        double up = Math.Exp(vol * Math.Sqrt(step)), growth = Math.Exp((rate - yield) * step), discount = Math.Exp(-rate * step);
        var chance = (growth - 1 / up) / (up - 1 / up);
        var values = new double[steps];
        for (var time = steps - 1; time >= 0; time--)
        {
            var spot = 100 * Math.Pow(up, -time);
            for (var node = 0; node <= time; node++, spot *= up * up)
            {
                var held = time == steps - 1
                    ? Black.Price(type, spot * growth, strike, vol, step)
                    : chance * values[node + 1] + (1 - chance) * values[node];
                values[node] = Math.Max(discount * held, sign * (spot - strike));
            }
        }

        return values[0];
    }
}
