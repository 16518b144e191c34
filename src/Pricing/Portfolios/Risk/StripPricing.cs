namespace Pricing;

/// <summary>Prices a <see cref="Strip"/>.</summary>
public static class StripMethods
{
    /// <summary>
    /// Prices a strip on all cores; the result does not depend on their number. Beyond 100 expiries, a method that fits the
    /// smiles does so on a grid of expiries, and interpolates each option between them.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StripValuation PriceStrip(this Method method, Strip strip, CancellationToken cancellation = default) =>
        new StripPricing(strip, method).Run(sticky: null, cancellation).Valuation;

    /// <summary>Prices a strip as <see cref="PriceStrip"/> does, and sums its Greeks.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static StripGreeks GreeksStrip(
        this Method method, Strip strip, Sticky sticky = Sticky.Moneyness, CancellationToken cancellation = default) =>
        new StripPricing(strip, method).Run(Require.Defined(sticky), cancellation);
}

/// <summary>Restates a <see cref="Strip"/> as claims, and sums their values.</summary>
internal sealed class StripPricing(Strip strip, Method method)
{
    private const int MostExactExpiries = 100;

    private readonly ClaimLeg[] sources = [.. strip.Surfaces.Select((_, place) => new ClaimLeg(place, Name: null))];

    private readonly FitGrid? grid =
        method.NewPricer().FitsSmiles && strip.Options.Select(option => option?.Expiry).Distinct().Skip(MostExactExpiries).Any()
            ? new(strip.Surfaces)
            : null;

    /// <summary>Without a rule for the smiles' movement, the Greeks are left at zero.</summary>
    public StripGreeks Run(Sticky? sticky, CancellationToken cancellation)
    {
        var pricer = new ClaimPricer(method);
        var appraisals = Appraisal.InBatches(strip.Options.Count, Resolve, pricer, sticky, new(null, cancellation));

        var prices = new Result<double>[strip.Options.Count];
        var total = new GreeksTable(sources.Length);
        var value = 0.0;
        List<Warning> warnings = [];
        foreach (var (i, appraisal) in appraisals.Index())
        {
            prices[i] = appraisal.Fault is { } fault ? new(fault) : new(appraisal.Price);
            if (prices[i].IsOk)
            {
                value += QuantityOf(i) * appraisal.Price;
                warnings.AddFirstOfEachKind(appraisal.Warnings);
            }

            if (appraisal.Greeks is { } greeks)
            {
                total.Add(greeks, QuantityOf(i));
            }
        }

        total.Price = value;
        var sum = new Greeks(total, new([.. warnings]));
        return new(new(prices, value, sum.Warnings), sum);
    }

    private double QuantityOf(int index) => Require.Finite(strip.Quantities?[index] ?? 1, "quantity");

    private Resolution Resolve(int index)
    {
        var expiry = Require.Given(strip.Options[index], "option").Expiry;
        QuantityOf(index);
        var (early, late) = grid?.Neighbours(expiry) ?? (expiry, expiry);
        if (early == late)
        {
            return new([ClaimAt(expiry, 1)], sources.Length);
        }

        var share = (Math.Sqrt(expiry) - Math.Sqrt(early)) / (Math.Sqrt(late) - Math.Sqrt(early));
        return new([ClaimAt(early, 1 - share), ClaimAt(late, share)], sources.Length);

        Claim ClaimAt(double at, double part) =>
            new(
                new SmileForm(strip.TradeAt(index, at)),
                sources,
                at,
                Payment: expiry,
                strip.Rate)
            { Share = part, Warnings = strip.ExpiryWarnings(index) };
    }
}
