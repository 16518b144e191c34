using MathNet.Numerics.Interpolation;

namespace Pricing.Numerics;

/// <summary>
/// The polynomial through a function's values at Chebyshev's points, with an estimate of its error (Trefethen, Approximation Theory and
/// Approximation Practice, chapters 4 and 5).
/// </summary>
internal sealed class ChebyshevCurve
{
    public const int Nodes = Degree + 1;

    private const int Degree = 16;

    /// <summary>The points from −1 to 1.</summary>
    private static readonly double[] Points = [.. Enumerable.Range(0, Nodes).Select(i => -double.CosPi((double)i / Degree))];

    /// <summary>Their barycentric weights alternate in sign, and are halved at the ends.</summary>
    private static readonly double[] Weights = [.. Enumerable.Range(0, Nodes).Select(i => double.CosPi(i) / (i is 0 or Degree ? 2 : 1))];

    private readonly Barycentric polynomial;

    /// <param name="nodes">Those of <see cref="NodesBetween"/>.</param>
    /// <param name="values">The function at each.</param>
    public ChebyshevCurve(double[] nodes, double[] values)
    {
        polynomial = new(nodes, values, Weights);
        Size = values.Max(Math.Abs);

        var last = 0.0;
        var nextToLast = 0.0;
        for (var i = 0; i < Nodes; i++)
        {
            last += Weights[i] * values[i];
            nextToLast += Weights[i] * Points[i] * values[i];
        }

        Error = 2 * (Math.Abs(last) + Math.Abs(nextToLast)) / Degree;
    }

    /// <summary>The largest of the values, in size.</summary>
    public double Size { get; }

    /// <summary>
    /// The size of the last two terms of its Chebyshev series. Those of a smooth function fall fast, and a kink's do not.
    /// </summary>
    public double Error { get; }

    public static double[] NodesBetween(double low, double high) => Array.ConvertAll(Points, at => double.Lerp(low, high, (1 + at) / 2));

    public double At(double point) => polynomial.Interpolate(point);
}
