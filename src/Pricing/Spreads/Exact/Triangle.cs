namespace Pricing;

/// <summary>
/// Three terms, which always come down to one against two: (lone − first − second)⁺ or its mirror. As points, the second
/// lies at the origin, the first at (<see cref="Base"/>, 0) and the lone one at (<see cref="Foot"/>, <see cref="Height"/>).
/// </summary>
internal readonly struct Triangle
{
    /// <summary>The amounts are sizes, and the variances those of log-ratios; the one between the pair must be positive.</summary>
    [MethodImpl(AggressiveInlining)]
    public Triangle(double lone, double first, double second, double loneToFirst, double loneToSecond, double firstToSecond)
    {
        (Lone, First, Second) = (lone, first, second);
        Base = Math.Sqrt(firstToSecond);
        var foot = (firstToSecond + loneToSecond - loneToFirst) / (2 * Base);
        var heightSquared = loneToSecond - foot * foot;
        (Foot, Height) = heightSquared >= 0 ? (foot, Math.Sqrt(heightSquared)) : (Math.CopySign(Math.Sqrt(loneToSecond), foot), 0);
    }

    public double Lone { get; }

    public double First { get; }

    public double Second { get; }

    public double Base { get; }

    public double Foot { get; }

    public double Height { get; }

    /// <summary>+1 if the lone term ending above the pair is out of the money, −1 if its ending below is. Engines price that side.</summary>
    public double Side => Lone <= First + Second ? 1 : -1;

    /// <summary>The time value, which is the same for the payoff and its mirror.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TimeValue(double tolerance)
    {
        var found = Find(withCurvatures: false, tolerance);
        return Math.Max(Side * (Lone * found.Lone - First * found.First - Second * found.Second), 0);
    }

    /// <summary>Prices three terms of mixed signs, no two of which move as one.</summary>
    public static void Find(Terms terms, Exercise exercise, double tolerance)
    {
        var amounts = terms.Amounts;
        var lone = amounts[1] > 0 == amounts[2] > 0 ? 0 : amounts[0] > 0 == amounts[2] > 0 ? 1 : 2;
        var (first, second) = ((lone + 1) % 3, (lone + 2) % 3);
        var triangle = new Triangle(
            Math.Abs(amounts[lone]), Math.Abs(amounts[first]), Math.Abs(amounts[second]),
            terms.RatioVariance(lone, first), terms.RatioVariance(lone, second), terms.RatioVariance(first, second));
        var found = triangle.Find(exercise.HasCurvatures, tolerance);

        var isInTheMoney = triangle.Side * amounts[lone] < 0;
        exercise.Probabilities[lone] = isInTheMoney ? 1 - found.Lone : found.Lone;
        exercise.Probabilities[first] = isInTheMoney ? 1 - found.First : found.First;
        exercise.Probabilities[second] = isInTheMoney ? 1 - found.Second : found.Second;
        if (exercise.HasCurvatures)
        {
            // The price is homogeneous, so each row sums to zero.
            exercise.Curvature(first, first) = found.FirstFirst;
            exercise.Curvature(second, second) = found.SecondSecond;
            exercise.Curvature(first, second) = exercise.Curvature(second, first) = found.FirstSecond;
            exercise.Curvature(lone, first) = exercise.Curvature(first, lone) = -found.FirstFirst - found.FirstSecond;
            exercise.Curvature(lone, second) = exercise.Curvature(second, lone) = -found.SecondSecond - found.FirstSecond;
            exercise.Curvature(lone, lone) = found.FirstFirst + 2 * found.FirstSecond + found.SecondSecond;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private TriangleFindings Find(bool withCurvatures, double tolerance) =>
        Lanes.UseWide ? Find<WideLanes>(withCurvatures, tolerance) : Find<VectorLanes>(withCurvatures, tolerance);

    /// <summary>The lanes run across quadrature nodes, so one option alone fills them.</summary>
    [MethodImpl(AggressiveInlining)]
    public TriangleFindings Find<T>(bool withCurvatures, double tolerance)
        where T : unmanaged, ILanes<T> =>
        TriangleWindows.Find<T>(this, withCurvatures);
}
