using Pricing.Formulas;

namespace Pricing.Tests;

public class NormalModelTests
{
    private static readonly SpreadOption Crack = SpreadOption.FromWeights(0.75, -4, [1, -2, 0.5], OptionType.Put);
    private static readonly double[] Forwards = [-8, 3, 14];
    private static readonly double[] Vols = [12, 5, 9];
    private static readonly Correlation Correlations = Correlation.FromUpperTriangle(0.6, -0.2, 0.1);

    /// <summary>The expected values are φ(d) − d·N(−d), from its power series in 700-digit arithmetic.</summary>
    [Theory]
    [InlineData(0, 0.3989422804014327)]
    [InlineData(0.0009765625, 0.39845418938192084)]
    [InlineData(0.5, 0.19779655740130603)]
    [InlineData(1, 0.0833154705876863)]
    [InlineData(2, 0.008490702616829637)]
    [InlineData(3.5, 5.848091842142244e-05)]
    [InlineData(6, 1.5635697959709664e-10)]
    [InlineData(12, 1.4605201169845548e-34)]
    [InlineData(24, 5.773357275170162e-129)]
    [InlineData(36, 1.1600539333726329e-285)]
    public void PriceAndImpliedVolKeepTheirDigits(double distance, double expected)
    {
        var (forward, strike) = (-5.0, -5 + 8 * distance);
        Assert.Equal(1, Bachelier.Price(OptionType.Call, forward, strike, 4, 4) / (8 * expected), 5e-15);
        Assert.Equal(1, Bachelier.Price(OptionType.Put, strike, forward, 4, 4) / (8 * expected), 5e-15);
        Assert.Equal(4, Bachelier.ImpliedVol(OptionType.Call, forward, strike, 8 * expected, 4), 4 * 2e-15);
    }

    [Fact]
    public void ImpliedVolInvertsAtEveryDistance() => Assert.All(MathNet.Numerics.Generate.LogSpaced(2000, -18, Math.Log10(36)), distance =>
        Assert.Equal(
            0.3,
            Bachelier.ImpliedVol(OptionType.Call, 0, 0.3 * distance, Bachelier.Price(OptionType.Call, 0, 0.3 * distance, 0.3, 1), 1),
            0.3 * 2e-15));

    [Fact]
    public void WithNoVarianceThePriceIsIntrinsic()
    {
        Assert.Equal(3, Bachelier.Price(OptionType.Put, -5, -2, 0, 1));
        Assert.Equal(0, Bachelier.Price(OptionType.Call, -2, -2, 7, 0));
        Assert.Equal(0, Bachelier.ImpliedVol(OptionType.Put, -5, -2, 3, 1));
        Assert.Equal(-1, Bachelier.Greeks(OptionType.Put, -5, -2, 0, 1).Delta);
    }

    [Fact]
    public void BadInputsAreNamed()
    {
        var vols = Bachelier.ImpliedVolAll(
            [OptionType.Put, OptionType.Call, OptionType.Call, OptionType.Call],
            [-5, -5, double.NaN, -5],
            [-2, -2, -2, -2],
            [2.9, 1, 1, 1],
            [1, 0, 1, 1]);
        Assert.Equal(["price is 2.9", "expiry is 0", "forward is NaN"], vols[..3].Select(vol => vol.Fault.Message.Split(',')[0]));
        Assert.True(Bachelier.TryImpliedVol(OptionType.Call, -5, -2, 1, 1, out var good));
        Assert.Equal(good, vols[3].Value);
        Assert.False(Bachelier.TryImpliedVol(OptionType.Call, -5, -2, -1, 1, out _));
        Assert.StartsWith(
            "vol is -1",
            Assert.Throws<FaultException>(() => Bachelier.Price(OptionType.Call, 1, 1, -1, 1)).Message,
            StringComparison.Ordinal);
        Assert.StartsWith(
            "normalVols[1] is -5",
            Assert.Throws<FaultException>(() => NormalSpread.Price(Crack, Forwards, [12, -5, 9], Correlations)).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Widths.Vector)]
    [InlineData(Widths.Wide)]
    public void EveryLaneWidthGivesTheScalarBits(string width)
    {
        const int Count = 37;
        var indices = Enumerable.Range(0, Count).ToArray();
        var (types, forwards, strikes) =
            (Array.ConvertAll(indices, i =>
                (OptionType)(i % 2)), Array.ConvertAll(indices, i => i - 20.0), Array.ConvertAll(indices, i => i / 3.0 - 7));
        var (vols, expiries) = (Array.ConvertAll(indices, i => 3.0 + i % 5), Array.ConvertAll(indices, i => 0.5 + i % 3));
        var (prices, implied, greeks, statuses) = (new double[Count], new double[Count], new VanillaGreeks[Count], new Status[Count]);
        Widths.Run(width, new BachelierWork(new(types, forwards, strikes, vols, expiries), statuses) { Prices = prices }, Count);
        Widths.Run(width, new BachelierWork(new(types, forwards, strikes, vols, expiries), statuses) { Greeks = greeks }, Count);
        Widths.Run(width, new BachelierWork(new(types, forwards, strikes, prices, expiries), statuses) { Vols = implied }, Count);
        Assert.Equal(indices.Select(i => Bachelier.Price(types[i], forwards[i], strikes[i], vols[i], expiries[i])), prices);
        Assert.Equal(indices.Select(i => Bachelier.ImpliedVol(types[i], forwards[i], strikes[i], prices[i], expiries[i])), implied);
        Assert.Equal(Bachelier.GreeksAll(types, forwards, strikes, vols, expiries).Select(result => result.Value), greeks);
    }

