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
    public void TheFormulaEndsBeforeItsDensityTurnsNegative()
    {
        var sabr = new Sabr(0.03, 20, alpha: 0.04, beta: 0.5, rho: -0.2, nu: 0.4);
        var smile = sabr.ToSmile();
        var points = MathNet.Numerics.Generate.LinearSpaced(400, -4, 4);
        static double Butterfly(Func<double, double> vol, double k) => Put(vol, k, -1e-3) - 2 * Put(vol, k, 0) + Put(vol, k, 1e-3);
        static double Put(Func<double, double> vol, double k, double move) =>
            Black.Price(OptionType.Put, 1, Math.Exp(k) * (1 + move), vol(k + Math.Log(1 + move)), 20);

        Assert.Contains(points, k => Butterfly(sabr.Formula.Vol, k) < 0);
        Assert.All(points.Append(smile.MinLogMoneyness), k => Assert.True(Butterfly(smile.Vol, k) > 0, $"at {k}"));
        Assert.InRange(smile.MinLogMoneyness, -1, -0.01);
    }

    [Fact]
    public void AFittedSmileHasTrueSkewSensitivities()
    {
        var x = Smile.FromQuotes(100, 0.5, [70, 85, 100, 115, 130], [0.385, 0.335, 0.3, 0.28, 0.272], SmileFit.Sabr);
        double Price(double tilt) => Method.Lookup.Price(SpreadOption.Spread(0.5, 20), x.Tilted(tilt), Examples.Y, 0.5).Price;
        var greeks = Method.Lookup.Greeks(new(SpreadOption.Spread(0.5, 20), x, Examples.Y, 0.5));

        Assert.Equal((Price(2e-3) - Price(-2e-3)) / 4e-3, greeks.SkewSensitivity(0), 1e-3);
    }

    [Fact]
    public async Task AFitWhoseMisfitOverflowsStillEnds()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var quotes = new SmileQuotes(100, expiry: 1e300, [new(80, 0.34), new(90, 0.4), new(100, 0.3), new(120, 0.28)]);
        var fit = Task.Run(() => Result.Of(() => quotes.ToSmile(SmileFit.Sabr)), cancellation);

        var smile = await fit.WaitAsync(TimeSpan.FromMinutes(1), cancellation);
        Assert.True(!smile.IsOk || double.IsFinite(smile.Value.AtmVol));
    }
}
