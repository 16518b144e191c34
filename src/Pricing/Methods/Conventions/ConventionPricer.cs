namespace Pricing;

internal sealed class ConventionPricer(Convention convention) : Pricer
{
    private const int ScanIntervals = 64;

    public override double Value(Trade trade) => Reading.Of(convention, trade).Spread.Price();

    public override Valuation Price(Trade trade)
    {
        var reading = Reading.Of(convention, trade);
        return Checked(trade, reading, reading.Spread.Price());
    }

    public override Result<Valuation>[] PriceAll(Trade[] trades)
    {
        var results = new Result<Valuation>[trades.Length];
        var readings = new Reading[trades.Length];
        var spreads = new FlatSpread?[trades.Length];
        for (var i = 0; i < trades.Length; i++)
        {
            try
            {
                spreads[i] = (readings[i] = Reading.Of(convention, trades[i])).Spread;
            }
            catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
            {
                results[i] = new(fault);
            }
        }

        var prices = FlatSpread.PriceTogether(spreads);
        for (var i = 0; i < trades.Length; i++)
        {
            try
            {
                if (spreads[i] is { } spread)
                {
                    results[i] = new(Checked(trades[i], readings[i], double.IsNaN(prices[i]) ? spread.Price() : prices[i]));
                }
            }
            catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
            {
                results[i] = new(fault);
            }
        }

        return results;
    }

    public override Greeks Greeks(Trade trade, Sticky sticky) => ConventionGreeks.Of(convention, trade, sticky);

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

        var condition = Lookups.Condition(
            trade,
            Array.ConvertAll(trade.CallAmounts(), amount => (Jet)amount),
            trade.CallStrike,
            InputDirection.OfCorrelation(first, second),
            stackalloc Jet[trade.Legs]);
        var pole = trade.Correlation[first, second] - condition.Denominator.Value / condition.Denominator.Slope;
        var edge = OptimalityCondition.SmileNoise * condition.LargestVol / condition.Denominator.Slope;
        var distances = Enumerable.Range(0, 20).Select(i => edge * (1 + 1e-6) * Math.Pow(1.5, i)).Append(edge * (1 - 1e-6));
        return (ScanIntervals, distances.SelectMany(distance => new[] { pole - distance, pole + distance }));
    }

    private Valuation Checked(Trade trade, Reading reading, double price)
    {
        var checks = new ConventionChecks(convention, trade, reading.Spread, reading.WeightPull);
        return (reading with { Warnings = checks.After(reading.Warnings, price) }).ToValuation(price);
    }
}
