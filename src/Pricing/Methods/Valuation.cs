namespace Pricing;

/// <summary>An undiscounted price, with its working.</summary>
public sealed partial record Valuation
{
    /// <summary>The look-up strikes and then the vols. A book makes many valuations, so they share one array.</summary>
    private readonly double[] working;

    internal Valuation(double price, ValueList<Warning> warnings, double? a = null, double[]? working = null, double? spreadVol = null)
    {
        Price = price;
        Warnings = warnings;
        A = a;
        SpreadVol = spreadVol;
        this.working = working ?? [];
    }

    /// <summary>The undiscounted price.</summary>
    public double Price { get; internal init; }

    /// <summary>The weight a that the smiles were read with. Null for a vanilla, and for a method without one such weight.</summary>
    public double? A { get; }

    /// <summary>The strike at which each leg's smile was read. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LookupStrikes => new ValueList<double>([.. working.AsSpan(0, working.Length / 2)]);

    /// <summary>The vol found there. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LegVols => new ValueList<double>([.. VolSpan]);

    /// <summary>The vol that went into Margrabe's formula. Null unless a convention priced an exchange option.</summary>
    public double? SpreadVol { get; }

    /// <summary>What a user of this price should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; }

    internal ReadOnlySpan<double> VolSpan => working.AsSpan(working.Length / 2);

    /// <inheritdoc/>
    public bool Equals(Valuation? other) =>
        other is not null && (Price, A, SpreadVol, Warnings).Equals((other.Price, other.A, other.SpreadVol, other.Warnings))
            && working.AsSpan().SequenceEqual(other.working);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Price, A, SpreadVol, Warnings);

    internal Valuation WithWarnings(ValueList<Warning> warnings) =>
        ReferenceEquals(warnings, Warnings) ? this : this with { Warnings = warnings };
}
