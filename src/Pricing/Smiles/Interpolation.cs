using MathNet.Numerics.Interpolation;

namespace Pricing.Smiles;

/// <summary>Curves that pass through their quotes.</summary>
internal static class Interpolation
{
    /// <summary>A spline whose slopes are cut back where it would leave the range of two neighbouring quotes (Hyman's filter).</summary>
    public static CubicCurve WithoutOvershoot(double[] knots, double[] vols, double expiry)
    {
        var slopes = SplineSlopes(knots, vols);
        for (var i = 0; i < knots.Length; i++)
        {
            double before = Chord(Math.Max(i - 1, 0));
            double after = Chord(Math.Min(i, knots.Length - 2));
            var steepest = before * after > 0 ? 3 * double.MinMagnitude(before, after) : 0;
            slopes[i] = Math.Clamp(slopes[i], Math.Min(steepest, 0), Math.Max(steepest, 0));
        }

        return new(knots, vols, slopes, expiry);

        double Chord(int i) => (vols[i + 1] - vols[i]) / (knots[i + 1] - knots[i]);
    }

    /// <summary>The cubic spline that ends in parabolas, so that it follows a quadratic smile exactly.</summary>
    private static CubicSpline Spline(double[] knots, double[] vols)
    {
        var ends = knots.Length > 2 ? SplineBoundaryCondition.ParabolicallyTerminated : SplineBoundaryCondition.Natural;
        return CubicSpline.InterpolateBoundariesSorted(knots, vols, ends, 0, ends, 0);
    }

    public static double[] SplineSlopes(double[] knots, double[] vols) => Array.ConvertAll(knots, Spline(knots, vols).Differentiate);
}
