using System.Numerics;
using Pricing.Models;

namespace Pricing.Tests;

public class HestonTests
{
    private static readonly Model Skewed = new(VarianceProcess.Heston(0.04, 1.5, 0.05, 0.6), new ModelLeg(1, -0.7));

    /// <summary>V0, kappa, kappa·theta, nu, rho and the expiry.</summary>
    public static TheoryData<double, double, double, double, double, double> HardLaws => new()
    {
        { 0.04, 0, 0.03, 0.5, -0.6, 5 },
        { 0.04, -0.6, 0.02, 0.9, 0.4, 20 },
        { 0.09, -1.2, 0.01, 0.4, -0.8, 8 },
        { 0.06, 0.35, 0.0245, 1.3, 0.7, 12 },
        { 0.04, 1e-7, 4e-9, 1e-7, 0.5, 2 },
        { 0, 2, 0.08, 0.3, -0.5, 1 / 365.0 },
        { 0.1, 2, 0.2, 0.3, -1, 1 },
        { 0.1, 2, 0.2, 0.3, 1, 1 },
    };

    [Fact]
    public void ExchangeOptionsMatchTheReference() => Assert.All(ReferenceRow.Read("heston.csv"), row =>
    {
        var model = new Model(
            VarianceProcess.Heston(row["v0"], row["kappa"], row["theta"], row["nu"]),
            new ModelLeg(row["scale_1"], row["vol_correlation_1"]),
            new ModelLeg(row["scale_2"], row["vol_correlation_2"]),
            row["correlation"]);
        Assert.Equal(
            row["expected"], model.ExactPrice(SpreadOption.Exchange(row["expiry"], row.Type), [row["forward_1"], row["forward_2"]]), 1e-9);
    });

    [Fact]
    public void VanillasMatchPublishedPricesDownToTheSmallest() => Assert.All(ReferenceRow.Read("heston-published.csv"), row =>
    {
        var model = new Model(
            VarianceProcess.Heston(row["v0"], row["kappa"], row["theta"], row["nu"]), new ModelLeg(1, row["vol_correlation"]));
        var forward = Carry.Forward(100, row["rate"], row["yield"], row["expiry"]);
        var price =
            Carry.DiscountFactor(row["rate"], row["expiry"]) * model.VanillaPrice(0, row.Type, forward, row["strike"], row["expiry"]);
        Assert.Equal(row["expected"], price, Math.Min(1e-10, 1e-7 * row["expected"]));
    });

