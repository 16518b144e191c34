using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing.Tests;

/// <summary>
/// The lognormal basket call the slow and plain way, sharing nothing with the kernel: Black's formula for the last leg,
/// inside an adaptive integral over each of the other legs' Cholesky factors.
/// </summary>
internal sealed class BasketOracle(double[] amounts, double strike, double[] covariance, double tolerance, int panels)
{
    private readonly double[,] loadings = Cholesky(covariance, amounts.Length);

    public double Call() => Integrate(0, [.. amounts, -strike]);

    /// <summary>
    /// With Gauss-Hermite nodes in place of the adaptive integrals, for many legs whose price is smooth in all but the last.
    /// </summary>
    public double CallByProductRule(int nodes)
    {
        // Golub and Welsch: the nodes are the eigenvalues of the Hermite recurrence's matrix.
        var rule = Matrix<double>.Build.Dense(nodes, nodes, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0)
            .Evd(Symmetricity.Symmetric);
        var last = amounts.Length - 1;
        double Sum(int factor, double[] legs) => factor == last
            ? LastLeg(legs[last], legs[..last].Sum() - strike, loadings[last, last])
            : Enumerable.Range(0, nodes).Sum(k => Math.Pow(rule.EigenVectors[0, k], 2)
                * Sum(
                    factor + 1,
                    [
                        .. legs.Select(
                            (leg, i) => leg * Math.Exp(loadings[i, factor] * (rule.EigenValues[k].Real - loadings[i, factor] / 2)))
                    ]));
        return Sum(0, amounts);
    }

    /// <summary>The values are the terms' conditional means, times the density of the factors fixed so far.</summary>
    private double Integrate(int factor, double[] values)
    {
        var legs = amounts.Length;
        if (factor == legs - 1)
        {
            return LastLeg(values[factor], values[..factor].Sum() + values[legs], loadings[factor, factor]);
        }

        if (loadings[factor, factor] == 0)
        {
            return Integrate(factor + 1, values);
        }

        var column = Enumerable.Range(0, legs).Select(leg => loadings[leg, factor]).Append(0).ToArray();
        var given = new double[values.Length];
        double Integrand(double z)
        {
            for (var i = 0; i < given.Length; i++)
            {
                given[i] = values[i] * Normal.PDF(column[i], 1, z);
            }

            return Integrate(factor + 1, given);
        }

        var (start, width) = (column.Min() - 7.5, (column.Max() - column.Min() + 15) / panels);
        var allowed = tolerance * (amounts.Sum(Math.Abs) + Math.Abs(strike)) * Math.Pow(0.1, factor);
        return Enumerable.Range(0, panels)
            .Select(k => start + k * width)
            .Sum(a => Halve(Integrand, a, width, Lobatto(Integrand, a, width), allowed));
    }

    private static double Halve(Func<double, double> f, double start, double width, double whole, double allowed)
    {
        var (left, right) = (Lobatto(f, start, width / 2), Lobatto(f, start + width / 2, width / 2));
        return Math.Abs(left + right - whole) <= allowed || width < 1e-8
            ? left + right
            : Halve(f, start, width / 2, left, allowed) + Halve(f, start + width / 2, width / 2, right, allowed);
    }

    /// <summary>The seven-point Kronrod extension of Lobatto's rule. It reads the ends, so no kink hides beside them.</summary>
    private static double Lobatto(Func<double, double> f, double start, double width)
    {
        var half = width / 2;
        double Pair(double x) => f(start + half * (1 - x)) + f(start + half * (1 + x));
        return half * (77 * Pair(1) + 432 * Pair(Math.Sqrt(2.0 / 3)) + 625 * Pair(Math.Sqrt(0.2)) + 672 * f(start + half)) / 1470;
    }

    private static double LastLeg(double leg, double rest, double vol)
    {
        if (vol == 0 || Math.Sign(leg) * Math.Sign(rest) >= 0)
        {
            return Math.Max(leg + rest, 0);
        }

        var d = (Math.Log(Math.Abs(leg)) - Math.Log(Math.Abs(rest))) / vol;
        return leg * Normal.CDF(0, 1, Math.Sign(leg) * (d + vol / 2)) + rest * Normal.CDF(0, 1, Math.Sign(leg) * (d - vol / 2));
    }

    private static double[,] Cholesky(double[] covariance, int size)
    {
        var lower = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = covariance[i * size + j] - Enumerable.Range(0, j).Sum(k => lower[i, k] * lower[j, k]);
                lower[i, j] = j < i ? (lower[j, j] == 0 ? 0 : rest / lower[j, j])
                    : rest > 1e-12 * covariance[i * size + i] ? Math.Sqrt(rest)
                    : 0;
            }
        }

        return lower;
    }
}
