using Pricing.Methods.SharedVol;
using Pricing.Smiles;

namespace Pricing.Tests;

public class SharedVolTests
{
    [Theory]
    [InlineData(0.04, 2.0, 0.06, 0.4, -0.7, -0.3, 0.6, 0.1, 10)]
    [InlineData(0.09, 0.8, 0.09, 0.45, -0.6, 0.5, -0.5, 0.5, 10)]
    [InlineData(0.06, 0.8, 0.08, 1.0, -0.74, 0.7, -0.14, 3, 3)]
    [InlineData(0.30, 3.0, 0.20, 0.9, 0.4, -0.1, 0.3, 2, 10)]
    public void OnHestonItHasFarLessErrorThanTheBoundedWeight(
        double v0,
        double kappa,
        double theta,
        double nu,
        double volCorrelationX,
        double volCorrelationY,
        double correlation,
        double expiry,
        double factor)
    {
        var model = new Model(
            VarianceProcess.Heston(v0, kappa, theta, nu), new(1.2, volCorrelationX), new(0.9, volCorrelationY), correlation);
        var (x, y, option) = (model.SmileOf(0, 100, expiry), model.SmileOf(1, 100, expiry), SpreadOption.Exchange(expiry));
        Assert.InRange(Error(Method.SharedVol), 0, Error(Method.Bounded) / factor);

        double Error(Method method) => Enumerable.Range(-2, 5).Select(i => 100 + 8.0 * i)
            .Average(forward =>
                Math.Abs(method.Price(option, x, y.WithForward(forward), correlation).Price - model.ExactPrice(option, [100, forward])));
    }

    [Fact]
    public void TheFitRecoversTheLegsCorrelationsWithTheVol()
    {
        var model = new Model(VarianceProcess.Heston(0.1, 1, 0.1, 0.5), new(1, -0.7), new(1.3, 0.2), 0.1);
        var (x, y) = (model.SmileOf(0, 100, 0.25), model.SmileOf(1, 80, 0.25));
        var fit = SharedVolFit.FromPair(x, y, 0.1);
        Assert.Equal([-0.7, 0.2], fit.VolCorrelations, (expected, actual) => Math.Abs(expected - actual) < 0.07);
        Assert.Equal([Math.Sqrt(0.1), 1.3 * Math.Sqrt(0.1)], fit.LegVols, (expected, actual) => Math.Abs(expected - actual) < 1e-3);
        Assert.All(fit.Residuals, residual => Assert.InRange(residual.VolError, -3e-4, 3e-4));
        Assert.Equal(Method.SharedVol.Price(SpreadOption.Spread(0.25, 15), x, y, 0.1), fit.Price(SpreadOption.Spread(0.25, 15)));
        Assert.Throws<FaultException>(() => fit.Price(SpreadOption.Exchange(1)));
    }

    [Fact]
    public void SmilesThatOneVolCannotProduceCarryAWarning()
    {
        var (falling, rising) = (Markets.Skewed(100, 0.3, -0.3), Markets.Skewed(100, 0.3, 0.3));
        Assert.Empty(Method.SharedVol.Price(SpreadOption.Exchange(0.5), falling, rising, -0.3).Warnings);
        Assert.Equal(WarningKind.PoorFit, Method.SharedVol.Price(SpreadOption.Exchange(0.5), falling, rising, 0.98).Warnings[0].Kind);
    }

    [Fact]
    public void TwinsAtFullCorrelationLeaveTheIntrinsicValue()
    {
        var smile = Markets.Skewed(100, 0.3, -0.2);
        Assert.Equal(4, Method.SharedVol.Price(SpreadOption.Exchange(0.5), smile, smile.WithForward(96), 1).Price, 1e-6);
    }

    [Fact]
    public void ABookFitsOnceForAllItsOptionsOnTheSameSmiles()
    {
        var (x, pricer) = (Markets.Skewed(100, 0.3, -0.2), new SharedVolPricer());
        var trades = Enumerable.Range(0, 20)
            .Select(i => new Trade(SpreadOption.Spread(0.5, i), x.WithForward(100 + i), Markets.Skewed(90, 0.25, -0.1), 0.5));
        Assert.Single(trades.Select(pricer.Fit).Distinct());
    }

