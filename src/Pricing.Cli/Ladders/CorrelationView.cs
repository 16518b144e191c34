using static System.FormattableString;

namespace Pricing.Cli;

/// <summary>Where a ladder's correlation comes from, and how unsure it is.</summary>
internal abstract record CorrelationView
{
    /// <summary>The correlation that a method prices with, or null when it has none.</summary>
    public abstract double? For(Method method);

    /// <summary>The marks that are options of the ladder's family, by rung and normal vol.</summary>
    public virtual IReadOnlyList<(double Rung, double NormalVol)> Marks => [];

    /// <summary>What a page calls the interval.</summary>
    public virtual string IntervalName => "Due to ρ";

    /// <summary>The smiles of the spread's family, if marks give it any.</summary>
    public virtual IReadOnlyList<SpreadSmile> Family() => [];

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
/// <param name="Correlation">Each method's.</param>
/// <param name="Shift">How far to move it. The default is a share of its distance from ±1.</param>
/// <param name="Origin">Where it comes from.</param>
internal sealed record PointCorrelation(Func<Method, double?> Correlation, double? Shift, string Origin) : CorrelationView
{
    /// <summary>It moves the vol of a spread of like legs by a tenth, whatever their correlation.</summary>
    private const double UsualShare = 0.2;

    private const int Steps = 20;

    public override string Source => Origin;

    public override string IntervalMeaning => "the range of the price as the correlation moves either way, by up to "
        + (Shift is null ? Invariant($"{UsualShare:0%} of its distance from ±1") : Invariant($"{Shift}"));

    public override double? For(Method method) => Correlation(method);

    public override (double Low, double High) Interval(Method method, LadderTerms terms, double rung)
    {
        double centre = For(method)!.Value;
        var shift = Shift ?? UsualShare * (1 - Math.Abs(centre));
        var correlations = Enumerable.Range(0, Steps + 1).Select(i => Math.Clamp(centre + shift * (2.0 * i / Steps - 1), -1, 1));
        double[] prices = [.. correlations.Select(rho => terms.Portfolio([(rung, rho)]).Value(terms.Market, method))];
        return (prices.Min(), prices.Max());
    }
}

/// <summary>A dependence that the market's marks set, for each method. Its interval comes from their bids and asks.</summary>
/// <param name="Ladder">The pair in its market.</param>
/// <param name="Own">The main method's fit of the pair's own marks at the ladder's expiry, if it has any.</param>
/// <param name="Correlation">At the money.</param>
/// <param name="Shift">How far to move the correlation for the interval, in place of the bids and asks.</param>
internal sealed record MarkedCorrelation(MarkedLadder Ladder, PairFit? Own, double Correlation, double? Shift) : CorrelationView
{
    private readonly Market[] ends = Shift is { } move
        ? [Ladder.Market.Shifted(Scenario.Correlations(-move)), Ladder.Market.Shifted(Scenario.Correlations(move))]
        : [Ladder.Market.WithMarksAtBid(), Ladder.Market.WithMarksAtAsk()];

    /// <summary>The marks that the price at the money comes from: the pair's own, or its family's.</summary>
    public required IReadOnlyList<string> MarkIds { get; init; }

    public override string Source =>
        Invariant($"{(Own is null ? "borrowed " : "")}from the marks {Wording.Some(MarkIds)}: {Correlation:F4} at the money");

    public override string IntervalName => Shift is null ? "Due to bid and ask" : base.IntervalName;

    public override string IntervalMeaning => Shift is null
        ? "the range of the price as the marks go from their bids to their asks, or move by their tolerances"
        : Invariant($"the range of the price as the marks' correlation moves by {Shift} either way");

    public override IReadOnlyList<(double Rung, double NormalVol)> Marks =>
        [.. Own?.Marks.Select(Ladder.Place).OfType<(double, double)>() ?? []];

    public override IReadOnlyList<SpreadSmile> Family() => Ladder.Family();

    public override double? For(Method method) => Correlation;

    public override (Portfolio Positions, Market Market)? Priced(Method method, LadderTerms terms, double[] rungs) =>
        (Ladder.Portfolio(rungs), Ladder.Market);

    public override (double Low, double High) Interval(Method method, LadderTerms terms, double rung)
    {
        var portfolio = Ladder.Portfolio([rung]);
        var prices = ends.Append(Ladder.Market).Select(market => portfolio.Value(market, method)).ToList();
        return (prices.Min(), prices.Max());
    }
}
