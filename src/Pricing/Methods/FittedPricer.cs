using Pricing.Formulas;
using Pricing.Methods.Conventions;

namespace Pricing.Methods;

/// <summary>
/// The pricer of a method that first fits something to whole smiles. Options that need no fit never reach
/// <see cref="FittedValue"/>: those with flat smiles, at most one risky leg, no time left, or a certain exercise.
/// </summary>
internal abstract class FittedPricer : Pricer
{
    /// <summary>The relative step for differences of flat-vol Greeks, which are good to about ten digits.</summary>
    protected const double FlatStep = 1e-3;

    private static readonly ConventionPricer Exact = new(new LinearConvention(1));

    public override bool FitsSmiles => true;

    public sealed override double Value(Trade trade) =>
        NeedsNoFit(trade) ? Exact.Value(trade) : Finite(FittedValue(new ActiveLegs(trade, IsRisky).Trade));

    public sealed override Valuation Price(Trade trade)
    {
        if (NeedsNoFit(trade))
        {
            var exact = Exact.Price(trade);
            return trade.Legs == 1 ? exact : new(exact.Price, Relevant(trade, exact.Warnings));
        }

        var risky = new ActiveLegs(trade, IsRisky);
        return risky.Expand(Checked(risky.Trade, FittedValue(risky.Trade)));
    }

    public sealed override Greeks Greeks(Trade trade, Sticky sticky)
    {
        if (NeedsNoFit(trade))
        {
            return UnfittedGreeks(trade, sticky);
        }

        var risky = new ActiveLegs(trade, IsRisky);
        var table = risky.Trade.Legs == trade.Legs
            ? FittedGreeks(trade, sticky)
            : new DifferenceGreeks(trade, Value(trade), Value, Value).All(sticky);
        var valuation = risky.Expand(Checked(risky.Trade, table.Price));
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            // A vol of zero cannot be bumped down, nor fitted once bumped up.
            if (trade.Smiles[leg].AtmVol == 0)
            {
                table.Vega(leg) = Exact.Greeks(trade, sticky).Vega(leg);
            }
        }

        return new(table, new([.. valuation.Warnings, .. FitsSmiles ? CorrelationWarnings(trade, table) : []]));
    }

    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(Trade trade, int first, int second) =>
        (NeedsNoFit(trade) ? 1 : CorrelationSolver.SmoothIntervals, []);

    /// <summary>
    /// The price of a trade with two or more legs, all weighted and risky. Use its <c>CallAmounts</c> and <c>CallStrike</c>.
    /// </summary>
    protected abstract double FittedValue(Trade trade);

    /// <summary>What a user of that price should know.</summary>
    protected abstract IEnumerable<Warning> WarningsOf(Trade trade, double price);

    /// <summary>That price with its derivatives.</summary>
    protected virtual GreeksTable FittedGreeks(Trade trade, Sticky sticky) =>
        new DifferenceGreeks(trade, FittedValue(trade), Value, FittedValue).All(sticky);

    /// <summary>The method's derivatives in a tilt of each leg, where every leg has one vol at all strikes.</summary>
    protected abstract double[] SkewsOnFlatVols(Trade trade);

    protected double[] SkewsByTilting(Trade trade) =>
        [.. Enumerable.Range(0, trade.Legs).Select(leg => DifferenceGreeks.Skew(trade, leg, Value))];

    /// <summary>The skews by a formula in the flat trade, its <see cref="FlatSpread.RelativeGreeks()"/> and the leg.</summary>
    protected double[] SkewsByFormula(Trade trade, Func<FlatSpread, GreeksTable, int, double> formula)
    {
        // Beyond its last quotes a tilted smile bends into its wings, which no formula knows.
        if (trade.Smiles.Any(smile => double.IsFinite(smile.Curve.Min)))
        {
            return SkewsByTilting(trade);
        }

        var spread = Reading.SpreadOf(Method.AtTheMoney, trade);
        var flat = spread.RelativeGreeks();
        return [.. Enumerable.Range(0, trade.Legs).Select(leg => formula(spread, flat, leg))];
    }

    private static bool IsRisky(Trade trade, int leg) => !(trade.SmileOf(leg).AtmVol == 0 && trade.SmileOf(leg).Curve.IsFlat);

    private static int RiskyLegs(Trade trade)
    {
        var count = 0;
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            count += IsRisky(trade, leg) ? 1 : 0;
        }

        return count;
    }

    private static bool IsVanillaOrDecided(Trade trade) => trade.Option.Expiry == 0 || RiskyLegs(trade) <= 1 || trade.AsCall().IsDecided;

    private static double Finite(double price) =>
        double.IsFinite(price)
            ? price
            : throw Require.Broken("the price", price, "must be finite: these smiles are beyond the method's reach");

    /// <summary>
    /// Where a flat smile was read says nothing about a method that uses it whole, and the smile's own price needs no advice.
    /// </summary>
    private static ValueList<Warning> Relevant(Trade trade, IEnumerable<Warning> warnings) =>
        new([.. warnings.Where(warning => warning switch
    {
        { Kind: WarningKind.StrikeArbitrage or WarningKind.OutsideBounds } => false,
        { Leg: { } leg } => trade.Legs == 1 || !trade.Smiles[leg].Curve.IsFlat,
        _ => true,
    })]);

    /// <summary>With the smiles held, a spread is worth less as its legs move together, and a basket more.</summary>
    private static IEnumerable<Warning> CorrelationWarnings(Trade trade, GreeksTable table)
    {
        const double Negligible = 1e-4;
        var weights = trade.Option.Weights;
        if (trade.Legs == 2 && table.Correlation(0, 1) * Math.Sign(weights[0] * weights[1]) < -Negligible * trade.SpreadDeviation())
        {
            yield return new(
                WarningKind.UnsteadyRisk,
                "the correlation sensitivity has the wrong sign, since the fit to the smiles moves with the correlation: "
                    + "measure that risk by a scenario, or by mark");
        }
    }

    private Valuation Checked(Trade risky, double price)
    {
        var warnings = WarningsOf(risky, Finite(price));
        return new(price, warnings is Warning[] { Length: 0 } ? ValueList<Warning>.Empty : new([.. warnings]));
    }

    private bool NeedsNoFit(Trade trade) => IsVanillaOrDecided(trade) || (trade.IsLognormal && IsExactOnFlatVols);

    /// <summary>A flat smile needs no fit, but a tilted one does, so the skew sensitivities are the method's own.</summary>
    private Greeks UnfittedGreeks(Trade trade, Sticky sticky)
    {
        var exact = Exact.Greeks(trade, sticky);
        var table = exact.ToTable();
        if (!IsVanillaOrDecided(trade))
        {
            foreach (var (leg, skew) in SkewsOnFlatVols(trade).Index())
            {
                table.Skew(leg) = skew;
            }
        }

        return new(table, Relevant(trade, exact.Warnings));
    }
}
