using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Pricing;

/// <summary>Levenberg and Marquardt's method, for a few unknowns of about unit size.</summary>
internal static class LeastSquares
{
    private const int MostSteps = 100;

    /// <param name="residuals">What to make small, at any point.</param>
    /// <param name="start">The first point.</param>
    /// <param name="isPrecise">Whether to pay twice as much for a point that is good enough to be differenced.</param>
    public static (double[] Point, bool HasConverged) Minimise(Func<double[], double[]> residuals, double[] start, bool isPrecise = false)
    {
        var zeros = Vector<double>.Build.Dense(residuals(start).Length);
        var model = ObjectiveFunction.NonlinearModel((point, _) => At(point), zeros, zeros, accuracyOrder: isPrecise ? 2 : 1);
        var minimiser = new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-12, stepTolerance: isPrecise ? 1e-10 : 1e-7, functionTolerance: 1e-16, maximumIterations: MostSteps);
        try
        {
            var end = minimiser.FindMinimum(model, Vector<double>.Build.Dense([.. start]));
            var hasConverged = end.ReasonForExit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues);
            return (end.MinimizingPoint.ToArray(), hasConverged);
        }
        catch (NumericalBreakdownException)
        {
            return (start, false);
        }

        // Once a step has overflowed, MathNet would try again for ever.
        Vector<double> At(Vector<double> point) => point.ForAll(double.IsFinite)
            ? Vector<double>.Build.Dense(residuals(point.ToArray()))
            : throw new NumericalBreakdownException();
    }
}