    [Theory]
    [MemberData(nameof(HardLaws))]
    public void TheTransformSolvesItsRiccatiEquation(double v0, double kappa, double drift, double nu, double rho, double expiry)
    {
        var law = new HestonLaw(v0, kappa, drift, nu, rho, expiry);
        foreach (var z in (Complex[])[new(0.5, 0.05), new(0.5, 1), new(0.5, 12), new(2, 6), new(-1, 6)])
        {
            var ours = law.LogMoment(new ComplexLanes<OneLane>(z.Real, z.Imaginary));
            Assert.InRange((new Complex(ours.Re.First, ours.Im.First) - RungeKutta(law, z)).Magnitude, 0, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(HardLaws))]
    public void BothRoutesMatchBruteForce(double v0, double kappa, double drift, double nu, double rho, double expiry)
    {
        var law = new HestonLaw(v0, kappa, drift, nu, rho, expiry);
        var variance = -8 * law.LogMoment(0.5);
        foreach (var logStrike in ((double[])[-1.5, 0, 0.7]).Select(deviations => deviations * Math.Sqrt(Math.Min(variance, 1))))
        {
            var expected = Lewis(law, logStrike, scale: 1 / Math.Sqrt(Math.Min(variance, 1)));
            Assert.Equal(
                expected, HestonPricer.Price(law, logStrike < 0 ? OptionType.Put : OptionType.Call, 1, Math.Exp(logStrike)), 1e-11);
            Assert.Equal(expected, HestonContour.OutOfTheMoney(law, variance, logStrike), 1e-11);
        }
    }

    [Fact]
    public void EveryWidthAndBatchLengthGivesTheSameBits()
    {
        double[] strikes = [.. Enumerable.Range(0, 300).Select(i => 40 + (0.45 * i))];
        var law = Skewed.LawOf(0, 0.5);
        double[] one = new double[300], vector = new double[300], wide = new double[300];
        HestonPricer.TimeValuesInto<OneLane>(law, 100, strikes, one);
        HestonPricer.TimeValuesInto<VectorLanes>(law, 100, strikes, vector);
        HestonPricer.TimeValuesInto<WideLanes>(law, 100, strikes, wide);
        Assert.Equal(one, vector);
        Assert.Equal(one, wide);

        var scalars = Array.ConvertAll(strikes, strike => Skewed.VanillaPrice(0, OptionType.Put, 100, strike, 0.5));
        foreach (var length in Enumerable.Range(0, 20).Append(300))
        {
            Assert.Equal(
                scalars[..length], Skewed.VanillaPriceAll(0, OptionType.Put, 100, strikes[..length], 0.5).Select(price => price.Value));
        }
    }

    [Fact]
    public void ABadStrikeSpoilsNoNeighbour()
    {
        var prices = Skewed.VanillaPriceAll(0, OptionType.Call, 100, [100, double.NaN, -5, 0], 1);
        Assert.Equal(Skewed.VanillaPrice(0, OptionType.Call, 100, 100, 1), prices[0].Value);
        Assert.Contains("strike is NaN", prices[1].Fault.Message);
        Assert.Equal([105.0, 100], prices[2..].Select(price => price.Value));
    }

    [Fact]
    public void TheSpanCallAllocatesNothingEvenInTheWings()
    {
        double[] strikes = [5, 90, 100, 400], prices = new double[4];
        var statuses = new Status[4];
        Skewed.VanillaPriceInto(0, OptionType.Call, 100, strikes, 0.1, prices, statuses);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Skewed.VanillaPriceInto(0, OptionType.Call, 100, strikes, 0.1, prices, statuses);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Complex RungeKutta(HestonLaw law, Complex z)
    {
        const int Steps = 8000;
        var step = law.Expiry / Steps;
        Complex coefficient = 0, integral = 0;
        for (var i = 0; i < Steps; i++)
        {
            var second = coefficient + (step / 2 * Slope(coefficient));
            var third = coefficient + (step / 2 * Slope(second));
            var fourth = coefficient + (step * Slope(third));
            integral += step / 6 * (coefficient + (2 * (second + third)) + fourth);
            coefficient += step / 6 * (Slope(coefficient) + (2 * (Slope(second) + Slope(third))) + Slope(fourth));
        }

        return (law.V0 * coefficient) + (law.Drift * integral);

        Complex Slope(Complex b) => (z * (z - 1) / 2) - ((law.Kappa - (law.Rho * law.Nu * z)) * b) + (law.Nu * law.Nu * b * b / 2);
    }

    /// <summary>The out-of-the-money price by Lewis's formula, on short panels until the transform has died away.</summary>
    private static double Lewis(HestonLaw law, double logStrike, double scale)
    {
        var (sum, size) = (0.0, 1.0);
        for (double from = 0, to = 0.1; size > 1e-14; (from, to) = (to, Math.Min(1.5 * to, to + scale)))
        {
            sum += MathNet.Numerics.Integrate.GaussLegendre(Integrand, from, to, 16);
        }

        return Math.Exp(Math.Min(logStrike, 0)) - (Math.Exp(logStrike / 2) * sum / Math.PI);

        double Integrand(double u)
        {
            var log = law.LogMoment(new ComplexLanes<OneLane>(0.5, u));
            size = Math.Exp(log.Re.First);
            return size * Math.Cos(log.Im.First - (u * logStrike)) / ((u * u) + 0.25);
        }
    }
}
