namespace Pricing;

internal sealed class ConventionPricer(Convention convention) : Pricer
{
    private const int ScanIntervals = 64;

    public override double Value(Trade trade) => Reading.Of(convention, trade).Spread.Price();

    public override Valuation Price(Trade trade)
    {
        var (reading, valuation) = (default(Reading), default(Result<Valuation>));
        ConventionTile.Price(convention, new(in trade), new(ref reading), new(ref valuation));
        return valuation.Value;
    }

    public override Result<Valuation>[] PriceAll(Trade[] trades)
    {
        var results = new Result<Valuation>[trades.Length];
        var readings = new Reading[Math.Min(trades.Length, ConventionTile.Most)];
        for (var start = 0; start < trades.Length; start += ConventionTile.Most)
        {
            var tile = start..Math.Min(start + ConventionTile.Most, trades.Length);
            try
            {
                ConventionTile.Price(convention, trades.AsSpan(tile), readings, results.AsSpan(tile));
            }
            catch (ArgumentException thrown) when (Fault.In(thrown) is not null)
            {
                // One trade's fault must not spoil its neighbours.
                base.PriceAll(trades[tile]).CopyTo(results, start);
            }
        }

        return results;
    }

    public override Greeks Greeks(Trade trade, Sticky sticky) => ConventionGreeks.Of(convention, trade, Price(trade), sticky);

    public override Result<Greeks>[] GreeksAll(Trade[] trades, Sticky sticky) =>
    [
        .. PriceAll(trades).Select(
            (priced, i) => priced.Then(valuation => Result.Of(() => ConventionGreeks.Of(convention, trades[i], valuation, sticky)))),
    ];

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

        var condition = new MovingLookups(convention, trade).Condition(InputDirection.OfCorrelation(first, second));
        var pole = trade.Correlation[first, second] - condition.Denominator.Value / condition.Denominator.Slope;
        var edge = OptimalityCondition.SmileNoise * condition.LargestVol.Value / condition.Denominator.Slope;
        var distances = Enumerable.Range(0, 20).Select(i => edge * (1 + 1e-6) * Math.Pow(1.5, i)).Append(edge * (1 - 1e-6));
        return (ScanIntervals, distances.SelectMany(distance => new[] { pole - distance, pole + distance }));
    }
}
