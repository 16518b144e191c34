namespace Pricing.Tests;

public class ManyLegsTests
{
    private const double Forward = 100;

    /// <summary>Legs that share one factor are independent given it, so their sum's price is a quadrature of a convolution.</summary>
    [Theory]
    [InlineData(5, 1e-6)]
    [InlineData(6, 1e-6)]
    [InlineData(8, 1e-5)]
    [InlineData(11, 1e-5)]
    [InlineData(16, 1e-5)]
    public void ABasketAgreesWithAConvolutionOfItsLegs(int legs, double bound)
    {
        var basket = OneFactor(legs, rho: 0.6);
        Assert.Equal(ByConvolution(basket, rho: 0.6), basket.Call(), bound * Forward);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(16)]
    public void DeltasAreTheSlopesOfThePrice(int legs)
    {
        const double Step = 0.1;
        var basket = OneFactor(legs, rho: 0.6);
        var deltas = basket.Derivatives().Gradient;
        foreach (var leg in new[] { 0, legs - 1 })
        {
            Assert.Equal((basket.Bumped(leg, Step).Call() - basket.Bumped(leg, -Step).Call()) / (2 * Step), deltas[leg], 5e-4);
        }
    }

    [Fact]
    public void SeventeenLegsAreRefusedWithTheLimit()
    {
        var ones = Enumerable.Repeat(1.0, 17).ToArray();
        var apart = Correlation.FromUpperTriangle(new double[17 * 16 / 2]);
        var refusal = Assert.ThrowsAny<ArgumentException>(
            () => LognormalSpread.Price(SpreadOption.FromWeights(1, 17, ones), ones, ones, apart));
        Assert.Contains("16", refusal.Message);
    }

    /// <summary>One long leg against many short ones, with vols from 20% to 35%.</summary>
    private static RandomBasket OneFactor(int legs, double rho)
    {
        double[] vols = [.. Enumerable.Range(0, legs).Select(i => 0.35 - 0.15 * i / legs)];
        double[] amounts = [Forward, .. Enumerable.Repeat(-0.9 * Forward / (legs - 1), legs - 1)];
        return new(amounts, 8, [.. vols.SelectMany((x, i) => vols.Select((y, j) => x * y * (i == j ? 1 : rho)))]);
    }

    /// <summary>The short legs' densities are convolved on a grid, and Black's formula prices the long one against their sum.</summary>
    private static double ByConvolution(RandomBasket basket, double rho)
    {
        const int Points = 500;
        const double Spacing = 0.4, Reach = 6.4;
        var legs = basket.Amounts.Length;
        var price = 0.0;
        for (var factor = -Reach; factor <= Reach; factor += Spacing)
        {
            var cell = 2.5 * Enumerable.Range(1, legs - 1).Sum(Mean) / Points;
            double[] masses = [1, .. new double[Points - 1]];
            for (var leg = 1; leg < legs; leg++)
            {
                var own = Enumerable.Range(0, Points).Select(n => n == 0 ? 0 : Density(leg, n * cell) * cell).ToArray();
                masses = Convolved(masses, own);
            }

            var given = masses.Select((mass, n) => mass * Black.Price(OptionType.Call, Mean(0), basket.Strike + n * cell, OwnVol(0), 1));
            price += Spacing * Bell(factor) * given.Sum();

            double Mean(int leg) =>
                Math.Abs(basket.Amounts[leg]) * Math.Exp(Math.Sqrt(rho * Variance(leg)) * factor - rho * Variance(leg) / 2);

            double Density(int leg, double x) => Bell(Math.Log(x / Mean(leg)) / OwnVol(leg) + OwnVol(leg) / 2) / (x * OwnVol(leg));
        }

        return price;

        double Variance(int leg) => basket.Covariance[leg * legs + leg];

        double OwnVol(int leg) => Math.Sqrt((1 - rho) * Variance(leg));

        static double Bell(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);
    }

    private static double[] Convolved(double[] first, double[] second)
    {
        var result = new double[first.Length];
        for (var i = 0; i < first.Length; i++)
        {
            for (var k = 0; i + k < first.Length; k++)
            {
                result[i + k] += first[i] * second[k];
            }
        }

        return result;
    }
}
