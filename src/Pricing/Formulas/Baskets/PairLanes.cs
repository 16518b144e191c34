namespace Pricing.Formulas.Baskets;

/// <summary>A <see cref="TwoLegs"/> in each lane. Its three terms are the two legs and the strike.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct PairLanes<T>(T amount1, T amount2, T strike, T variance1, T variance2, T between)
    where T : unmanaged, ILanes<T>
{
    public readonly T Amount1 = amount1, Amount2 = amount2, Strike = strike;
    public readonly T Variance1 = variance1, Variance2 = variance2, Between = between;

    [MethodImpl(AggressiveInlining)]
    public static PairLanes<T> Of(T amount1, T amount2, T strike, T variance1, T variance2, T covariance) =>
        new(amount1, amount2, strike, variance1, variance2, RatioVariance(variance1, variance2, covariance));

    /// <summary>Three terms, with the row-major variances of their log-ratios. The last serves as numeraire and strike.</summary>
    [MethodImpl(AggressiveInlining)]
    public static PairLanes<T> OfTerms(T first, T second, T last, ReadOnlySpan<double> ratioVariances) =>
        new(first, second, -last, ratioVariances[2], ratioVariances[5], ratioVariances[1]);

    /// <summary>The variance of the log of one leg over another. What is left of twins by rounding alone is zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T RatioVariance(T variance1, T variance2, T covariance)
    {
        T variance = variance1 - covariance + (variance2 - covariance);
        return variance & (variance > variance1 * 5e-16);
    }

    [MethodImpl(AggressiveInlining)]
    public TwoLegs InLane(int lane) => new(
        Lanes.Of(Amount1, lane), Lanes.Of(Amount2, lane), Lanes.Of(Strike, lane),
        Lanes.Of(Variance1, lane), Lanes.Of(Variance2, lane), Lanes.Of(Between, lane));

    [MethodImpl(AggressiveInlining)]
    public T Intrinsic() => T.Max(Amount1 + Amount2 - Strike, default);

    /// <summary>The option is Black's or Margrabe's if one of its three terms is absent, two move as one, or all have one sign.</summary>
    [MethodImpl(AggressiveInlining)]
    public T IsVanilla() => IsFirstSure() | IsSecondSure() | T.Equal(Strike, default) | (Between <= default(T))
        | ~(LegsDiffer() | StrikeDiffersFromSecond());

    /// <summary>For those that are vanillas. Black's formula takes a strike of either sign, and a type of 1 for a put.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Type, T Forward, T Strike, T TotalVol) ToVanilla()
    {
        T isExchange = T.Equal(Strike, default);
        T risky = ByCase(Amount1, Amount2, T.Select(isExchange, Amount1, Amount1 + Amount2));
        T other = ByCase(Amount2 - Strike, Amount1 - Strike, T.Select(isExchange, Amount2, -Strike));
        T variance = ByCase(Variance1, Variance2, T.Select(isExchange, Between, Variance1));
        T isCall = risky >= default(T);
        return (~isCall & 1, T.Select(isCall, risky, -risky), T.Select(isCall, -other, other), T.Sqrt(T.Max(variance, default)));
    }

    /// <summary>The vanillas are absent from them.</summary>
    [MethodImpl(AggressiveInlining)]
    public TriangleLanes<T> ToTriangles()
    {
        var (lone, first, second) = ByRole(T.Abs(Amount1), T.Abs(Amount2), T.Abs(Strike));

        // Each variance lies opposite the term that has no part in it.
        var (firstToSecond, loneToSecond, loneToFirst) = ByRole(Variance2, Variance1, Between);
        return new(lone & ~IsVanilla(), first, second, loneToFirst, loneToSecond, firstToSecond);
    }

    /// <summary>Three values of the legs and the strike, in the order of their roles in the triangle.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Lone, T First, T Second) ByRole(T leg1, T leg2, T strike)
    {
        T isLegAlone = LegsDiffer();
        T isSecondAlone = isLegAlone & StrikeDiffersFromSecond();
        return (
            T.Select(isLegAlone, T.Select(isSecondAlone, leg2, leg1), strike),
            T.Select(isLegAlone ^ isSecondAlone, leg2, leg1),
            T.Select(isLegAlone, strike, leg2));
    }

    /// <summary>The inverse of <see cref="ByRole"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T Leg1, T Leg2, T Strike) ByTerm(T lone, T first, T second)
    {
        T isLegAlone = LegsDiffer();
        T isSecondAlone = isLegAlone & StrikeDiffersFromSecond();
        return (
            T.Select(isLegAlone ^ isSecondAlone, lone, first),
            T.Select(isLegAlone, T.Select(isSecondAlone, lone, first), second),
            T.Select(isLegAlone, second, lone));
    }

    /// <summary>Whether the legs' terms have opposite signs.</summary>
    [MethodImpl(AggressiveInlining)]
    private T LegsDiffer() => (Amount1 > default(T)) ^ (Amount2 > default(T));

    [MethodImpl(AggressiveInlining)]
    private T StrikeDiffersFromSecond() => (Amount2 > default(T)) ^ (Strike < default(T));

    [MethodImpl(AggressiveInlining)]
    private T IsFirstSure() => T.Equal(Amount1, default) | (Variance1 <= default(T));

    [MethodImpl(AggressiveInlining)]
    private T IsSecondSure() => T.Equal(Amount2, default) | (Variance2 <= default(T));

    [MethodImpl(AggressiveInlining)]
    private T ByCase(T secondSure, T firstSure, T bothRisky) =>
        T.Select(IsSecondSure(), secondSure, T.Select(IsFirstSure(), firstSure, bothRisky));
}
