using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Pricing.Smiles;

namespace Pricing.Tests;

public class SmileTests
{
    private static double Truth(double k) => 0.25 - 0.3 * k + 0.4 * k * k;

    [Theory, InlineData(5, 0, 1e-12), InlineData(25, 0, 1e-12), InlineData(500, 0, 1e-7), InlineData(500, 0.003, 0.01)]
    public void LevelAndSkewComeOutForFewQuotesAndForMany(int count, double noise, double tolerance)
    {
        var smile = Noisy(count, noise);
        Assert.Equal(0.25, smile.AtmVol, tolerance / 10);
        Assert.Equal(-0.3, smile.AtmSkew, tolerance);
    }

    [Fact]
    public void DenseQuotesAreSmoothedToWellWithinTheirNoise()
    {
        var (smooth, exact) = (Noisy(200, 0.003), Noisy(200, 0.003, SmileFit.Exact));
        var points = Generate.LinearSpaced(77, -0.38, 0.28);
        Assert.All(points, k => Assert.Equal(Truth(k), smooth.Vol(k), 0.0015));
        Assert.All(points, k => Assert.True(Smoothing.DensityFactor(k, smooth.Curve.Shape(k), 0.5) > 0));
        Assert.Contains(points, k => Smoothing.DensityFactor(k, exact.Curve.Shape(k), 0.5) < 0);
    }

    [Fact]
    public void PricesGiveTheSmileOfTheirVols()
    {
        OptionType[] types = [OptionType.Put, OptionType.Call, OptionType.Call];
        double[] strikes = [80, 95, 130], vols = [0.3, 0.25, 0.22];
        var smile = Smile.FromPrices(
            100, 2, types, strikes, Enumerable.Range(0, 3).Select(i => Black.Price(types[i], 100, strikes[i], vols[i], 2)));
        Assert.All(strikes.Zip(vols), quote => Assert.Equal(quote.Second, smile.VolAtStrike(quote.First), 1e-14));
        Assert.Contains(
            "at strike 95, price is 4",
            Assert.Throws<FaultException>(() => Smile.FromPrices(100, 2, types, strikes, [1, 4, 1])).Message);
    }

    [Fact]
    public void RepeatedStrikesAreAveraged() =>
        Assert.Equal(0.25, Smile.FromQuotes(100, 1, [90, 100, 90], [0.2, 0.3, 0.3]).VolAtStrike(90), 1e-15);

    [Fact]
    public void QuotesAllOnOneSideLeaveTheMoneyToAWing()
    {
        var smile = Smile.FromQuotes(100, 0.1, [150, 160, 170], [0.2, 0.25, 0.3]);
        Assert.InRange(smile.Vol(0), 0.1, 0.2);
        Assert.Equal(smile.Vol(0), smile.AtmVol, 1e-4);
        Assert.Equal(smile.Curve.Shape(0).Slope, smile.AtmSkew, 1e-3);
    }

    [Fact]
    public void AFunctionThatGivesNoVolIsAnError()
    {
        var smile = Smile.FromFunction(100, 1, k => 0.2 - 0.5 * k);
        Assert.Equal([0.2, 0.45], smile.VolAll([0, -0.5]));
        Assert.Contains("at log-moneyness 1 is -0.3", Assert.Throws<FaultException>(() => smile.Vol(1)).Message);
    }

    [Fact]
    public void ASurfaceHasNoForwardOutsideItsExpiries()
    {
        var surface = Surface.FromSmiles([Smile.Flat(100, 1, 0.2), Smile.Flat(104, 2, 0.3)]);
        Assert.Same(surface.Smiles[1], surface.At(2 + 1e-7));
        Assert.Equal((0.2, 0.3), (surface.At(0.5, 99).AtmVol, surface.At(3, 99).AtmVol));
        Assert.Contains("unless a forward is given", Assert.Throws<FaultException>(() => surface.At(3)).Message);
        Assert.Throws<FaultException>(() => Surface.FromSmiles([Smile.Flat(100, 1, 0.2), Smile.Flat(104, 1, 0.3)]));
    }

    private static Smile Noisy(int count, double noise, SmileFit fit = SmileFit.Auto)
    {
        var (points, random) = (Generate.LinearSpaced(count, -0.4, 0.3), new Random(5));
        return Smile.FromQuotes(
            100, 0.5, points.Select(k => 100 * Math.Exp(k)), points.Select(k => Truth(k) + noise * Normal.Sample(random, 0, 1)), fit);
    }
}
