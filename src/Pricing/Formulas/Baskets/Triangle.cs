namespace Pricing;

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

/// <summary>A <see cref="Triangle"/> in each lane, but for those whose lone term is zero: they are absent.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct TriangleLanes<T>(T lone, T first, T second, T loneToFirst, T loneToSecond, T firstToSecond)
    where T : unmanaged, ILanes<T>
{
    public readonly T Lone = lone, First = first, Second = second;
    public readonly T LoneToFirst = loneToFirst, LoneToSecond = loneToSecond, FirstToSecond = firstToSecond;

    [MethodImpl(AggressiveInlining)]
    public T IsPresent() => ~T.Equal(Lone, default);

    /// <summary>
    /// +1 if the lone term ending above the pair is out of the money, −1 if its ending below is. Engines price that side.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Side() => T.Select(Lone <= First + Second, 1.0, -1.0);

    public Triangle InLane(int lane) => new(
        Lanes.Of(Lone, lane), Lanes.Of(First, lane), Lanes.Of(Second, lane),
        Lanes.Of(LoneToFirst, lane), Lanes.Of(LoneToSecond, lane), Lanes.Of(FirstToSecond, lane));
}