    [Fact]
    public void AFitThatIsCutShortSaysSo()
    {
        SmileCurve[] curves = [Markets.Skewed(100, 0.3, -0.3).Curve, Markets.Skewed(100, 0.3, 0.1).Curve];
        Assert.Contains(
            new FittedMixture(curves, 0.5, Correlation.FromPair(0.2), mostSteps: 2).Warnings,
            warning => warning.Kind == WarningKind.NotConverged);
        Assert.True(new FittedMixture(curves, 0.5, Correlation.FromPair(0.2)).HasConverged);
    }

    [Theory]
    [InlineData(-0.3, 0.1)]
    [InlineData(-0.1, -0.1)]
    [InlineData(-1e-6, 1e-6)]
    public void ABumpsFitSettlesWhereAFreshOneDoes(double skewX, double skewY)
    {
        var (x, y, correlation) = (Markets.Skewed(100, 0.3, skewX), Markets.Skewed(100, 0.25, skewY), Correlation.FromPair(0.6));
        var unbumped = new FittedMixture([x.Curve, y.Curve], 0.5, correlation);
        foreach (var bumped in (Smile[])[x.Bumps.Vol.Up, x.Bumps.Skew.Up, x.Bumps.Skew.Down])
        {
            var fresh = new FittedMixture([bumped.Curve, y.Curve], 0.5, correlation);
            var guided = new FittedMixture([bumped.Curve, y.Curve], 0.5, correlation, unbumped);
            Assert.Equal(Mixture.PairPrice(fresh, 100, -95, 3), Mixture.PairPrice(guided, 100, -95, 3), 1e-7);
        }
    }

    [Fact]
    public void GreeksScaleWithTheRootOfAVeryShortExpiry()
    {
        var (shorter, longer) = (Scaled(1e-11), Scaled(1e-10));
        Assert.Equal(longer.Vega, shorter.Vega, 1e-4 * longer.Vega);
        Assert.Equal(longer.Correlation, shorter.Correlation, 1e-4 * -longer.Correlation);

        static (double Vega, double Correlation) Scaled(double expiry)
        {
            double[] distances = [-3, -2, -1, 0, 1, 2, 3];
            Smile Quoted(double vol, double skew) => Smile.FromQuotes(
                100,
                expiry,
                distances.Select(z => 100 * Math.Exp(z * vol * Math.Sqrt(expiry))),
                distances.Select(z => vol * (1 + skew * z + 0.01 * z * z)));
            var greeks = Method.SharedVol.Greeks(new Trade(SpreadOption.Exchange(expiry), Quoted(0.4, -0.06), Quoted(0.3, 0.02), 0.5));
            return (greeks.Vega(0) / Math.Sqrt(expiry), greeks.CorrelationSensitivity(0, 1) / Math.Sqrt(expiry));
        }
    }

    [Theory]
    [InlineData(0.6, 0.3)]
    [InlineData(1.0, 0.3)]
    [InlineData(1.1, 0.02)]
    [InlineData(2.5, 4.0)]
    public void AMixturesVanillaAndItsSlopesAreBlacks(double strike, double totalVol)
    {
        double[] forwards = new double[VolLaw.Count], totalVols = new double[VolLaw.Count], slopes = new double[FitPoints.SlopesPerPoint];
        new VolLaw(volOfVol: 0.8, bend: 0.3, scatter: 1).Leg(totalVol, volCorrelation: -0.6, forwards, totalVols);
        var price = new MixedVanillas<VectorLanes>(forwards, totalVols, new double[VolLaw.Count]).Price(strike, Math.Log(strike), slopes);

        var type = strike > 1 ? OptionType.Call : OptionType.Put;
        var expected = 0.0;
        for (var k = 0; k < VolLaw.Count; k++)
        {
            var black = Black.Greeks(type, forwards[k], strike, totalVols[k], expiry: 1);
            expected += VolLaw.Weights[k] * Black.Price(type, forwards[k], strike, totalVols[k], expiry: 1);
            Assert.Equal(forwards[k] * black.Delta * VolLaw.Weights[k], slopes[k], 1e-11);
            Assert.Equal(black.Vega * VolLaw.Weights[k], slopes[VolLaw.Count + k], 1e-11);
        }

        Assert.Equal(expected, price, 1e-9 * expected);
    }
}
