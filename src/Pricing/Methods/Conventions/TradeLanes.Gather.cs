namespace Pricing;

// From the trades' objects into their lanes.
internal readonly ref partial struct TradeLanes<T>
{
    /// <summary>Fills the room, and returns the bits of the legs whose curve is shared.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Gather()
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            GatherOption(Trades[lane < Trades.Length ? lane : 0], lane);
        }

        var shared = 0;
        for (var leg = 0; leg < legs; leg++)
        {
            shared |= GatherSmiles(leg) ? 1 << leg : 0;
        }

        RootOfExpiry = T.Sqrt(RootOfExpiry);
        for (var leg = 0; leg < legs; leg++)
        {
            Legs.Amounts[leg] = CallForm.AmountsOf(callWeights: Legs.Amounts[leg], Forwards[leg]);
        }

        return shared;
    }

    /// <summary>It leaves the expiry in place of its root, and the weights in place of the amounts.</summary>
    [MethodImpl(AggressiveInlining)]
    private void GatherOption(Trade trade, int lane)
    {
        Strike.SetLane(lane, trade.CallStrike);
        RootOfExpiry.SetLane(lane, trade.Option.Expiry);
        var values = Legs;
        var correlations = trade.Correlation.UpperSpan;
        for (int leg = 0, pair = 0; leg < values.Count; leg++)
        {
            values.Amounts[leg].SetLane(lane, trade.Option.CallWeight(leg));
            for (var later = leg + 1; later < values.Count; later++)
            {
                values.Correlation(later, leg).SetLane(lane, correlations[pair++]);
            }
        }
    }

    /// <summary>Returns whether all the trades have one curve on this leg, and it cannot fail.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool GatherSmiles(int leg)
    {
        ref T atmVols = ref Legs.AtmVols[leg], skews = ref Legs.Skews[leg], forwards = ref Forwards[leg];
        ref T leastVols = ref LeastVols[leg], mostVols = ref MostVols[leg];
        ref T lowest = ref LowestQuotes[leg], highest = ref HighestQuotes[leg];
        var first = Trades[0].SmileOf(leg);
        (atmVols, skews, forwards) = (first.AtmVol, first.AtmSkew, first.Forward);
        (leastVols, mostVols, lowest, highest) = (first.NearVols.Least, first.NearVols.Most, first.Curve.Min, first.Curve.Max);
        var isShared = T.Count > 1 && !first.Curve.CanFail;
        for (var lane = 1; lane < Trades.Length; lane++)
        {
            var smile = Trades[lane].SmileOf(leg);
            if (!ReferenceEquals(smile, first))
            {
                atmVols.SetLane(lane, smile.AtmVol);
                skews.SetLane(lane, smile.AtmSkew);
                forwards.SetLane(lane, smile.Forward);
                leastVols.SetLane(lane, smile.NearVols.Least);
                mostVols.SetLane(lane, smile.NearVols.Most);
                lowest.SetLane(lane, smile.Curve.Min);
                highest.SetLane(lane, smile.Curve.Max);
                isShared &= ReferenceEquals(smile.Curve, first.Curve);
            }
        }

        return isShared;
    }
}