    [Fact]
    public void ASpreadIsOneNormalAsset()
    {
        var variance = 144 + 100 + 20.25 + 2 * (0.6 * 12 * -10 - 0.2 * 12 * 4.5 + 0.1 * -10 * 4.5);
        Assert.Equal(
            Bachelier.Price(OptionType.Put, -7, -4, Math.Sqrt(variance), 0.75),
            NormalSpread.Price(Crack, Forwards, Vols, Correlations),
            1e-13);
        Assert.Equal(
            Bachelier.Price(OptionType.Call, -3, 1, Math.Sqrt(13), 2),
            NormalSpread.Price(SpreadOption.Spread(2, 1), [-1, 2], [3, 4], Correlation.FromPair(0.5)),
            1e-13);
    }

    [Fact]
    public void GreeksAgreeWithDifferences()
    {
        static double Slope(Func<double, double> at) => (at(1e-5) - at(-1e-5)) / 2e-5;
        static double[] Bumped(double[] values, int leg, double change) =>
            [.. values.Select((value, i) => i == leg ? value + change : value)];

        var greeks = NormalSpread.Greeks(Crack, Forwards, Vols, Correlations);
        Assert.Equal(-Slope(h => NormalSpread.Price(Crack.WithExpiry(0.75 + h), Forwards, Vols, Correlations)), greeks.Theta, 1e-8);
        Assert.Equal(
            Slope(h => NormalSpread.Price(Crack, Forwards, Vols, Correlations.With(1, 2, 0.1 + h))),
            greeks.CorrelationSensitivity(1, 2),
            1e-8);
        for (var leg = 0; leg < 3; leg++)
        {
            Assert.Equal(Slope(h => NormalSpread.Price(Crack, Bumped(Forwards, leg, h), Vols, Correlations)), greeks.Delta(leg), 1e-8);
            Assert.Equal(Slope(h => NormalSpread.Price(Crack, Forwards, Bumped(Vols, leg, h), Correlations)), greeks.Vega(leg), 1e-8);
            Assert.Equal(
                Slope(h => NormalSpread.Greeks(Crack, Bumped(Forwards, leg, h), Vols, Correlations).Delta(1)),
                greeks.CrossGamma(1, leg),
                1e-8);
        }
    }

    [Fact]
    public void GreeksAtTheKinkCarryAWarning()
    {
        var greeks = NormalSpread.Greeks(SpreadOption.Spread(1, 2), [5, 3], [4, 4], Correlation.FromPair(1));
        Assert.Equal(WarningKind.NotDifferentiable, Assert.Single(greeks.Warnings).Kind);
        Assert.Equal(0.5, greeks.Delta(0), 1e-15);
    }

    [Fact]
    public void ImpliedCorrelationRecoversTheInput()
    {
        var price = NormalSpread.Price(Crack, Forwards, Vols, Correlations);
        var implied = NormalSpread.ImplyCorrelation(Crack, Forwards, Vols, Correlations.With(0, 1, 0), price, 0, 1);
        Assert.Equal(0.6, implied.Correlation!.Value, 1e-10);
        Assert.Null(NormalSpread.ImplyCorrelation(Crack, Forwards, Vols, Correlations, implied.MaxPrice + 0.01, 0, 1).Correlation);
    }
}
