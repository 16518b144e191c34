namespace Pricing.Formulas.Baskets;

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
