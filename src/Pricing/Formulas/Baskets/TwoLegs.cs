namespace Pricing.Formulas.Baskets;

/// <summary>A call on two signed amounts less a strike, with the total variances of the legs' logs and of their log-ratio.</summary>
internal readonly record struct TwoLegs(double Amount1, double Amount2, double Strike, double Variance1, double Variance2, double Between)
{
    /// <inheritdoc cref="PairLanes{T}.IsVanilla"/>
    public bool IsVanilla
    {
        [MethodImpl(AggressiveInlining)]
        get => OneLane.All(InEveryLane<OneLane>().IsVanilla());
    }

    [MethodImpl(AggressiveInlining)]
    public static TwoLegs Of(double amount1, double amount2, double strike, double variance1, double variance2, double covariance) =>
        new(amount1, amount2, strike, variance1, variance2, RatioVariance(variance1, variance2, covariance));

    /// <inheritdoc cref="PairLanes{T}.OfTerms"/>
    [MethodImpl(AggressiveInlining)]
    public static TwoLegs OfTerms(Terms terms) =>
        PairLanes<OneLane>.OfTerms(terms.Amounts[0], terms.Amounts[1], terms.Amounts[2], terms.RatioVariances).InLane(0);

    /// <inheritdoc cref="PairLanes{T}.RatioVariance"/>
    [MethodImpl(AggressiveInlining)]
    public static double RatioVariance(double variance1, double variance2, double covariance) =>
        PairLanes<OneLane>.RatioVariance(variance1, variance2, covariance).First;

    [MethodImpl(AggressiveInlining)]
    public PairLanes<T> InEveryLane<T>()
        where T : unmanaged, ILanes<T> => new(Amount1, Amount2, Strike, Variance1, Variance2, Between);
}
