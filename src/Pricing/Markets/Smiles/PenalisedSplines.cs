using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Pricing;

/// <summary>A spline's vols at the knots, its weighted sum of squared residuals, and its generalised cross-validation score.</summary>
internal sealed record SplineFit(double[] Vols, double Misfit, double Score);

/// <summary>Splines through one smile's quotes, with a penalty on the third derivative. Each quote counts by the noise around it.</summary>
internal sealed class PenalisedSplines
{
    private const int MostKnots = 28;

    /// <summary>A quote's noise is judged from this many on either side.</summary>
    private const int NoiseReach = 7;

    /// <summary>A cubic leaves a residual on five quotes.</summary>
    private const int Stencil = 5;

    /// <summary>No quote counts as less noisy than half the typical one, nor as more than a hundred times.</summary>
    private const double LeastNoise = 0.5, MostNoise = 100;

    /// <summary>In vol. Residuals below this are rounding, and say nothing about which spline is best.</summary>
    private const double Rounding = 1e-8;

    /// <summary>
    /// Neighbouring mids err together, which plain cross-validation mistakes for shape, so each degree of freedom costs more.
    /// </summary>
    private const double FreedomCost = 2;

    /// <summary>The share of the quotes that counts as spare even when the degrees of freedom use them all.</summary>
    private const double LeastSpare = 1e-3;

    /// <summary>From a spline that all but meets the quotes to a parabola, in steps of half a power of ten.</summary>
    private static readonly double[] Stiffnesses = Generate.LogSpaced(29, -7, 7);

    public PenalisedSplines(double[] logMoneyness, double[] vols, double expiry)
    {
        Knots = PlaceKnots(logMoneyness, vols, expiry);
        var noise = Noise(logMoneyness, vols);
        var design = Matrix<double>.Build.Dense(vols.Length, Knots.Length);
        var roughness = Matrix<double>.Build.Dense(Knots.Length - 1, Knots.Length);
        for (var j = 0; j < Knots.Length; j++)
        {
            var basis = Interpolation.Spline(Knots, Generate.Impulse(Knots.Length, 1, j));
            design.SetColumn(j, Generate.Map2(logMoneyness, noise, (k, size) => basis.Interpolate(k) / size));
            roughness.SetColumn(j, Generate.Map2(Knots[..^1], Knots[1..], (from, to) =>
                (basis.Differentiate2(to) - basis.Differentiate2(from)) * (to - from) * (to - from)));
        }

        var target = Vector<double>.Build.Dense(Generate.Map2(vols, noise, (vol, size) => vol / size));
        Candidates = Solve(design, roughness, target);
    }

    public double[] Knots { get; }

    /// <summary>From loose to stiff.</summary>
    public SplineFit[] Candidates { get; }

    private static SplineFit[] Solve(Matrix<double> design, Matrix<double> roughness, Vector<double> target)
    {
        var gram = design.TransposeThisAndMultiply(design);
        var penalty = roughness.TransposeThisAndMultiply(roughness);
        var projected = design.TransposeThisAndMultiply(target);
        return Array.ConvertAll(Stiffnesses, stiffness =>
        {
            var system = (gram + penalty * (stiffness * gram.Trace() / penalty.Trace())).LU();
            var fitted = system.Solve(projected);
            var residuals = design * fitted - target;
            var misfit = residuals * residuals + target.Count * Rounding * Rounding;
            var spare = Math.Max(1 - FreedomCost * system.Solve(gram).Trace() / target.Count, LeastSpare);
            return new SplineFit(fitted.ToArray(), misfit, misfit / (spare * spare));
        });
    }

    /// <summary>Close together within a standard deviation of the money, and ever wider beyond.</summary>
    private static double[] PlaceKnots(double[] logMoneyness, double[] vols, double expiry)
    {
        // The vol at the money is a mean of the quotes near it, since picking the nearest would jump as the forward moves.
        const double NearShareOfRange = 0.05;
        const double LeastShareOfRange = 1e-3;
        var first = logMoneyness[0];
        var last = logMoneyness[^1];
        var weights = Array.ConvertAll(logMoneyness, k => Math.Pow(double.Hypot(k / (last - first), NearShareOfRange), -4));
        var atmVol = Sums.Dot(weights, vols) / Sums.Of(weights);
        var deviation = Math.Max(atmVol * Math.Sqrt(expiry), LeastShareOfRange * (last - first));
        var count = Math.Min(MostKnots, logMoneyness.Length);
        var knots = Generate.LinearSpacedMap(
            count, Math.Asinh(first / deviation), Math.Asinh(last / deviation), u => deviation * Math.Sinh(u));
        (knots[0], knots[^1]) = (first, last);
        return knots;
    }

    /// <summary>The noise near each quote, as a multiple of the typical noise.</summary>
    private static double[] Noise(double[] logMoneyness, double[] vols)
    {
        var departures = new double[vols.Length - Stencil + 1];
        for (var first = 0; first < departures.Length; first++)
        {
            departures[first] = DepartureFromCubic(logMoneyness.AsSpan(first, Stencil), vols.AsSpan(first, Stencil));
        }

        var local = new double[vols.Length];
        for (var i = 0; i < local.Length; i++)
        {
            var centred = i - Stencil / 2;
            var nearby = departures[Math.Max(centred - NoiseReach, 0)..Math.Min(centred + NoiseReach + 1, departures.Length)];
            local[i] = double.Hypot(ArrayStatistics.RootMeanSquare(nearby), Rounding);
        }

        var typical = ArrayStatistics.MedianInplace([.. local]);
        return Array.ConvertAll(local, noise => Math.Clamp(noise / typical, LeastNoise, MostNoise));
    }

    /// <summary>The fourth divided difference of five quotes, scaled to have the variance of one quote's noise.</summary>
    private static double DepartureFromCubic(ReadOnlySpan<double> logMoneyness, ReadOnlySpan<double> vols)
    {
        Span<double> weights = stackalloc double[Stencil];
        weights.Fill(1);
        for (var i = 0; i < Stencil; i++)
        {
            for (var j = 0; j < Stencil; j++)
            {
                weights[i] /= j == i ? 1 : logMoneyness[i] - logMoneyness[j];
            }
        }

        return Sums.Dot(weights, vols) / Sums.Norm(weights);
    }
}
