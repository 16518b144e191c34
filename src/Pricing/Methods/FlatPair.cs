namespace Pricing;

/// <summary>A <see cref="FlatSpread"/> on one or two legs in each lane. One leg has zeros for the second.</summary>
internal readonly struct FlatPair<T>
    where T : unmanaged, ILanes<T>
{
    public readonly PairLanes<T> Calls;

    /// <summary>A mask of those whose inputs are too moderate to need any check.</summary>
    public readonly T IsOrdinary;

    [MethodImpl(AggressiveInlining)]
    public FlatPair((T Amount, T Vol) first, (T Amount, T Vol) second, T strike, T correlation, T rootOfExpiry)
    {
        T totalX = first.Vol * rootOfExpiry;
        T totalY = second.Vol * rootOfExpiry;
        T totalSpread = Margrabe.SpreadVol(first.Vol, second.Vol, correlation) * rootOfExpiry;
        Calls = new(first.Amount, second.Amount, strike, totalX * totalX, totalY * totalY, totalSpread * totalSpread);
        IsOrdinary = (T.Abs(first.Amount) >= 1 / InputRules.Largest)
            & (T.Abs(first.Amount) + T.Abs(second.Amount) + T.Abs(strike) + rootOfExpiry <= InputRules.Largest)
            & (totalX + totalY + totalSpread <= LognormalBasket.MostTotalVol);
    }
}
