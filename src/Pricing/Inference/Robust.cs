using MathNet.Numerics.Statistics;

namespace Pricing.Inference;

/// <summary>Measures of returns that a few wild days cannot sway.</summary>
internal static class Robust
{
    /// <summary>A normal variable's standard deviation, over the median of its size.</summary>
    private const double PerMedian = 1.4826;

    /// <summary>Clipping at so many deviations changes only one normal value in twenty.</summary>
    private const double ClipAt = 2;

    /// <summary>A standard deviation that ignores outliers, and days without a trade.</summary>
    public static double Deviation(double[] values) =>
        PerMedian * values.Where(value => value != 0).Select(Math.Abs).DefaultIfEmpty().Median();

    /// <summary>The values, with outliers cut down to an ordinary size.</summary>
    public static double[] Clipped(double[] values)
    {
        var most = ClipAt * Deviation(values);
        return Array.ConvertAll(values, value => Math.Clamp(value, -most, most));
    }
}
