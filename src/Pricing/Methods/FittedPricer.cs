using System.Collections.Concurrent;

namespace Pricing;

/// <summary>
/// The pricer of a method that first fits something to whole smiles. Options that need no fit never reach
/// <see cref="Value"/>: those with flat smiles, at most one risky leg, no time left, or a certain exercise.
/// </summary>
internal abstract class FittedPricer : Pricer
{
    private static readonly ConventionPricer Exact = new(new LinearConvention(1));

    /// <summary>The size of the bumps behind the Greeks, as a share of each input's own scale.</summary>
    protected abstract double Step { get; }

    public sealed override Valuation Price(Trade trade)
    {
        if (NeedsNoFit(trade))
        {
            var exact = Exact.Price(trade);
            return trade.Legs == 1 ? exact : new(exact.Price, Relevant(trade, exact.Warnings));
        }

        var risky = new ActiveLegs(trade, IsRisky);
        List<Warning> warnings = [];
        var price = Value(risky.Trade, warnings);
        return double.IsFinite(price) ? risky.Expand(new Valuation(price, new([.. warnings]))) : throw Require.Broken("the price", price, "must be finite: these smiles are beyond the method's reach");
    }

    public sealed override Greeks Greeks(Trade trade, Sticky sticky)
    {
        if (NeedsNoFit(trade))
        {
            var exact = Exact.Greeks(trade, sticky);
            return new(exact.ToTable(), Relevant(trade, exact.Warnings));
        }

        var valuation = Price(trade);
        var isPlain = sticky == Sticky.Moneyness && new ActiveLegs(trade, IsRisky).Trade.Legs == trade.Legs;
        var table = DifferenceGreeks.Of(isPlain ? ValueNear(trade) : bumped => Price(bumped).Price, trade, valuation.Price, sticky, Step);
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            // A vol of zero cannot be bumped down, nor fitted once bumped up.
            if (!IsRisky(trade, leg))
            {
                table.Vega(leg) = Exact.Greeks(trade, sticky).Vega(leg);
            }
        }

        return new(table, (ValueList<Warning>)valuation.Warnings);
    }

    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second) => (NeedsNoFit(trade) ? 1 : 10, []);

    /// <summary>The price of a trade with two to six legs, all weighted and risky. Use its <c>CallAmounts</c> and <c>CallStrike</c>.</summary>
    protected abstract double Value(Trade trade, List<Warning> warnings);

    /// <summary>The price of trades a bump away, with the same strike: right to second order in the forwards, and to first in all else.</summary>
    protected virtual Func<Trade, double> ValueNear(Trade trade) => near => Value(near, []);

    private static bool IsRisky(Trade trade, int leg) => !(trade.Smiles[leg].Curve.IsFlat && trade.Smiles[leg].AtmVol == 0);

    private static bool NeedsNoFit(Trade trade) =>
        trade.Option.Expiry == 0
        || trade.Smiles.All(smile => smile.Curve.IsFlat)
        || Enumerable.Range(0, trade.Legs).Count(leg => IsRisky(trade, leg)) <= 1
        || Lookups.IsCertain(trade.CallAmounts(), trade.CallStrike);

    /// <summary>Where a flat smile was read says nothing about a method that uses it whole.</summary>
    private static ValueList<Warning> Relevant(Trade trade, IEnumerable<Warning> warnings) =>
        new([.. warnings.Where(warning => trade.Legs == 1 || warning.Leg is not { } leg || !trade.Smiles[leg].Curve.IsFlat)]);
}

/// <summary>The fits made during one call, so that each is made once. It is emptied when it grows large.</summary>
internal sealed class FitCache<TKey, TFit>(Func<TKey, TFit> fit)
    where TKey : notnull
{
    private const int Capacity = 8192;

    private readonly ConcurrentDictionary<TKey, Lazy<TFit>> fits = new();
    private int added;

    public TFit this[TKey key]
    {
        get
        {
            if (!fits.TryGetValue(key, out var known))
            {
                if (Interlocked.Increment(ref added) % Capacity == 0)
                {
                    fits.Clear();
                }

                known = fits.GetOrAdd(key, new Lazy<TFit>(() => fit(key)));
            }

            return known.Value;
        }
    }
}
