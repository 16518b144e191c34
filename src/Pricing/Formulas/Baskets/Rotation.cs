using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// The terms' logs written in independent factors, after Choi (2018). The lead factor crosses the exercise boundary squarely. The
/// lesser ones then move the payoff only at second order, and are turned so that each does so on its own.
/// </summary>
internal sealed class Rotation
{
    /// <summary>The boundary is looked for no further out than this many standard deviations.</summary>
    private const double FarthestBoundary = 3;

    /// <summary>Rounds of moving to the boundary, and of turning a lesser factor toward the largest variance that is left.</summary>
    private const int BoundaryRounds = 2, PowerRounds = 2;

    /// <summary>A variance below this share of the largest is rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly int count;

    /// <summary>The covariance that the factors so far leave unexplained.</summary>
    private readonly double[] left;

    /// <param name="amounts">The terms' signed means.</param>
    /// <param name="strike">The strike.</param>
    /// <param name="covariance">Of their logs, row by row.</param>
    /// <param name="mostLesser">How many lesser factors to keep. The variance of the others is dropped.</param>
    public Rotation(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance, int mostLesser)
    {
        count = amounts.Length;
        left = [.. covariance];
        var atBoundary = AmountsAtBoundary(amounts, strike);
        var sizes = Array.ConvertAll(atBoundary, Math.Abs);
        var floor = Negligible * Enumerable.Range(0, count).Max(i => sizes[i] * left[i * count + i]);

        // Where the terms cancel to first order, the largest variance leads.
        Lead = Take(atBoundary, floor * Sums.Of(sizes)) ?? TakeLargest(sizes, floor) ?? new double[count];
        List<double[]> lesser = [];
        while (lesser.Count < mostLesser && TakeLargest(sizes, floor) is { } factor)
        {
            lesser.Add(factor);
        }

        Lesser = Separated(lesser, atBoundary);
        Deviation = Math.Abs(Sums.Dot(atBoundary, Lead));
        Bends = Array.ConvertAll(Lesser, factor => Enumerable.Range(0, count).Sum(i => sizes[i] * factor[i] * factor[i]));
    }

    /// <summary>The terms' loadings on the lead factor.</summary>
    public double[] Lead { get; }

    /// <summary>Their loadings on each lesser factor.</summary>
    public double[][] Lesser { get; }

    /// <summary>How far the payoff moves with one unit of the lead factor.</summary>
    public double Deviation { get; }

    /// <summary>The most that the payoff can curve along each lesser factor.</summary>
    public double[] Bends { get; }

    /// <summary>The covariance that none of the factors explains, row by row.</summary>
    public ReadOnlySpan<double> Dropped => left;

    /// <summary>The factors turned to the principal axes of the payoff's curvature.</summary>
    private static double[][] Separated(List<double[]> factors, double[] amounts)
    {
        if (factors.Count < 2)
        {
            return [.. factors];
        }

        var weighted = factors.ConvertAll(factor => factor.Zip(amounts, (loading, amount) => loading * amount).ToArray());
        var curvature = Matrix<double>.Build.Dense(
            factors.Count, factors.Count, (j, k) => Sums.Dot(weighted[Math.Min(j, k)], factors[Math.Max(j, k)]));
        var axes = curvature.Evd(Symmetricity.Symmetric).EigenVectors;
        var turned = factors.ConvertAll(_ => new double[amounts.Length]);
        for (var axis = 0; axis < factors.Count; axis++)
        {
            for (var j = 0; j < factors.Count; j++)
            {
                turned[axis].AsSpan().AddMultiple(axes[j, axis], factors[j]);
            }
        }

        return [.. turned];
    }

    /// <summary>The terms' values where the option is most likely to end at the money.</summary>
    private double[] AmountsAtBoundary(ReadOnlySpan<double> amounts, double strike)
    {
        double[] values = [.. amounts];
        var distance = 0.0;
        for (var round = 0; round < BoundaryRounds; round++)
        {
            var loadings = Times(values);
            var deviation = Math.Sqrt(Sums.Dot(values, loadings));
            if (!(deviation > 0))
            {
                break;
            }

            distance = Math.Clamp(distance + (strike - Sums.Of(values)) / deviation, -FarthestBoundary, FarthestBoundary);
            for (var i = 0; i < count; i++)
            {
                var loading = loadings[i] / deviation;
                values[i] = amounts[i] * Math.Exp(loading * distance - loading * loading / 2);
            }
        }

        return values;
    }

    private double[] Times(double[] vector)
    {
        var product = new double[count];
        for (var i = 0; i < count; i++)
        {
            product[i] = Sums.Dot(left.AsSpan(i * count, count), vector);
        }

        return product;
    }

    /// <summary>Takes out the factor that a portfolio of the logs follows, unless that has no variance above the floor.</summary>
    private double[]? Take(double[] portfolio, double floor)
    {
        var factor = Times(portfolio);
        var variance = Sums.Dot(portfolio, factor);
        if (!(variance > floor))
        {
            return null;
        }

        TensorPrimitives.Divide(factor, Math.Sqrt(variance), factor);
        for (var i = 0; i < count; i++)
        {
            left.AsSpan(i * count, count).AddMultiple(-factor[i], factor);
        }

        return factor;
    }

    /// <summary>Takes out about the largest factor that is left, with each term counted by its size.</summary>
    private double[]? TakeLargest(double[] sizes, double floor)
    {
        var riskiest = Enumerable.Range(0, count).MaxBy(i => sizes[i] * left[i * count + i]);
        if (!(sizes[riskiest] * left[riskiest * count + riskiest] > floor))
        {
            return null;
        }

        var portfolio = new double[count];
        portfolio[riskiest] = 1;
        for (var round = 0; round < PowerRounds; round++)
        {
            TensorPrimitives.Multiply(Times(portfolio), sizes, portfolio);
            TensorPrimitives.Divide(portfolio, Sums.Norm(portfolio), portfolio);
        }

        return Take(portfolio, floor: 0);
    }
}
