using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Pricing.Smiles;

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
        var design = new double[Knots.Length][];
        var roughness = new double[Knots.Length][];
        var blends = Blend.At(logMoneyness, Knots);
        for (var j = 0; j < Knots.Length; j++)
        {
            var impulse = Generate.Impulse(Knots.Length, 1, j);
            var slopes = Interpolation.SplineSlopes(Knots, impulse);
            design[j] = new double[vols.Length];
            for (var i = 0; i < vols.Length; i++)
            {
                design[j][i] = blends[i].Of(impulse, slopes) / noise[i];
            }

            roughness[j] = ThirdDifferences(impulse, slopes);
        }

        Candidates = Solve(design, roughness, Generate.Map2(vols, noise, (vol, size) => vol / size));
    }

    public double[] Knots { get; }

    /// <summary>From loose to stiff.</summary>
    public SplineFit[] Candidates { get; }

    /// <summary>The design and the roughness are given by column.</summary>
    private static SplineFit[] Solve(double[][] design, double[][] roughness, double[] target)
    {
        var unit = design.Sum(column => Sums.OfSquares(column)) / roughness.Sum(column => Sums.OfSquares(column));
        var family = new RidgeFamily(design, roughness, target, Array.ConvertAll(Stiffnesses, stiffness => stiffness * unit));
        var fits = new SplineFit[Stiffnesses.Length];
        Span<double> residuals = new double[target.Length];
        for (var member = 0; member < fits.Length; member++)
        {
            var fitted = family.Solution(member);
            target.CopyTo(residuals);
            for (var j = 0; j < design.Length; j++)
            {
                residuals.AddMultiple(-fitted[j], design[j]);
            }

            var misfit = Sums.OfSquares(residuals) + target.Length * Rounding * Rounding;
            var spare = Math.Max(1 - FreedomCost * family.Freedom(member) / target.Length, LeastSpare);
            fits[member] = new(fitted, misfit, misfit / (spare * spare));
        }

        return fits;
    }

    /// <summary>Close together within a standard deviation of the money, and ever wider beyond.</summary>
    private static double[] PlaceKnots(double[] logMoneyness, double[] vols, double expiry)
    {
        // The vol at the money is a mean of the quotes near it, since picking the nearest would jump as the forward moves.
        const double NearShareOfRange = 0.05;
        const double LeastShareOfRange = 1e-3;
        var first = logMoneyness[0];
        var last = logMoneyness[^1];
        var weights = Array.ConvertAll(logMoneyness, k => 1 / Square(Square(k / (last - first)) + Square(NearShareOfRange)));
        var atmVol = Sums.Dot(weights, vols) / Sums.Of(weights);
        var deviation = Math.Max(atmVol * Math.Sqrt(expiry), LeastShareOfRange * (last - first));
        var count = Math.Min(MostKnots, logMoneyness.Length);
        var knots = Generate.LinearSpacedMap(
            count, Math.Asinh(first / deviation), Math.Asinh(last / deviation), u => deviation * Math.Sinh(u));
        (knots[0], knots[^1]) = (first, last);
        return knots;

        static double Square(double x) => x * x;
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
            var nearby = departures.AsSpan()[Math.Max(centred - NoiseReach, 0)..Math.Min(centred + NoiseReach + 1, departures.Length)];
            local[i] = double.Hypot(Math.Sqrt(Sums.OfSquares(nearby) / nearby.Length), Rounding);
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

    /// <summary>Each piece's third derivative, times the cube of its width.</summary>
    private double[] ThirdDifferences(double[] vols, double[] slopes)
    {
        var differences = new double[Knots.Length - 1];
        for (var i = 0; i < differences.Length; i++)
        {
            differences[i] = 6 * (Knots[i + 1] - Knots[i]) * (slopes[i] + slopes[i + 1]) - 12 * (vols[i + 1] - vols[i]);
        }

        return differences;
    }

    /// <summary>What the vols and slopes at the ends of one piece add to a cubic at a point within it.</summary>
    private readonly record struct Blend(int Piece, double OfRise, double OfFirstSlope, double OfLastSlope)
    {
        public static Blend[] At(double[] sortedPoints, double[] knots)
        {
            var piece = 0;
            return Array.ConvertAll(sortedPoints, point =>
            {
                while (piece < knots.Length - 2 && point > knots[piece + 1])
                {
                    piece++;
                }

                var width = knots[piece + 1] - knots[piece];
                var t = (point - knots[piece]) / width;
                return new Blend(piece, t * t * (3 - 2 * t), width * t * (1 - t) * (1 - t), width * t * t * (t - 1));
            });
        }

        public double Of(double[] vols, double[] slopes) =>
            vols[Piece] + OfRise * (vols[Piece + 1] - vols[Piece]) + OfFirstSlope * slopes[Piece] + OfLastSlope * slopes[Piece + 1];
    }
}
