using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing;

internal interface ILeastSquaresProblem
{
    int ResidualCount { get; }

    void Residuals(ReadOnlySpan<double> parameters, Span<double> residuals);

    /// <summary>The residuals' derivatives, parameter by parameter, at the point that <see cref="Residuals"/> saw last.</summary>
    void Jacobian(ReadOnlySpan<double> parameters, Span<double> columns);
}

/// <summary>
/// Levenberg–Marquardt with Nielsen's damping, for parameters of about unit size. MathNet's minimiser is not used because
/// a fit must take under a millisecond, and must stop on the gain that is left so that refits can be differenced.
/// </summary>
internal static class LeastSquares
{
    /// <summary>Moves the parameters to a minimum. It stops when a step would remove less than <paramref name="tolerance"/> of the squares.</summary>
    public static void Minimise(ILeastSquaresProblem problem, double[] parameters, double tolerance, int mostSteps)
    {
        var (size, count) = (parameters.Length, problem.ResidualCount);
        double[] residuals = new double[count], trialResiduals = new double[count], columns = new double[size * count], trial = new double[size];
        var (gram, gradient, identity) = (Matrix<double>.Build.Dense(size, size), Vector<double>.Build.Dense(size), Matrix<double>.Build.DenseIdentity(size));
        problem.Residuals(parameters, residuals);
        var (cost, damping, growth, moved) = (TensorPrimitives.SumOfSquares<double>(residuals), 1e-3, 2.0, true);
        for (var attempt = 0; attempt < mostSteps; attempt++)
        {
            if (moved)
            {
                problem.Jacobian(parameters, columns);
                NormalEquations(columns, residuals, gram, gradient);
            }

            var stiffness = damping * Math.Sqrt(cost) + 1e-13;
            var step = (gram + identity * stiffness).LU().Solve(-gradient);
            var expected = step * (step * stiffness - gradient);
            if (!(expected > tolerance * cost))
            {
                return;
            }

            TensorPrimitives.Add(parameters, step.AsArray(), trial);
            problem.Residuals(trial, trialResiduals);
            var trialCost = TensorPrimitives.SumOfSquares<double>(trialResiduals);
            moved = trialCost < cost;
            if (moved)
            {
                (damping, growth) = (damping * Math.Max(0.1, 1 - Math.Pow(2 * (cost - trialCost) / expected - 1, 3)), 2);
                (residuals, trialResiduals, cost) = (trialResiduals, residuals, trialCost);
                trial.CopyTo(parameters, 0);
            }
            else
            {
                (damping, growth) = (damping * growth * 2, growth * 2);
            }
        }
    }

    private static void NormalEquations(ReadOnlySpan<double> columns, ReadOnlySpan<double> residuals, Matrix<double> gram, Vector<double> gradient)
    {
        for (var i = 0; i < gradient.Count; i++)
        {
            var column = columns.Slice(i * residuals.Length, residuals.Length);
            gradient[i] = TensorPrimitives.Dot(column, residuals);
            for (var j = 0; j <= i; j++)
            {
                gram[i, j] = gram[j, i] = TensorPrimitives.Dot(column, columns.Slice(j * residuals.Length, residuals.Length));
            }
        }
    }
}
