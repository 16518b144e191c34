using Pricing.Portfolios;

namespace Pricing;

/// <summary>A profit between two markets, and its parts, which add up to it. All are for the whole position.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PnlParts
{
    internal PnlParts()
    {
    }

    /// <summary>The currency of its amounts, if the position has one.</summary>
    public string? Currency { get; internal init; }

    /// <summary>The later value, with whatever was paid in between, less the earlier.</summary>
    public double Pnl { get; internal init; }

    /// <summary>The revaluation with only the day and the fixings moved on. The other parts start from that rolled market.</summary>
    public double Theta { get; internal init; }

    /// <summary>The deltas times the moves of the forwards.</summary>
    public double Delta { get; internal init; }

    /// <summary>
    /// The gammas and cross-gammas, times half the products of those moves. For an option with no longer left to live than the gap
    /// between the markets, it is the revaluation at the later forwards, less <see cref="Delta"/>.
    /// </summary>
    public double Gamma { get; internal init; }

    /// <summary>The vegas times the moves of the at-the-money vols.</summary>
    public double Vega { get; internal init; }

    /// <summary>The correlation sensitivities times the moves of the correlations.</summary>
    public double Correlation { get; internal init; }

    /// <summary>The revaluation of the later market for its own marks, in place of the dependence that the earlier marks set.</summary>
    public double Marks { get; internal init; }

    /// <summary>The revaluation for the rates and the smiles' shapes.</summary>
    public double Other { get; internal init; }

    /// <summary>What is left: the terms of higher order.</summary>
    public double Unexplained => Pnl - Theta - Delta - Gamma - Vega - Correlation - Marks - Other;

    /// <summary>The first warning of each kind, from either market.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = ValueList<Warning>.Empty;

    internal PnlParts Plus(PnlParts other, double quantity = 1) => this with
    {
        Pnl = Pnl + quantity * other.Pnl,
        Theta = Theta + quantity * other.Theta,
        Delta = Delta + quantity * other.Delta,
        Gamma = Gamma + quantity * other.Gamma,
        Vega = Vega + quantity * other.Vega,
        Correlation = Correlation + quantity * other.Correlation,
        Marks = Marks + quantity * other.Marks,
        Other = Other + quantity * other.Other,
    };
}

/// <summary>A portfolio's profit between two markets, by its causes.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Explanation
{
    internal Explanation(Result<PnlParts>[] positions)
    {
        Positions = new ValueList<Result<PnlParts>>(positions);
        Totals = positions.Where(parts => parts.IsOk).GroupBy(parts => parts.Value.Currency, parts => parts.Value, Sum).ToValueList();

        static PnlParts Sum(string? currency, IEnumerable<PnlParts> all) =>
            all.Aggregate(new PnlParts { Currency = currency }, (sum, parts) => sum.Plus(parts));
    }

    /// <summary>Each position's parts, in the portfolio's order, or the reason that it has no value in one of the markets.</summary>
    public IReadOnlyList<Result<PnlParts>> Positions { get; }

    /// <summary>The sums over the positions that have parts: one for each currency.</summary>
    public IReadOnlyList<PnlParts> Totals { get; }

    /// <summary>The one sum of a portfolio in one currency.</summary>
    /// <exception cref="ArgumentException">The positions are in several.</exception>
    public PnlParts Total
    {
        get
        {
            CurrencyCode.OfSum(Totals.Select(sum => sum.Currency), $"read {nameof(Totals)}");
            return Totals is [var only] ? only : new();
        }
    }

    /// <summary>How many positions are left out of it.</summary>
    public int Errors => Positions.Count(parts => !parts.IsOk);

    /// <inheritdoc/>
    public override string ToString() => Wording.Record("Explanation", ("Positions", Positions), ("Totals", Totals), ("Errors", Errors));
}
