using Pricing.Formulas;

namespace Pricing.Methods;

/// <summary>Prices trades of one payoff.</summary>
internal interface IPayoffPricer
{
    /// <summary>The price alone, for searches and bumps.</summary>
    double Value(Trade trade);

    Valuation Price(Trade trade);

    Greeks Greeks(Trade trade, Sticky sticky);
}

/// <summary>
/// A method at work during one call, when it may keep fits for later trades. It sees only trades without zero weights, and
/// may be used from several threads.
/// </summary>
internal abstract class Pricer : IPayoffPricer
{
    /// <summary>Whether a price starts with a fit to the whole smiles, which is slow and worth sharing.</summary>
    public virtual bool FitsSmiles => false;

    /// <summary>Whether it gives the lognormal price on flat smiles, as every method but a user's does.</summary>
    public virtual bool IsExactOnFlatVols => true;

    public abstract double Value(Trade trade);

    public abstract Valuation Price(Trade trade);

    public virtual Result<Valuation>[] PriceAll(Trade[] trades) => Array.ConvertAll(trades, trade => Result.Of(() => Price(trade)));

    public abstract Greeks Greeks(Trade trade, Sticky sticky);

    public virtual Result<Greeks>[] GreeksAll(Trade[] trades, Sticky sticky) =>
        Array.ConvertAll(trades, trade => Result.Of(() => Greeks(trade, sticky)));

    /// <summary>The value of the <see cref="LesserPayoff"/> of two risky legs' vanillas, on smiles that are not both flat.</summary>
    public abstract double Lesser(Trade trade);

    /// <summary>Where to look for the correlations that give a price.</summary>
    public abstract (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second);

    protected static FaultException CannotPickALeg(string method) => Require.Unsupported(
        method, $"cannot price a best-of or worst-of option from smiles: use {Method.SharedVol.Name} or {Method.Copula.Name}");
}
