namespace Pricing;

/// <summary>
/// Prices some trades by a convention, with their warnings. The trades are read and screened a vector at a time. Then every flat-vol price
/// that they need is found in one batch.
/// </summary>
internal ref struct ConventionTile
{
    /// <summary>With their neighbouring strikes, this many trades fill about one <see cref="TriangleBatch"/>.</summary>
    public const int Most = 32;

    /// <summary>The prices are those at the trades' own strikes, then at the lower neighbours, and then at the upper.</summary>
    private const int Slots = 3;

    private readonly Convention convention;
    private readonly Span<Reading> readings;
    private readonly Span<ConventionChecks> checks;
    private FlatPrices prices;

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
        var prices = new FlatPrices(stackalloc double[slots], stackalloc TwoLegs[slots], stackalloc int[slots]);
        var tile = new ConventionTile(convention, readings, stackalloc ConventionChecks[trades.Length], prices);
        tile.checks.Clear();
        for (var start = 0; start < trades.Length;)
        {
            start += trades.Length - start == 1 || trades[start + 1].Legs != trades[start].Legs ? tile.Read<OneLane>(trades, start)
                : Lanes.UseWide ? tile.Read<WideLanes>(trades, start)
                : tile.Read<VectorLanes>(trades, start);
        }

        var found = tile.prices.Finish();
        for (var i = 0; i < trades.Length; i++)
        {
            var warnings = tile.checks[i].Warnings(readings[i], found[i], found[trades.Length + i], found[2 * trades.Length + i]);
            valuations[i] = new(readings[i].ToValuation(found[i], warnings));
        }
    }

    /// <summary>Reads the trades from <paramref name="start"/> on that fit one vector, and returns their number.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int Read<T>(ReadOnlySpan<Trade> trades, int start)
        where T : unmanaged, ILanes<T>
    {
        var legs = trades[start].Legs;
        var count = 1;
        var hasSmiles = !trades[start].IsLognormal;
        for (; count < T.Count && start + count < trades.Length && trades[start + count].Legs == legs; count++)
        {
            hasSmiles = hasSmiles || !trades[start + count].IsLognormal;
        }

        var lanes = new TradeLanes<T>(trades.Slice(start, count), stackalloc T[TradeLanes<T>.RoomFor(legs)]);
        Span<T> points = stackalloc T[legs];
        Span<T> vols = stackalloc T[legs];
        var choice = lanes.Read(convention, points, vols);
        Reading.Into(lanes, choice, points, vols, readings[start..]);
        prices.Add(lanes, wanted: ~default(T), lanes.Strike, vols, start);
        if (legs > 1 && hasSmiles)
        {
            Screen(lanes, choice, points, vols, start);
        }

        return count;
    }

    /// <summary>Sets the trades' checks, and asks for the neighbours' prices where those are needed.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Screen<T>(scoped TradeLanes<T> lanes, in WeightChoice<T> choice, scoped Span<T> points, scoped Span<T> vols, int start)
        where T : unmanaged, ILanes<T>
    {
        Span<T> below = stackalloc T[vols.Length];
        Span<T> above = stackalloc T[vols.Length];
        Span<T> exposures = stackalloc T[vols.Length];
        var screens = new ConventionScreens<T>(lanes, vols);
        var (deviation, gap) = screens.Ladder();
        lanes.ReadAt(convention, lanes.Strike - gap, below);
        lanes.ReadAt(convention, lanes.Strike + gap, above);
        lanes.Exposures(vols, exposures);
        var risks = screens.FixedRisks(exposures);
        T isOpen = screens.IsOpen();
        T isInside = screens.IsWellInsideBounds();
        T isSteady = convention.UsesSkews ? screens.IsSteady(choice, points, exposures, risks) : ~default(T);
        T pricedGap = gap & isOpen & ~screens.IsGentle(below, above, gap);
        if (T.Any(pricedGap > 0))
        {
            prices.Add(lanes, pricedGap > 0, lanes.Strike - gap, below, checks.Length + start);
            prices.Add(lanes, pricedGap > 0, lanes.Strike + gap, above, 2 * checks.Length + start);
        }

        T isDoubtful = isOpen & ((pricedGap > 0) | ~isInside | ~isSteady);
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            if (isDoubtful.IsSet(lane) && lanes.Trades[lane] is { IsLognormal: false } trade)
            {
                var fixedRisks = (risks.Vega.Lane(lane), risks.Correlation.Lane(lane));
                var isUnsteady = !isSteady.IsSet(lane) && IsUnsteady(trade, exposures, lane, fixedRisks);
                checks[start + lane] = new(deviation.Lane(lane), pricedGap.Lane(lane), !isInside.IsSet(lane), isUnsteady);
            }
        }
    }

    private readonly bool IsUnsteady<T>(Trade trade, Span<T> exposures, int lane, (double Vega, double Correlation) risks)
        where T : unmanaged, ILanes<T> =>
        ConventionChecks.AreWeightsUnsteady(new(convention, trade), Lanes.InLane(exposures, lane), risks);
}
