using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Pricing.Numerics;

/// <summary>Levenberg and Marquardt's method, for a few unknowns of about unit size.</summary>
internal static class LeastSquares
{
    private const int MostSteps = 100;

    /// <summary>Residuals are held to this size, since MathNet never returns once the squares of their slopes overflow.</summary>
    private const double Largest = 1e50;

    /// <param name="residuals">What to make small, at any point.</param>
    /// <param name="start">The first point.</param>
    /// <param name="isPrecise">Whether to pay twice as much for a point that is good enough to be differenced.</param>
    public static (double[] Point, bool HasConverged) Minimise(Func<double[], double[]> residuals, double[] start, bool isPrecise = false)
    {
        var zeros = Vector<double>.Build.Dense(residuals(start).Length);
        var model = ObjectiveFunction.NonlinearModel((point, _) => HeldAt(point), zeros, zeros, accuracyOrder: isPrecise ? 2 : 1);
        var minimiser = new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-12, stepTolerance: isPrecise ? 1e-10 : 1e-7, functionTolerance: 1e-16, maximumIterations: MostSteps);
        var end = minimiser.FindMinimum(model, Vector<double>.Build.Dense([.. start]));
        return end.MinimizingPoint.ForAll(double.IsFinite)
            ? (end.MinimizingPoint.ToArray(), end.ReasonForExit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues))
            : (start, false);

        Vector<double> HeldAt(Vector<double> point) =>
            Vector<double>.Build.Dense(residuals(point.ToArray())).Map(residual => Math.Clamp(residual, -Largest, Largest));
    }
}
