namespace Pricing;

/// <summary>
/// A <see cref="FlatSpread"/> on one or two legs in each lane, as <see cref="TwoLegs"/>. One leg has zeros for the second.
/// </summary>
internal struct FlatPair<T>
    where T : unmanaged, ILanes<T>
{
    private T firstAmount, secondAmount, strike, firstVariance, secondVariance, between;

    [MethodImpl(AggressiveInlining)]
    public FlatPair((T Amount, T Vol) first, (T Amount, T Vol) second, T strike, T correlation, T rootOfExpiry)
    {
        T totalX = first.Vol * rootOfExpiry;
        T totalY = second.Vol * rootOfExpiry;
        T totalSpread = Margrabe.SpreadVol(first.Vol, second.Vol, correlation) * rootOfExpiry;
        (firstAmount, secondAmount, this.strike) = (first.Amount, second.Amount, strike);
        (firstVariance, secondVariance, between) = (totalX * totalX, totalY * totalY, totalSpread * totalSpread);
        IsOrdinary = (T.Abs(firstAmount) >= 1 / InputRules.Largest)
            & (T.Abs(firstAmount) + T.Abs(secondAmount) + T.Abs(strike) + rootOfExpiry <= InputRules.Largest)
            & (totalX + totalY + totalSpread <= LognormalBasket.MostTotalVol);
    }

    /// <summary>A mask of those whose inputs are too moderate to need any check.</summary>
    public T IsOrdinary { get; }

    [MethodImpl(AggressiveInlining)]
    public TwoLegs InLane(int lane) => new(
        firstAmount.Lane(lane),
        secondAmount.Lane(lane),
        strike.Lane(lane),
        firstVariance.Lane(lane),
        secondVariance.Lane(lane),
        between.Lane(lane));
}
