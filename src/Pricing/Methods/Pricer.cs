namespace Pricing;

/// <summary>
/// A method at work during one call, when it may keep fits for later trades. It sees only trades without zero weights, and
/// may be used from several threads.
/// </summary>
internal abstract class Pricer
{
    /// <summary>The price alone, for searches and bumps.</summary>
    public abstract double Value(Trade trade);

    public abstract Valuation Price(Trade trade);

    public virtual Result<Valuation>[] PriceAll(Trade[] trades) => Array.ConvertAll(trades, trade => Result.Of(() => Price(trade)));

    public abstract Greeks Greeks(Trade trade, Sticky sticky);

    /// <summary>Where to look for the correlations that give a price.</summary>
    public abstract (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second);
}
