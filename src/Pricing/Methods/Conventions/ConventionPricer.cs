namespace Pricing;

internal sealed class ConventionPricer(Convention convention) : Pricer
{
    private const int ScanIntervals = 64;

    public override double Value(Trade trade) => Reading.SpreadOf(convention, trade).Price();

    public override Valuation Price(Trade trade)
    {
        var (reading, valuation) = (default(Reading), default(Result<Valuation>));
        ConventionTile.Price(convention, new(in trade), new(ref reading), new(ref valuation));
        return valuation.Value;
    }

    public override Result<Valuation>[] PriceAll(Trade[] trades) => ByTiles<Valuation>(trades, PriceTile, Price);

    public override Greeks Greeks(Trade trade, Sticky sticky)
    {
        var (valuation, greeks) = (new Result<Valuation>(Price(trade)), default(Result<Greeks>));
        var work = new ConventionGreeks(convention, sticky, new(in valuation), new(ref greeks));
        VectorsOfTrades.Run(new(in trade), ref work);
        return greeks.Value;
    }

    public override Result<Greeks>[] GreeksAll(Trade[] trades, Sticky sticky)
    {
        var valuations = new Result<Valuation>[Math.Min(trades.Length, ConventionTile.Most)];
        return ByTiles(trades, OfTile, trade => Greeks(trade, sticky));

        void OfTile(ReadOnlySpan<Trade> tile, Span<Result<Greeks>> results)
        {
            PriceTile(tile, valuations);
            var work = new ConventionGreeks(convention, sticky, valuations, results);
            VectorsOfTrades.Run(tile, ref work);
        }
    }

    public override double Lesser(Trade trade) => throw CannotPickALeg(convention.Name);

    /// <summary>
    /// The weights change fastest, and jump, around the pole: the root of a*'s denominator, which is linear in the correlation.
    /// </summary>
    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second)
    {
        if (!convention.UsesSkews || trade.Smiles.All(smile => smile.Curve.IsFlat))
        {
            return (1, []);
        }

        var lanes = new TradeLanes<OneLane>(new(in trade), stackalloc OneLane[TradeLanes<OneLane>.RoomFor(trade.Legs)]);
        var condition = MovingLookups<OneLane>.Condition(lanes, InputDirection.OfCorrelation(first, second));
        var denominator = condition.Denominator.Lane(0);
        var pole = trade.Correlation[first, second] - denominator.Value / denominator.Slope;
        var edge = OptimalityCondition.SmileNoise * condition.LargestVol.Value.First / denominator.Slope;
        var distances = Enumerable.Range(0, 20).Select(i => edge * (1 + 1e-6) * Math.Pow(1.5, i)).Append(edge * (1 - 1e-6));
        return (ScanIntervals, distances.SelectMany(distance => new[] { pole - distance, pole + distance }));
    }

    private void PriceTile(ReadOnlySpan<Trade> tile, Span<Result<Valuation>> valuations)
    {
        var readings = default(TileOfReadings);
        ConventionTile.Price(convention, tile, readings, valuations);
    }

    /// <summary>One trade's fault must not spoil its neighbours, so a tile that has one is answered a trade at a time.</summary>
    private static Result<T>[] ByTiles<T>(Trade[] trades, Action<ReadOnlySpan<Trade>, Span<Result<T>>> answerTile, Func<Trade, T> answer)
    {
        var results = new Result<T>[trades.Length];
        for (var start = 0; start < trades.Length; start += ConventionTile.Most)
        {
            var tile = start..Math.Min(start + ConventionTile.Most, trades.Length);
            try
            {
                answerTile(trades.AsSpan(tile), results.AsSpan(tile));
            }
            catch (ArgumentException thrown) when (Fault.In(thrown) is not null)
            {
                Array.ConvertAll(trades[tile], trade => Result.Of(() => answer(trade))).CopyTo(results, start);
            }
        }

        return results;
    }

    [InlineArray(ConventionTile.Most)]
    private struct TileOfReadings
    {
        private Reading first;
    }
}
