using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Pricing.Methods.Copula;

namespace Pricing.Tests;

public class CopulaTests
{
    private static readonly double[] Strikes = [70, 80, 90, 100, 110, 120, 135];
    private static readonly double[] Skewed = [0.372, 0.343, 0.319, 0.3, 0.287, 0.279, 0.273];
    private static readonly Smile X = Smile.FromQuotes(100, 0.5, Strikes, Skewed);
    private static readonly Smile Y = Smile.FromFunction(95, 0.5, k => 0.25 + 0.04 * Math.Tanh(3 * k));

    public static TheoryData<double[], double[], bool> AwkwardQuotes => new()
    {
        { Strikes, [0.372, 0.343, 0.319, 0.36, 0.287, 0.279, 0.273], true },
        { Strikes, [0.372, 0.343, 0.319, 0.3, 0.287, 0.279, 0.9], true },
        { Strikes, [2.5, 0.343, 0.319, 0.3, 0.287, 0.279, 0.273], true },
        { Strikes, [0.372, 0.343, 0.319, 0, 0.287, 0.279, 0.273], true },
        { Strikes, [0, 0.343, 0.319, 0.3, 0.287, 0.279, 0], true },
        { [120, 135], [0.3, 0.29], false },
        { [99.99, 100.01], [0.30001, 0.3], false },
        { [1, 2], [0.3, 0.29], false },
    };

