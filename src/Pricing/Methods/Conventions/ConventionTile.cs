namespace Pricing;

/// <summary>
/// Prices some trades by a convention, with their warnings. The trades are read and screened a vector at a time. Then every flat-vol price
/// that they need is found in one batch.
/// </summary>
internal readonly ref struct ConventionTile : IVectorOfTrades
{
    /// <summary>Enough for several whole <see cref="TriangleBatch"/>es. The tile then takes 30 KB of stack.</summary>
    public const int Most = 128;

    /// <summary>The prices are those at the trades' own strikes, then at the lower neighbours, and then at the upper.</summary>
    private const int Slots = 3;

    private readonly Convention convention;
    private readonly Span<Reading> readings;
    private readonly Span<ConventionChecks> checks;
    private readonly FlatPrices prices;

    private ConventionTile(Convention convention, Span<Reading> readings, Span<ConventionChecks> checks, FlatPrices prices)
    {
        this.convention = convention;
        this.readings = readings;
        this.checks = checks;
        this.prices = prices;
    }

    /// <summary>Writes the valuations of at most <see cref="Most"/> trades.</summary>
    /// <param name="convention">The convention.</param>
    /// <param name="trades">They have no zero weights.</param>
    /// <param name="readings">Room for as many readings.</param>
    /// <param name="valuations">The answers.</param>
    /// <exception cref="ArgumentException">One of the trades has no price.</exception>
    [MethodImpl(AggressiveOptimization)]
    public static void Price(Convention convention, ReadOnlySpan<Trade> trades, Span<Reading> readings, Span<Result<Valuation>> valuations)
    {
        var slots = Slots * trades.Length;
        var waiting = new PairColumns(stackalloc double[PairColumns.RoomFor(slots)]);
        var waitingCount = 0;
        var prices = new FlatPrices(stackalloc double[slots], waiting, stackalloc int[slots], ref waitingCount);
        var tile = new ConventionTile(convention, readings, stackalloc ConventionChecks[trades.Length], prices);
        tile.checks.Clear();
        VectorsOfTrades.Run(trades, ref tile);
        var found = tile.prices.Finish();
        for (var i = 0; i < trades.Length; i++)
        {
            var (below, above) = (found[trades.Length + i], found[2 * trades.Length + i]);
            var warnings = tile.checks[i].Warnings(trades[i], readings[i], found[i], below, above);
            valuations[i] = new(new Valuation(found[i], warnings, readings[i].Working));
        }
    }

    /// <summary>Keeps the trades' readings, and asks for their prices.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(scoped TradeLanes<T> lanes, int start)
        where T : unmanaged, ILanes<T>
    {
        Span<T> room = stackalloc T[VolLadder<T>.RoomFor(lanes.Legs.Count)];
        var read = new VolLadder<T>(convention, lanes, room);
        Reading.Into(lanes, read.Choice, read.Points, read.Vols, readings[start..]);
        prices.Add(lanes, wanted: ~default(T), lanes.Strike, read.Vols, start);
        if (read.HasNeighbours)
        {
            Screen(lanes, read, start);
        }
    }

    /// <summary>Sets the trades' checks, and asks for the neighbours' prices where those are needed.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Screen<T>(scoped in TradeLanes<T> lanes, scoped in VolLadder<T> read, int start)
        where T : unmanaged, ILanes<T>
    {
        var screens = new ConventionScreens<T>(lanes, read.Vols);
        T isOpen = screens.IsOpen();
        T isInside = screens.IsWellInsideBounds();
        T isUnsteady = convention.UsesSkews ? screens.IsUnsteady(convention, read, asked: isOpen) : 0;
        T pricedGap = read.Gap & isOpen & ~screens.IsGentle(read);
        if (T.Any(pricedGap > 0))
        {
            prices.Add(lanes, pricedGap > 0, lanes.Strike - read.Gap, read.Below, checks.Length + start);
            prices.Add(lanes, pricedGap > 0, lanes.Strike + read.Gap, read.Above, 2 * checks.Length + start);
        }

        T isDoubtful = isOpen & ((pricedGap > 0) | ~isInside | isUnsteady);
        for (var left = lanes.Among(isDoubtful); left != 0; left &= left - 1)
        {
            var lane = int.TrailingZeroCount(left);
            if (!lanes.Trades[lane].IsLognormal)
            {
                var deviation = Lanes.Of(read.Deviation, lane);
                checks[start + lane] = new(deviation, pricedGap.Lane(lane), !isInside.IsSet(lane), isUnsteady.IsSet(lane));
            }
        }
    }
}
