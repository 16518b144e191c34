using static System.FormattableString;

namespace Pricing.Cli;

/// <summary>Where a ladder's correlation comes from, and how unsure it is.</summary>
internal abstract record CorrelationView
{
    /// <summary>The correlation that a method prices with, or null when it has none.</summary>
    public abstract double? For(Method method);

    /// <summary>The present values that the doubt in the correlation allows.</summary>
    public abstract (double Low, double High) Interval(Method method, LadderTerms terms, double rung);

    public abstract string Source { get; }

    public abstract string IntervalMeaning { get; }
}

/// <summary>A correlation estimated from two price histories.</summary>
internal sealed record EstimatedCorrelation(CorrelationPosterior Posterior, string Period) : CorrelationView
{
    public override string Source =>
        Invariant($"{Posterior.Median:F4}, 95% in [{Posterior.Lower:F4}, {Posterior.Upper:F4}], from {Period}");

    public override string IntervalMeaning => "the 95% interval of the price under the correlation's posterior";

    public override double? For(Method method) => Posterior.Median;

    public override (double Low, double High) Interval(Method method, LadderTerms terms, double rung)
    {
        var interval = Posterior.Price(method, terms.Option(rung), terms.X.Smile, terms.Y.Smile);
        return (terms.DiscountFactor * interval.Lower, terms.DiscountFactor * interval.Upper);
    }
}

/// <summary>A correlation that is a single number for each method. It has no posterior, so its interval comes from moving it.</summary>
internal sealed record PointCorrelation(Func<Method, double?> Correlation, double Shift, string Origin) : CorrelationView
{
    private const int Steps = 20;

    public override string Source => Origin;

    public override string IntervalMeaning => Invariant($"the range of the price as the correlation moves by up to {Shift} either way");

    public override double? For(Method method) => Correlation(method);

    public override (double Low, double High) Interval(Method method, LadderTerms terms, double rung)
    {
        double centre = For(method)!.Value;
        var correlations = Enumerable.Range(0, Steps + 1).Select(i => Math.Clamp(centre + Shift * (2.0 * i / Steps - 1), -1, 1));
        double[] prices = [.. correlations.Select(rho => terms.Portfolio([(rung, rho)]).Value(terms.Market, method))];
        return (prices.Min(), prices.Max());
    }
}
