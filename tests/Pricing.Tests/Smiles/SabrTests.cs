namespace Pricing.Tests;

public class SabrTests
{
    [Theory]
    [InlineData(0, -0.6)]
    [InlineData(0.5, 0.3)]
    [InlineData(1, -0.95)]
    public void TheVolsAreQLNetsAndAFitFindsTheParameters(double beta, double rho)
    {
        var sabr = new Sabr(80, 0.75, 0.3 * Math.Pow(80, 1 - beta), beta, rho, nu: 0.7);
        double[] strikes = [55, 70, 79.999, 80, 80.04, 90, 100];
        var vols = Array.ConvertAll(strikes, sabr.ToSmile().VolAtStrike);
        var fit = Sabr.Fit(new(80, 0.75, strikes.Zip(vols, (strike, vol) => new VolQuote(strike, vol))), beta);

        Assert.Equal(
            strikes.Select(strike => QLNet.Utils.sabrVolatility(strike, 80, 0.75, sabr.Alpha, beta, sabr.Nu, rho)),
            vols,
            (expected, actual) => Math.Abs(expected - actual) < 1e-11);
        Assert.Equal([1, rho, 0.7, 0], [fit.Alpha / sabr.Alpha, fit.Rho, fit.Nu, fit.RmsError.Value], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void TheSmileEndsWhereTheDensityWouldTurnNegative()
    {
        var sabr = new Sabr(0.03, 20, alpha: 0.04, beta: 0.5, rho: -0.2, nu: 0.4);
        var end = sabr.ToSmile().MinLogMoneyness;
        double Butterfly(double k) => Call(k, -1e-3) - 2 * Call(k, 0) + Call(k, 1e-3);
        double Call(double k, double move) =>
            Black.Price(OptionType.Put, 1, Math.Exp(k) * (1 + move), sabr.Formula.Vol(k + Math.Log(1 + move)), 20);

        Assert.True(Butterfly(end + 0.02) > 0 && Butterfly(end - 0.02) < 0, $"the smile ends at {end}");
        Assert.Equal(sabr.ToSmile().Vol(end), sabr.ToSmile().Vol(end - 1));
    }

    [Fact]
    public void AFittedSmileHasTrueSkewSensitivities()
    {
        var x = Smile.FromQuotes(100, 0.5, [70, 85, 100, 115, 130], [0.385, 0.335, 0.3, 0.28, 0.272], SmileFit.Sabr);
        double Price(double tilt) => Method.Lookup.Price(SpreadOption.Spread(0.5, 20), x.Tilted(tilt), Examples.Y, 0.5).Price;
        var greeks = Method.Lookup.Greeks(new(SpreadOption.Spread(0.5, 20), x, Examples.Y, 0.5));

        Assert.Equal((Price(2e-3) - Price(-2e-3)) / 4e-3, greeks.SkewSensitivity(0), 1e-3);
    }
}
