namespace Pricing.Formulas.Baskets;

/// <summary>
/// Three terms, which always come down to one against two: (lone − first − second)⁺ or its mirror. It holds the amounts'
/// sizes and the variances of their log-ratios, of which the last must be positive.
/// </summary>
internal readonly record struct Triangle(
    double Lone, double First, double Second, double LoneToFirst, double LoneToSecond, double FirstToSecond)
{
    /// <inheritdoc cref="TriangleLanes{T}.Side"/>
    public double Side => InEveryLane<OneLane>().Side().First;

    public double Largest => Math.Max(Lone, Math.Max(First, Second));

    /// <summary>The time value, which is the same for the payoff and its mirror.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TimeValue(in TriangleFindings found) =>
        Math.Max(Side * (Lone * found.Lone - First * found.First - Second * found.Second), 0);

    [MethodImpl(AggressiveInlining)]
    public TriangleLanes<T> InEveryLane<T>()
        where T : unmanaged, ILanes<T> => new(Lone, First, Second, LoneToFirst, LoneToSecond, FirstToSecond);
}
