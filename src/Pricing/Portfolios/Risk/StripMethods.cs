using Pricing.Formulas;
using Pricing.Portfolios;

namespace Pricing;

/// <summary>Prices a <see cref="Strip"/>.</summary>
public static class StripMethods
{
    /// <summary>
    /// Prices a strip on all cores; the result does not depend on their number. Beyond 100 expiries, a method that fits the
    /// smiles does so on a grid of expiries, and interpolates each option between them.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StripValuation PriceStrip(this Method method, Strip strip, RunOptions? run = null) =>
        Run(method, strip, sticky: null, new(run)).Valuation;

    /// <summary>Prices a strip as <see cref="PriceStrip"/> does, and sums its Greeks.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StripGreeks GreeksStrip(
        this Method method, Strip strip, Sticky sticky = Sticky.Moneyness, RunOptions? run = null) =>
        Run(method, strip, Require.Defined(sticky), new(run));

    /// <summary>Without a rule for the smiles' movement, the Greeks are left at zero.</summary>
    private static StripGreeks Run(Method method, Strip strip, Sticky? sticky, Job job)
    {
        var pricer = new ClaimPricer(Require.Given(method)) { Cancellation = job.Cancellation };
        var isLong = Require.Given(strip).Options.DistinctBy(option => option?.Expiry).Skip(FitGrid.MostExactExpiries).Any();
        var grid = isLong && pricer.For(strip.Surfaces.Count).FitsSmiles ? new FitGrid(strip.Surfaces) : null;
        ClaimLeg[] legs = [.. strip.Surfaces.Select((_, place) => new ClaimLeg(place, Name: null))];
        var appraisals = Appraisal.All(strip.Options.Count, i => strip.Resolve(i, legs, grid), pricer, sticky, job);

        var prices = new Result<double>[strip.Options.Count];
        var total = new GreeksTable(strip.Surfaces.Count);
        var value = 0.0;
        OrderedDictionary<WarningKind, Warning> warnings = [];
        foreach (var (i, appraisal) in appraisals.Index())
        {
            prices[i] = appraisal.Fault is { } fault ? new(fault) : new(appraisal.Price);
            if (appraisal.Greeks is { } greeks)
            {
                total.Add(greeks, strip.QuantityOf(i));
            }

            value += prices[i].IsOk ? strip.QuantityOf(i) * appraisal.Price : 0;
            foreach (var warning in prices[i].IsOk ? appraisal.Warnings : ValueList<Warning>.Empty)
            {
                warnings.TryAdd(warning.Kind, warning);
            }
        }

        total.Price = value;
        var sum = new Greeks(total, new([.. warnings.Values]));
        return new(new(prices, value, sum.Warnings), sum);
    }
}
