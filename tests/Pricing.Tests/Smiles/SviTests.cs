namespace Pricing.Tests;

public class SviTests
{
    [Theory]
    [InlineData(0.02, 0.1, -0.6, 0.05, 0.2, 1)]
    [InlineData(0.0004, 0.012, -0.4, 0.01, 0.03, 0.02)]
    [InlineData(0.3, 0.4, 0.3, -0.2, 0.8, 5)]
    public void RecoversItsOwnParameters(double a, double b, double rho, double m, double sigma, double expiry)
    {
        var svi = Svi.Fit(Sampled(a, b, rho, m, sigma, expiry, 3 * sigma));

        Assert.InRange(svi.RmsError, 0, 1e-6);
        Assert.All([svi.A / a, svi.B / b, svi.Rho / rho, svi.M / m, svi.Sigma / sigma], ratio => Assert.Equal(1, ratio, 1e-3));
    }

    [Fact]
    public void MendsVogtsArbitrage()
    {
        // Axel Vogt's well-known SVI parameters, whose density is negative in the right wing.
        var quotes = Sampled(-0.0410, 0.1331, 0.3060, 0.3586, 0.4153, 1, 1.5);
        var svi = Svi.Fit(quotes);

        Assert.Contains(Arbitrage.Find([quotes]), found => found.Kind == ArbitrageKind.Butterfly);
        Assert.Empty(Arbitrage.Find([Grid(1, 3, 300, svi.Vol)]));
        Assert.InRange(svi.RmsError, 1e-4, 0.02);
    }

    [Fact]
    public void FlatQuotesStayFlatInTheWings()
    {
        var svi = Svi.Fit(Grid(2, 0.3, 2, _ => 0.25));
        Assert.All([-9.0, 0, 9], k => Assert.Equal(0.25, svi.Vol(k), 1e-15));
    }

    [Fact]
    public void SmileFollowsTheFitBeyondItsQuotes()
    {
        var quotes = Sampled(0.02, 0.1, -0.6, 0.05, 0.2, 1, 0.4);
        var smile = quotes.ToSmile(SmileFit.Svi);

        Assert.Equal(Svi.Fit(quotes).Vol(-2), smile.Vol(-2), 1e-6);
        Assert.True(smile.Vol(-2) > smile.Vol(-0.4) + 0.1);
    }

    internal static SmileQuotes Grid(double expiry, double reach, int eachSide, Func<double, double> vol) =>
        new(100, expiry, Enumerable.Range(-eachSide, 2 * eachSide + 1)
            .Select(i => reach * i / eachSide)
            .Select(k => new VolQuote(100 * Math.Exp(k), vol(k))));

    private static SmileQuotes Sampled(double a, double b, double rho, double m, double sigma, double expiry, double reach) =>
        Grid(expiry, reach, 15, k => Math.Sqrt((a + b * (rho * (k - m) + double.Hypot(k - m, sigma))) / expiry));
}
