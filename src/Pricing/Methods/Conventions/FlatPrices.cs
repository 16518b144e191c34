namespace Pricing;

/// <summary>Slots for the prices of <see cref="FlatSpread"/>s. Those on one or two legs wait, and are found together.</summary>
/// <param name="prices">The slots: at most a tile.</param>
/// <param name="waiting">Room for as many options.</param>
/// <param name="slots">Room for their slots.</param>
internal ref struct FlatPrices(Span<double> prices, PairColumns waiting, Span<int> slots)
{
    private readonly Span<double> prices = prices;
    private readonly PairColumns waiting = waiting;
    private readonly Span<int> slots = slots;
    private int count;

    /// <summary>Asks for the prices of some trades, each written as a call.</summary>
    /// <param name="lanes">The trades.</param>
    /// <param name="wanted">A mask of those to price.</param>
    /// <param name="strikes">Their strikes.</param>
    /// <param name="vols">Their vols.</param>
    /// <param name="slot">The first lane's slot. The others' follow it.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(scoped TradeLanes<T> lanes, T wanted, T strikes, scoped Span<T> vols, int slot)
        where T : unmanaged, ILanes<T>
    {
        var amounts = lanes.Legs.Amounts;
        var (second, correlation) = vols.Length == 2 ? ((amounts[1], vols[1]), lanes.Legs.Correlation(1, 0)) : default;
        var pair = new FlatPair<T>((amounts[0], vols[0]), second, strikes, correlation, lanes.RootOfExpiry);
        var waits = vols.Length <= 2 ? pair.IsOrdinary : 0;
        if (T.All(wanted & waits))
        {
            waiting.Set(count, pair.Calls);
            for (var lane = 0; lane < lanes.Trades.Length; lane++)
            {
                slots[count++] = slot + lane;
            }

            return;
        }

        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            if (wanted.IsSet(lane) && waits.IsSet(lane))
            {
                waiting.Set(count, pair.Calls.InLane(lane));
                slots[count++] = slot + lane;
            }
            else if (wanted.IsSet(lane))
            {
                prices[slot + lane] = PriceNow(lanes.Trades[lane], Lanes.InLane(vols, lane), strikes.Lane(lane));
            }
        }
    }

    /// <summary>The slots, of which those that were asked for are filled.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly ReadOnlySpan<double> Finish()
    {
        Span<double> calls = stackalloc double[count];
        LognormalPair.Calls(waiting, calls);
        for (var i = 0; i < count; i++)
        {
            prices[slots[i]] = calls[i];
        }

        return prices;
    }

    private static double PriceNow(Trade trade, double[] vols, double strike) =>
        (FlatSpread.Of(trade, vols) with { Strike = strike }).Price();
}
