using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing;

/// <summary>
/// A penalised spline through dense, noisy quotes. Each quote counts by the noise around it, cross-validation picks the
/// stiffness, and the curve is stiffened further while that removes a negative density and stays near the noise.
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
        var nearest = Enumerable.Range(0, vols.Length).MinBy(i => Math.Abs(logMoneyness[i]));
        var knots = Knots(logMoneyness, Math.Max(vols[nearest] * Math.Sqrt(expiry), 1e-3 * (logMoneyness[^1] - logMoneyness[0])));
        var basis = Enumerable.Range(0, knots.Length).Select(j => Interpolation.Spline(knots, Generate.Impulse(knots.Length, 1, j))).ToArray();
        var noise = Noise(logMoneyness, vols);

        var design = Matrix<double>.Build.Dense(vols.Length, knots.Length, (i, j) => basis[j].Interpolate(logMoneyness[i]) / noise[i]);
        var target = Vector<double>.Build.Dense(vols.Length, i => vols[i] / noise[i]);
        var roughness = Matrix<double>.Build.Dense(knots.Length - 1, knots.Length, (i, j) =>
            (basis[j].Differentiate2(knots[i + 1]) - basis[j].Differentiate2(knots[i])) * Math.Pow(knots[i + 1] - knots[i], 2));

        var fits = Candidates(design, target, roughness);
        var misfit = fits.MinBy(fit => fit.Score).Misfit;
        var best = fits.FindLastIndex(fit => fit.Misfit <= FreeMisfit * misfit);
        var curves = fits.Skip(best).Where(fit => fit.Misfit <= MostMisfit * misfit)
            .Select(fit => new CubicCurve(knots, fit.Vols, Interpolation.SplineSlopes(knots, fit.Vols)));
        var probes = knots.Zip(knots.Skip(1)).SelectMany(piece => Generate.LinearSpaced(5, piece.First, piece.Second)).ToArray();
        var chosen = curves.MinBy(curve => probes.Count(k => !(DensityFactor(k, curve.Shape(k), expiry) > 0)))!;

        // Wild quotes can swing a spline toward zero, where no vol belongs.
        var floor = vols.Min() / 2;
        return probes.All(k => chosen.Vol(k) >= floor) ? chosen : Interpolation.WithoutOvershoot(knots, Array.ConvertAll(fits[best].Vols, vol => Math.Max(vol, floor)));
    }

    /// <summary>The smile's density over the lognormal one at that vol (Durrleman's condition): negative is a butterfly arbitrage.</summary>
    public static double DensityFactor(double logMoneyness, Jet vol, double expiry)
    {
        var lean = 1 - logMoneyness * vol.Slope / vol.Value;
        var drift = vol.Value * vol.Slope * expiry / 2;
        return lean * lean - drift * drift + vol.Value * vol.Curvature * expiry;
    }

    /// <summary>From loose to stiff, in steps of half a power of ten.</summary>
    private static List<(double[] Vols, double Misfit, double Score)> Candidates(Matrix<double> design, Vector<double> target, Matrix<double> roughness)
    {
        Matrix<double> gram = design.TransposeThisAndMultiply(design), penalty = roughness.TransposeThisAndMultiply(roughness);
        var projected = design.TransposeThisAndMultiply(target);
        return [.. Generate.LogSpaced(29, -7, 7).Select(stiffness =>
        {
            var system = (gram + penalty * (stiffness * gram.Trace() / penalty.Trace())).LU();
            var vols = system.Solve(projected);
            var residuals = design * vols - target;
            var spare = Math.Max(1 - FreedomCost * system.Solve(gram).Trace() / target.Count, 1e-3);
            return (vols.ToArray(), residuals * residuals, residuals * residuals / (spare * spare));
        })];
    }

    /// <summary>Close together within a standard deviation of the money, and ever wider beyond.</summary>
    private static double[] Knots(double[] logMoneyness, double deviation)
    {
        var even = Generate.LinearSpaced(Math.Min(MostKnots, logMoneyness.Length), Math.Asinh(logMoneyness[0] / deviation), Math.Asinh(logMoneyness[^1] / deviation));
        return [logMoneyness[0], .. even[1..^1].Select(u => deviation * Math.Sinh(u)), logMoneyness[^1]];
    }

    /// <summary>The noise near each quote, from how far quotes lie off the cubic through their four neighbours.</summary>
    private static double[] Noise(double[] logMoneyness, double[] vols)
    {
        var squares = new double[vols.Length - 4];
        for (var first = 0; first < squares.Length; first++)
        {
            var five = Enumerable.Range(first, 5).ToArray();
            var weights = Array.ConvertAll(five, i => 1 / five.Where(j => j != i).Aggregate(1.0, (product, j) => product * (logMoneyness[i] - logMoneyness[j])));
            squares[first] = Math.Pow(five.Zip(weights, (i, weight) => weight * vols[i]).Sum(), 2) / weights.Sum(weight => weight * weight);
        }

        var local = Enumerable.Range(-2, vols.Length)
            .Select(centre => Math.Sqrt(squares[Math.Max(centre - NoiseReach, 0)..Math.Min(centre + NoiseReach + 1, squares.Length)].Average()))
            .ToArray();
        var typical = Math.Max(local.Order().ElementAt(local.Length / 2), 1e-9 * vols.Max());
        return Array.ConvertAll(local, noise => Math.Clamp(noise / typical, 0.5, 100));
    }
}
