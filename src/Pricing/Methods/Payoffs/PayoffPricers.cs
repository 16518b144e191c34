using Pricing.Formulas;

namespace Pricing.Methods.Payoffs;

/// <summary>A method at work on every payoff. The method's own pricer knows spreads, and the other payoffs are built on it.</summary>
internal sealed class PayoffPricers(Pricer spreads) : Pricer
{
    public override bool FitsSmiles => spreads.FitsSmiles;

    public override double Value(Trade trade) => For(trade).Value(trade);

    public override Valuation Price(Trade trade) => For(trade).Price(trade);

    public override Result<Valuation>[] PriceAll(Trade[] trades) =>
        AreSpreads(trades) ? spreads.PriceAll(trades) : base.PriceAll(trades);

    public override Greeks Greeks(Trade trade, Sticky sticky) => For(trade).Greeks(trade, sticky);

    public override Result<Greeks>[] GreeksAll(Trade[] trades, Sticky sticky) =>
        AreSpreads(trades) ? spreads.GreeksAll(trades, sticky) : base.GreeksAll(trades, sticky);

    public override double Lesser(Trade trade) => spreads.Lesser(trade);

    /// <summary>A digital is not monotone in the correlation even on flat smiles.</summary>
    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second)
    {
        var (intervals, extraPoints) = spreads.CorrelationScan(trade, first, second);
        return (trade.Option.Payoff == Payoff.Spread ? intervals : Math.Max(intervals, CorrelationSolver.SmoothIntervals), extraPoints);
    }

    private static bool AreSpreads(Trade[] trades) => Array.TrueForAll(trades, trade => trade.Option.Payoff == Payoff.Spread);

    private IPayoffPricer For(Trade trade) => trade.Option.Payoff switch
    {
        Payoff.Spread => spreads,
        Payoff.Digital => new DigitalPricer(spreads),
        _ => new BestOrWorstPricer(spreads),
    };
}
