using MathNet.Numerics;
using Pricing.Smiles;

namespace Pricing.Methods.Copula;

/// <summary>
/// An asset's price at expiry over its forward, as a smooth function of a standard normal score. Its mean is 1. It depends
/// on log-moneyness alone, so it serves any forward.
/// </summary>
internal sealed class Marginal
{
    public const double MostTotalVol = 5;

    /// <summary>Below this, differences of prices are rounding error.</summary>
    private const double LeastTotalVol = 1e-7;

    /// <summary>A price below this share of its forward is as good as zero.</summary>
    private const double LeastValue = 1e-9;

    private const double Spacing = 0.125;

    /// <summary>The function is constant beyond this score, and beyond as much more again as the total vol.</summary>
    private const double Reach = 7.5;

    private readonly double lowest = -Reach, highest;

    /// <summary>The cubic between each two knots, in powers of the share of the way.</summary>
    private readonly (double Level, double Slope, double Square, double Cube)[] pieces;

    /// <exception cref="ArgumentException">The total vol is above <see cref="MostTotalVol"/>.</exception>
    public Marginal(SmileCurve curve, double expiry)
    {
        var root = Math.Sqrt(expiry);
        TotalVol = Require.Within(curve.Vol(0) * root, 0, MostTotalVol, "for the copula, a total vol at the money");
        var count = (int)Math.Ceiling((2 * Reach + 2 * TotalVol) / Spacing);
        highest = lowest + count * Spacing;

        // A cubic B-spline takes one knot beyond each end, and sharpening one more.
        var start = lowest - 2 * Spacing;
        var knots = count + 5;
        var deviation = TotalVol > LeastTotalVol ? TotalVol : Math.Max(curve.Vol(-1), curve.Vol(1)) * root;
        double[] means;
        if (curve.IsFlat || deviation <= LeastTotalVol)
        {
            means = Generate.LinearSpacedMap(knots, start, start + (knots - 1) * Spacing, score => Math.Exp(TotalVol * score));
        }
        else
        {
            var quantiles = new SmileQuantiles(curve, expiry, deviation);
            means = quantiles.Means(start - Spacing / 2, Spacing, knots);
            Repair = quantiles.Repair;
            Unquoted = quantiles.Unquoted;
        }

        var control = Sharpened(means);
        pieces = Pieces(control, 1);
        pieces = Pieces(control, 1 / Mean(_ => 1));
        Sensitivity = Mean(score => score);
    }

    /// <summary>The total vol at the money.</summary>
    public double TotalVol { get; }

    /// <summary>The mean slope in the score, which is the total vol of a lognormal.</summary>
    public double Sensitivity { get; }

    /// <inheritdoc cref="SmileQuantiles.Repair"/>
    public double Repair { get; }

    /// <inheritdoc cref="SmileQuantiles.Unquoted"/>
    public double Unquoted { get; }

    public double At(double score)
    {
        Span<double> value = [0];
        AddTo(value, 1, score, 0);
        return Math.Max(value[0], LeastValue);
    }

    /// <summary>The score at which the function reaches a value, by bisection. Beyond its values, that is the end of its scores.</summary>
    public double ScoreOf(double value)
    {
        const int Halvings = 40;
        var (below, above) = (lowest, highest);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (below + above) / 2;
            (below, above) = At(middle) < value ? (middle, above) : (below, middle);
        }

        return (below + above) / 2;
    }

    /// <summary>Adds the function, times an amount, at evenly spaced scores.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddTo(Span<double> values, double amount, double firstScore, double step)
    {
        var place = (firstScore - lowest) / Spacing;
        var stride = step / Spacing;
        var end = (highest - lowest) / Spacing - 1e-9;
        foreach (ref var value in values)
        {
            var inside = double.MinNative(double.MaxNative(place, 0), end);
            var t = inside - Math.Floor(inside);
            ref readonly var piece = ref pieces[double.ConvertToIntegerNative<int>(inside)];
            value += amount * (piece.Level + t * (piece.Slope + t * (piece.Square + t * piece.Cube)));
            place += stride;
        }
    }

    /// <summary>Undoes, to second order, the blur of the means and that of the B-spline.</summary>
    private static double[] Sharpened(double[] values)
    {
        const double Blur = 1.0 / 24 + 1.0 / 6;
        var sharp = new double[values.Length - 2];
        for (var i = 0; i < sharp.Length; i++)
        {
            sharp[i] = values[i + 1] - Blur * (values[i] - 2 * values[i + 1] + values[i + 2]);
        }

        return sharp;
    }

    private static (double, double, double, double)[] Pieces(double[] control, double scale)
    {
        var pieces = new (double, double, double, double)[control.Length - 3];
        for (var i = 0; i < pieces.Length; i++)
        {
            var a = scale * control[i];
            var b = scale * control[i + 1];
            var c = scale * control[i + 2];
            var d = scale * control[i + 3];
            pieces[i] = ((a + 4 * b + c) / 6, (c - a) / 2, (a - 2 * b + c) / 2, (d - a) / 6 + (b - c) / 2);
        }

        return pieces;
    }

    /// <summary>The mean of the function times a factor, by the trapezoid rule on the knots and the points between them.</summary>
    private double Mean(Func<double, double> factor)
    {
        Span<double> values = new double[2 * pieces.Length + 1];
        AddTo(values, Spacing / 2, lowest, Spacing / 2);
        var mean = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            var score = lowest + i * Spacing / 2;
            mean += values[i] * factor(score) * Gaussian.Density<OneLane>(score).First;
        }

        return mean;
    }
}
