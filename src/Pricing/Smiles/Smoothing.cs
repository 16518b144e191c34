using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>
/// A penalised spline through dense, noisy quotes. Each quote counts by the noise around it, cross-validation finds how
/// closely they can be followed, and the curve is then made as stiff as that allows, and stiffer if its density is negative.
/// </summary>
internal static class Smoothing
{
    public const int FewestQuotes = 6;

    private const int MostKnots = 28;
    private const int NoiseReach = 7;

    /// <summary>Neighbouring mids err together, which plain cross-validation mistakes for shape, so each degree of freedom costs more.</summary>
    private const double FreedomCost = 2;

    /// <summary>How far the mean squared residual may grow for the sake of a steadier gamma, and of a positive density.</summary>
    private const double FreeMisfit = 1.5;
    private const double MostMisfit = 4;

    public static CubicCurve Fit(double[] logMoneyness, double[] vols, double expiry)
    {
        var money = Math.Min(Math.Abs(Array.BinarySearch(logMoneyness, 0.0)), vols.Length - 1);
        var knots = Knots(logMoneyness, Math.Max(vols[money] * Math.Sqrt(expiry), 1e-3 * (logMoneyness[^1] - logMoneyness[0])));
        var fits = Candidates(logMoneyness, vols, knots);
        var misfit = fits.Aggregate((best, fit) => fit.Score < best.Score ? fit : best).Misfit;
        var stiffest = Array.FindLastIndex(fits, fit => fit.Misfit <= FreeMisfit * misfit);
        var (lowest, highest) = (ArrayStatistics.Minimum(vols), ArrayStatistics.Maximum(vols));

        CubicCurve? chosen = null;
        for (int i = stiffest, fewest = int.MaxValue; i < fits.Length && fewest > 0 && fits[i].Misfit <= MostMisfit * misfit; i++)
        {
            var curve = new CubicCurve(knots, fits[i].Vols, Interpolation.SplineSlopes(knots, fits[i].Vols));
            if (Flaws(curve, knots, expiry, lowest / 2, highest * 1.5) is var flaws && flaws < fewest)
            {
                (chosen, fewest) = (curve, flaws);
            }
        }

        return chosen ?? Interpolation.WithoutOvershoot(knots, Array.ConvertAll(fits[stiffest].Vols, vol => Math.Clamp(vol, lowest, highest)));
    }

    /// <summary>The smile's density over the lognormal one at that vol (Durrleman's condition): negative is a butterfly arbitrage.</summary>
    public static double DensityFactor(double logMoneyness, Jet vol, double expiry)
    {
        var lean = 1 - logMoneyness * vol.Slope / vol.Value;
        var drift = vol.Value * vol.Slope * expiry / 2;
        return lean * lean - drift * drift + vol.Value * vol.Curvature * expiry;
    }

    /// <summary>At how many probes the density is negative. A curve that wild quotes have swung out of range is beyond counting.</summary>
    private static int Flaws(CubicCurve curve, double[] knots, double expiry, double floor, double ceiling)
    {
        const int Probes = 8;
        var flaws = 0;
        for (var i = 0; i <= Probes * (knots.Length - 1); i++)
        {
            var piece = Math.Min(i / Probes, knots.Length - 2);
            var k = double.Lerp(knots[piece], knots[piece + 1], (double)i / Probes - piece);
            var vol = curve.Shape(k);
            if (!(vol.Value > floor && vol.Value < ceiling))
            {
                return int.MaxValue;
            }

            flaws += DensityFactor(k, vol, expiry) > 0 ? 0 : 1;
        }

        return flaws;
    }

    /// <summary>The vols at the knots, from loose to stiff in steps of half a power of ten. The penalty is on the third derivative.</summary>
    private static Candidate[] Candidates(double[] logMoneyness, double[] vols, double[] knots)
    {
        var noise = Noise(logMoneyness, vols);
        Matrix<double> design = Matrix<double>.Build.Dense(vols.Length, knots.Length), roughness = Matrix<double>.Build.Dense(knots.Length - 1, knots.Length);
        for (var j = 0; j < knots.Length; j++)
        {
            var basis = Interpolation.Spline(knots, Generate.Impulse(knots.Length, 1, j));
            design.SetColumn(j, Generate.Map2(logMoneyness, noise, (k, size) => basis.Interpolate(k) / size));
            roughness.SetColumn(j, Generate.Map2(knots[..^1], knots[1..], (from, to) => (basis.Differentiate2(to) - basis.Differentiate2(from)) * (to - from) * (to - from)));
        }

        var target = Vector<double>.Build.Dense(Generate.Map2(vols, noise, (vol, size) => vol / size));
        Matrix<double> gram = design.TransposeThisAndMultiply(design), penalty = roughness.TransposeThisAndMultiply(roughness);
        var projected = design.TransposeThisAndMultiply(target);
        return Array.ConvertAll(Generate.LogSpaced(29, -7, 7), stiffness =>
        {
            var system = (gram + penalty * (stiffness * gram.Trace() / penalty.Trace())).LU();
            var fitted = system.Solve(projected);
            var residuals = design * fitted - target;
            var spare = Math.Max(1 - FreedomCost * system.Solve(gram).Trace() / target.Count, 1e-3);
            return new Candidate(fitted.ToArray(), residuals * residuals, residuals * residuals / (spare * spare));
        });
    }

    /// <summary>Close together within a standard deviation of the money, and ever wider beyond.</summary>
    private static double[] Knots(double[] logMoneyness, double deviation)
    {
        var count = Math.Min(MostKnots, logMoneyness.Length);
        var knots = Generate.LinearSpacedMap(count, Math.Asinh(logMoneyness[0] / deviation), Math.Asinh(logMoneyness[^1] / deviation), u => deviation * Math.Sinh(u));
        (knots[0], knots[^1]) = (logMoneyness[0], logMoneyness[^1]);
        return knots;
    }

    /// <summary>The noise near each quote, as a multiple of the typical noise.</summary>
    private static double[] Noise(double[] logMoneyness, double[] vols)
    {
        double[] departures = new double[vols.Length - 4], local = new double[vols.Length];
        for (var first = 0; first < departures.Length; first++)
        {
            departures[first] = DepartureFromCubic(logMoneyness.AsSpan(first, 5), vols.AsSpan(first, 5));
        }

        for (var i = 0; i < local.Length; i++)
        {
            local[i] = ArrayStatistics.RootMeanSquare(departures[Math.Max(i - 2 - NoiseReach, 0)..Math.Min(i - 1 + NoiseReach, departures.Length)]);
        }

        var typical = Math.Max(ArrayStatistics.MedianInplace([.. local]), 1e-10);
        return Array.ConvertAll(local, noise => Math.Clamp(noise / typical, 0.5, 100));
    }

    /// <summary>The fourth divided difference of five quotes, scaled to have the variance of one quote's noise.</summary>
    private static double DepartureFromCubic(ReadOnlySpan<double> logMoneyness, ReadOnlySpan<double> vols)
    {
        double sum = 0, squares = 0;
        for (var i = 0; i < vols.Length; i++)
        {
            var weight = 1.0;
            for (var j = 0; j < vols.Length; j++)
            {
                weight /= j == i ? 1 : logMoneyness[i] - logMoneyness[j];
            }

            (sum, squares) = (sum + weight * vols[i], squares + weight * weight);
        }

        return sum / Math.Sqrt(squares);
    }

    private sealed record Candidate(double[] Vols, double Misfit, double Score);
}
