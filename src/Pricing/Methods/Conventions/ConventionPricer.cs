using Pricing.Formulas.Baskets;

namespace Pricing.Methods.Conventions;

/// <summary>Prices trades by a convention: it reads their vols, prices at those flat vols, and looks for what to warn of.</summary>
internal sealed class ConventionPricer(Convention convention) : Pricer
{
    private const int ScanIntervals = 64;

    public override double Value(Trade trade) => Reading.SpreadOf(convention, trade).Price();

    public override Valuation Price(Trade trade) => Prices<OneLane>([trade])[0];

    public override Result<Valuation>[] PriceAll(Trade[] trades) =>
        InBatches(trades, Lanes.UseWide ? Prices<WideLanes> : Prices<VectorLanes>, Price);

    public override Greeks Greeks(Trade trade, Sticky sticky) => Greeks<OneLane>([trade], sticky)[0];

    public override Result<Greeks>[] GreeksAll(Trade[] trades, Sticky sticky) => InBatches(
        trades,
        batch => Lanes.UseWide ? Greeks<WideLanes>(batch, sticky) : Greeks<VectorLanes>(batch, sticky),
        trade => Greeks(trade, sticky));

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

        var terms = new MovingReading<OneLane>(convention, new([trade])).Terms(new(Input.Correlation, first, second));
        var denominator = terms.OptimalWeight().Denominator.Lane(0);
        var pole = trade.Correlation[first, second] - denominator.Value / denominator.Slope;
        var edge = terms.Noise().Value.First / denominator.Slope;
        var distances = Enumerable.Range(0, 20).Select(i => edge * (1 + 1e-6) * Math.Pow(1.5, i)).Append(edge * (1 - 1e-6));
        return (ScanIntervals, distances.SelectMany(distance => new[] { pole - distance, pole + distance }));
    }

    /// <summary>Neighbours with the same number of legs are answered together.</summary>
    private static Result<T>[] InBatches<T>(Trade[] trades, Func<Trade[], T[]> answerAll, Func<Trade, T> answer)
    {
        var results = new Result<T>[trades.Length];
        for (int start = 0, end = 1; start < trades.Length; start = end++)
        {
            while (end < trades.Length && end - start < TriangleBatch.Most && trades[end].Legs == trades[start].Legs)
            {
                end++;
            }

            // One trade's fault must not spoil its neighbours, so a batch that has one is answered a trade at a time.
            var together = end - start > 1 ? Result.Of(trades[start..end], answerAll) : default;
            for (var i = start; i < end; i++)
            {
                results[i] = together.IsOk ? new(together.Value[i - start]) : Result.Of(trades[i], answer);
            }
        }

        return results;
    }

    /// <summary>The flat-vol prices of all the vectors are found together, which takes half the time.</summary>
    private static Valuation[] Valuations<T>(Reading<T>[] readings, int count)
        where T : unmanaged, ILanes<T>
    {
        var prices = FlatLanes<T>.Prices(Array.ConvertAll(readings, reading => reading.Flat));
        var valuations = new Valuation[count];
        for (var v = 0; v < readings.Length; v++)
        {
            readings[v].Report(prices[v], valuations.AsSpan(v * T.Count));
        }

        return valuations;
    }

    /// <summary>Reads the trades a vector at a time.</summary>
    private Reading<T>[] Read<T>(Trade[] trades)
        where T : unmanaged, ILanes<T> => [.. trades.Chunk(T.Count).Select(vector => new Reading<T>(convention, vector))];

    private Valuation[] Prices<T>(Trade[] trades)
        where T : unmanaged, ILanes<T> => Valuations(Read<T>(trades), trades.Length);

    private Greeks[] Greeks<T>(Trade[] trades, Sticky sticky)
        where T : unmanaged, ILanes<T>
    {
        var readings = Read<T>(trades);
        var valuations = Valuations(readings, trades.Length);
        var greeks = new Greeks[trades.Length];
        for (var v = 0; v < readings.Length; v++)
        {
            new ConventionGreeks<T>(readings[v], sticky).Report(valuations.AsSpan(v * T.Count), greeks.AsSpan(v * T.Count));
        }

        return greeks;
    }
}
