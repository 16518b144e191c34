namespace Pricing;

internal sealed class ConventionPricer(Convention convention) : Pricer
{
    private const int ScanIntervals = 64;

    public override Valuation Price(Trade trade)
    {
        var reading = Reading.Of(convention, trade);
        return reading.ToValuation(reading.Spread.Price());
    }

    public override Result<Valuation>[] PriceAll(Trade[] trades)
    {
        var results = new Result<Valuation>[trades.Length];
        var (readings, spreads) = (new Reading[trades.Length], new FlatSpread?[trades.Length]);
        for (var i = 0; i < trades.Length; i++)
        {
            try
            {
                spreads[i] = (readings[i] = Reading.Of(convention, trades[i])).Spread;
            }
            catch (ArgumentException fault)
            {
                results[i] = new(fault);
            }
        }

        var prices = FlatSpread.PriceTogether(spreads);
        for (var i = 0; i < trades.Length; i++)
        {
            if (spreads[i] is not null)
            {
                results[i] = double.IsNaN(prices[i]) ? PriceAlone(readings[i]) : new(readings[i].ToValuation(prices[i]));
            }
        }

        return results;

        static Result<Valuation> PriceAlone(Reading reading) => Result.Of(() => reading.ToValuation(reading.Spread.Price()));
    }

    public override Greeks Greeks(Trade trade, Sticky sticky) => ConventionGreeks.Of(convention, trade, sticky);

    /// <summary>The weights change fastest, and jump, around the pole: the root of a*'s denominator, which is linear in the correlation.</summary>
    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second)
    {
        if (!convention.UsesSkews || trade.Smiles.All(smile => smile.Curve.IsFlat))
        {
            return (1, []);
        }

        var condition = Lookups.Condition(trade, Array.ConvertAll(trade.CallAmounts(), amount => (Jet)amount), Motion.OfCorrelation(first, second), stackalloc Jet[trade.Legs]);
        var pole = trade.Correlation[first, second] - condition.Denominator.Value / condition.Denominator.Slope;
        var edge = OptimalityCondition.SmileNoise * condition.LargestVol / condition.Denominator.Slope;
        var distances = Enumerable.Range(0, 20).Select(i => edge * (1 + 1e-6) * Math.Pow(1.5, i)).Append(edge * (1 - 1e-6));
        return (ScanIntervals, distances.SelectMany(distance => new[] { pole - distance, pole + distance }));
    }
}

/// <summary>What a convention read from a trade's smiles.</summary>
internal readonly record struct Reading(FlatSpread Spread, double[] Strikes, double? A, ValueList<Warning> Warnings)
{
    private const string AtLimit = "smile is read at the end of its quotes, since no forward of that leg alone puts the option at the money";

    public static Reading Of(Convention convention, Trade trade)
    {
        Span<Jet> logMoneyness = stackalloc Jet[trade.Legs], readVols = stackalloc Jet[trade.Legs];
        double[] amounts = trade.CallAmounts(), strikes = new double[trade.Legs], vols = new double[trade.Legs];
        var choice = Lookups.Find(convention, trade, amounts, default, logMoneyness, readVols);
        var certain = Lookups.IsCertain(amounts, trade.CallStrike);
        Warning[] warnings = !certain && choice.Warning is { } held ? [held] : [];
        for (var i = 0; i < trade.Legs; i++)
        {
            var smile = trade.Smiles[i];
            strikes[i] = trade.Legs == 1 && !certain ? trade.Option.Strike / trade.Option.Weights[0] : Math.Min(smile.Forward * Math.Exp(logMoneyness[i].Value), double.MaxValue);
            vols[i] = readVols[i].Value;
            if (!certain && !smile.Covers(logMoneyness[i].Value))
            {
                warnings = [.. warnings, Warning.OnLeg(WarningKind.BeyondQuotes, i, Lookups.IsLimit(smile, logMoneyness[i].Value) ? AtLimit : BeyondQuotes(smile, strikes[i]))];
            }
        }

        return new(new(amounts, trade.CallStrike, vols, trade.Correlation, trade.Option.Expiry), strikes, choice.A, warnings.Length == 0 ? ValueList<Warning>.Empty : new(warnings));
    }

    public Valuation ToValuation(double price) => new(price, Warnings, A, new(Strikes), new(Spread.Vols), Spread.SpreadVol);

    private static string BeyondQuotes(Smile smile, double strike) => FormattableString.Invariant(
        $"smile is read at strike {strike:G6}, beyond its quotes ({smile.Forward * Math.Exp(smile.Curve.Min):G6} to {smile.Forward * Math.Exp(smile.Curve.Max):G6})");
}