    /// <summary>A shifted lognormal has a skewed smile, and a Gaussian copula of two is a lognormal spread at another strike.</summary>
    [Theory]
    [InlineData(-1, 0)]
    [InlineData(-0.5, -20)]
    [InlineData(0.6, 0)]
    [InlineData(0.6, 25)]
    [InlineData(0.98, 5)]
    [InlineData(1, 5)]
    public void ShiftedLognormalsGiveTheirExactPrice(double correlation, double strike)
    {
        var price = Method.Copula.Price(SpreadOption.Spread(1, strike), Shifted(100, 60, 0.12), Shifted(95, -20, 0.35), correlation);
        Assert.Equal(LognormalSpread.Price(OptionType.Call, 160, 75, strike + 60 + 20, 0.12, 0.35, correlation, 1), price.Price, 5e-4);
        Assert.Empty(price.Warnings);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void MoreShiftedLegsGiveTheirExactPriceToo(int legs)
    {
        var (weights, shifts, vols) =
            (
                new[] { 2, -0.8, -0.6, 0.3, -0.5, -0.2 }[..legs],
                new[] { 40.0, -10, 25, 0, 60, -30 }[..legs],
                new[] { 0.13, 0.3, 0.15, 0.25, 0.1, 0.4 }[..legs]);
        var correlation = Correlation.FromUpperTriangle(Generate.LinearSpaced(legs * (legs - 1) / 2, 0.6, 0.4));
        var option = SpreadOption.FromWeights(1, 100 * weights.Sum() - 5, weights);
        var exact = LognormalSpread.Price(
            option.WithStrike(option.Strike + weights.Zip(shifts, (weight, shift) => weight * shift).Sum()),
            shifts.Select(shift => 100 + shift),
            vols,
            correlation);
        Assert.Equal(
            exact,
            Method.Copula.Price(new Trade(option, shifts.Zip(vols, (shift, vol) => Shifted(100, shift, vol)), correlation)).Price,
            2e-3);
    }

    [Theory]
    [InlineData(0, 1e-12)]
    [InlineData(1e-6, 5e-4)]
    public void ARisklessSecondLegGivesTheFirstSmilesPrices(double secondVol, double tolerance) =>
        Assert.All(Strikes, strike => Assert.Equal(
        Black.Price(OptionType.Call, 100, strike, X.VolAtStrike(strike), 0.5),
        Method.Copula.Price(SpreadOption.Spread(0.5, strike - 40), X, Smile.Flat(40, 0.5, secondVol), 0.3).Price,
        tolerance));

    [Fact]
    public void ASoundSkewedSmileGetsNoWarning() => Assert.Empty(Method.Copula.Price(SpreadOption.Exchange(0.5), X, Y, 0.5).Warnings);

    [Theory]
    [MemberData(nameof(AwkwardQuotes))]
    public void AwkwardQuotesKeepTheForwardAndSayWhatIsWrong(double[] strikes, double[] vols, bool holdArbitrage)
    {
        var smile = Smile.FromQuotes(100, 0.5, strikes, vols);
        var valuation = Method.Copula.Price(SpreadOption.Spread(0.5, 3), Y, smile, 0.5);
        Assert.InRange(valuation.Price, 1, 20);
        Assert.Contains(
            valuation.Warnings,
            warning => warning.Leg == 1 && warning.Kind == (holdArbitrage ? WarningKind.ArbitrageRepaired : WarningKind.BeyondQuotes));

        var values = new double[2001];
        new Marginal(smile.Curve, 0.5).AddTo(values, 0.01, -10, 0.01);
        Assert.Equal(1, values.Select((value, i) => value * Normal.PDF(0, 1, -10 + 0.01 * i)).Sum(), 1e-6);
    }

    [Theory]
    [InlineData(SmileFit.Auto)]
    [InlineData(SmileFit.Exact)]
    public void NoisyQuotesHardlyMoveThePrice(SmileFit fit)
    {
        var (random, strikes) = (new Random(3), Generate.LinearSpaced(200, 70, 135));
        var noisy = Smile.FromQuotes(
            100, 0.5, strikes, strikes.Select(strike => X.VolAtStrike(strike) + Normal.Sample(random, 0, 0.001)), fit);
        var (clean, rough) =
            (Method.Copula.Greeks(new(SpreadOption.Spread(0.5, 3), X, Y, 0.7)), Method.Copula.Greeks(
                new(SpreadOption.Spread(0.5, 3), noisy, Y, 0.7)));
        Assert.Equal(1, rough.Price / clean.Price, 0.02);
        Assert.Equal(1, rough.Gamma(0) / clean.Gamma(0), 0.1);
    }

    [Fact]
    public void AQuadraticSmileIsRepairedInItsWingsAlone()
    {
        var valuation = Method.Copula.Price(
            SpreadOption.Spread(1, 50), Smile.FromFunction(100, 1, k => 0.3 - 0.1 * k + 0.2 * k * k), Smile.Flat(50, 1, 1e-6), 0);
        Assert.Equal(WarningKind.ArbitrageRepaired, Assert.Single(valuation.Warnings).Kind);
        Assert.Equal(Black.Price(OptionType.Call, 100, 100, 0.3, 1), valuation.Price, 0.02);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(4.5)]
    public void ItRepricesASmileOfAnyTotalVol(double vol)
    {
        var price = Method.Copula.Price(
            SpreadOption.Spread(1, 50),
            Smile.FromFunction(100, 1, k => vol * (1 + 0.02 * Math.Tanh(k))),
            Smile.Flat(50, 1, 1e-12),
            0).Price;
        Assert.Equal(1, price / Black.Price(OptionType.Call, 100, 100, vol, 1), 1e-4);
    }

    [Fact]
    public void TheLatticeIsFineEnough()
    {
        Marginal[] marginals = [new(X.Curve, 0.5), new(Y.Curve, 0.5)];
        Assert.All([-1, 0, 0.9, 0.999], (double correlation) => Assert.Equal(
            GaussianCopula.Call([100, -95], 4, marginals, Correlation.FromPair(correlation), fineness: 0.23),
            GaussianCopula.Call([100, -95], 4, marginals, Correlation.FromPair(correlation)),
            1e-4));
    }

    [Fact]
    public void GreeksOfShiftedLognormalsAreTheExactOnes()
    {
        // The price is homogeneous, so the deltas and gammas together give the derivatives in the strike.
        var greeks = Method.Copula.Greeks(new(SpreadOption.Spread(1, 5), Shifted(100, 60, 0.12), Shifted(95, -20, 0.35), 0.8));
        double Exact(double strike, double correlation) =>
            LognormalSpread.Price(OptionType.Call, 160, 75, 80 + strike, 0.12, 0.35, correlation, 1);
        var (inStrike, bend) =
            ((Exact(5.01, 0.8) - Exact(4.99, 0.8)) / 0.02, (Exact(5.1, 0.8) - 2 * Exact(5, 0.8) + Exact(4.9, 0.8)) / 0.01);
        Assert.Equal((Exact(5, 0.8001) - Exact(5, 0.7999)) / 0.0002, greeks.CorrelationSensitivity(0, 1), 2e-3);
        Assert.Equal(greeks.Price - 5 * inStrike, 100 * greeks.Delta(0) + 95 * greeks.Delta(1), 2e-3);
        Assert.Equal(25 * bend, 100 * 100 * greeks.Gamma(0) + 2 * 100 * 95 * greeks.CrossGamma(0, 1) + 95 * 95 * greeks.Gamma(1), 0.02);
    }

    [Fact]
    public void ImpliedCorrelationRecoversTheInput()
    {
        var option = SpreadOption.Spread(0.5, 8, OptionType.Put);
        Assert.Equal(
            0.93, Method.Copula.ImplyCorrelation(option, X, Y, Method.Copula.Price(option, X, Y, 0.93).Price).Correlation!.Value, 1e-9);
    }

    [Fact]
    public void ItsLimitsAreStated()
    {
        var seven = new Trade(
            SpreadOption.FromWeights(0.5, 700, Enumerable.Repeat(1.0, 7)),
            Enumerable.Repeat(X, 7),
            Correlation.FromUpperTriangle(new double[21]));
        Assert.Contains("at most 6", Assert.Throws<FaultException>(() => Method.Copula.Price(seven)).Message, StringComparison.Ordinal);
        Assert.Contains(
            "total vol",
            Assert.Throws<FaultException>(() => Method.Copula.Price(SpreadOption.Exchange(1), X, Smile.Flat(90, 1, 6), 0)).Message,
            StringComparison.Ordinal);
    }

    /// <summary>The one-year smile of an asset that is lognormal once the shift is added, quoted out to five deviations.</summary>
    private static Smile Shifted(double forward, double shift, double vol)
    {
        var strikes = Generate.LinearSpacedMap(61, -5, 5, z => (forward + shift) * Math.Exp(vol * z) - shift)
            .Where(strike => strike > 1)
            .ToArray();
        var types = Array.ConvertAll(strikes, strike => strike < forward ? OptionType.Put : OptionType.Call);
        return Smile.FromPrices(
            forward,
            1,
            types,
            strikes,
            strikes.Zip(types, (strike, type) => Black.Price(type, forward + shift, strike + shift, vol, 1)),
            SmileFit.Exact);
    }
}
