namespace Pricing;

/// <summary>Slots for the prices of <see cref="FlatSpread"/>s. Those on one or two legs wait, and are found together.</summary>
/// <param name="prices">The slots: at most a tile.</param>
/// <param name="waiting">Room for as many options.</param>
/// <param name="slots">Room for their slots.</param>
/// <param name="count">How many are waiting: 0 at first.</param>
internal readonly ref struct FlatPrices(Span<double> prices, PairColumns waiting, Span<int> slots, ref int count)
{
    private readonly Span<double> prices = prices;
    private readonly PairColumns waiting = waiting;
    private readonly Span<int> slots = slots;
    private readonly ref int count = ref count;

    /// <summary>Asks for the prices of some trades, each written as a call.</summary>
    /// <param name="lanes">The trades.</param>
    /// <param name="wanted">A mask of those to price.</param>
    /// <param name="strikes">Their strikes.</param>
    /// <param name="vols">Their vols.</param>
    /// <param name="slot">The first lane's slot. The others' follow it.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(scoped in TradeLanes<T> lanes, T wanted, T strikes, scoped Span<T> vols, int slot)
        where T : unmanaged, ILanes<T>
    {
        var amounts = lanes.Legs.Amounts;
        var isPair = vols.Length == 2;
        var second = (isPair ? amounts[1] : default, isPair ? vols[1] : default);
        T correlation = isPair ? lanes.Legs.Correlation(1, 0) : default;
        var pair = new FlatPair<T>((amounts[0], vols[0]), second, strikes, correlation, lanes.RootOfExpiry);
        T waits = vols.Length <= 2 ? wanted & pair.IsOrdinary : default;
        waiting.Set(count, pair.Calls);

        // Those that wait move down over those that do not.
        var (first, next) = (count, count);
        for (var left = lanes.Among(waits); left != 0; left &= left - 1, next++)
        {
            var lane = int.TrailingZeroCount(left);
            waiting.Move(first + lane, next);
            slots[next] = slot + lane;
        }

        count = next;
        if (T.Any(wanted & ~waits))
        {
            PriceNow(lanes.Trades, wanted & ~waits, strikes, vols, prices[slot..]);
        }
    }

    /// <summary>The slots, of which those that were asked for are filled.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<double> Finish()
    {
        Span<double> calls = stackalloc double[count];
        LognormalPair.Calls(waiting, calls);
        for (var i = 0; i < count; i++)
        {
            prices[slots[i]] = calls[i];
        }

        return prices;
    }

    private static void PriceNow<T>(ReadOnlySpan<Trade> trades, T wanted, T strikes, Span<T> vols, Span<double> prices)
        where T : unmanaged, ILanes<T>
    {
        for (var lane = 0; lane < trades.Length; lane++)
        {
            if (wanted.IsSet(lane))
            {
                prices[lane] = (FlatSpread.Of(trades[lane], Lanes.InLane(vols, lane)) with { Strike = strikes.Lane(lane) }).Price();
            }
        }
    }
}
