using static System.FormattableString;

namespace Pricing.Cli;

/// <summary>Where a ladder's correlation comes from, and how unsure it is.</summary>
internal abstract record CorrelationView
{
    /// <summary>The correlation that a method prices with, or null when it has none.</summary>
    public abstract double? For(Method method);

    /// <summary>The marks that are options of the ladder's family, by rung and normal vol.</summary>
    public virtual IReadOnlyList<(double Rung, double NormalVol)> Marks => [];

    /// <summary>The positions of some rungs as a method prices them, and their market. It is null when it has no correlation.</summary>
    public virtual (Portfolio Positions, Market Market)? Priced(Method method, LadderTerms terms, double[] rungs) =>
        For(method) is { } rho ? (terms.Portfolio(rungs.Select(rung => (rung, rho))), terms.Market) : null;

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

/// <summary>A dependence that the market's marks set, for each method. Its interval comes from moving their correlation.</summary>
/// <param name="Ladder">The pair in its market.</param>
/// <param name="Nearest">The main method's fit at the marked expiry nearest the ladder's.</param>
/// <param name="IsAtExpiry">Whether that is the ladder's own.</param>
/// <param name="Shift">How far to move the correlation.</param>
internal sealed record MarkedCorrelation(MarkedLadder Ladder, PairFit Nearest, bool IsAtExpiry, double Shift) : CorrelationView
{
    public override string Source =>
        Invariant($"from the marks: {Nearest.Correlation:F4} at the money, by those at {Nearest.Expiry:G4} years");

    public override string IntervalMeaning => Invariant($"the range of the price as the marks' correlation moves by {Shift} either way");

    public override IReadOnlyList<(double Rung, double NormalVol)> Marks =>
        IsAtExpiry ? [.. Nearest.Marks.Select(Ladder.Place).OfType<(double, double)>()] : [];

    public override double? For(Method method) => Nearest.Correlation;

    public override (Portfolio Positions, Market Market)? Priced(Method method, LadderTerms terms, double[] rungs) =>
        (Ladder.Portfolio(rungs), Ladder.Market);

    public override (double Low, double High) Interval(Method method, LadderTerms terms, double rung)
    {
        double[] shifts = [-Shift, 0, Shift];
        var portfolio = Ladder.Portfolio([rung]);
        var prices = shifts.Select(shift => portfolio.Value(Ladder.Market.Shifted(Scenario.Correlations(shift)), method)).ToList();
        return (prices.Min(), prices.Max());
    }
}
