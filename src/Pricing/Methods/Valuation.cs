namespace Pricing;

/// <summary>An undiscounted price, with its working.</summary>
public sealed partial record Valuation
{
    internal Valuation(
        double price,
        ValueList<Warning> warnings,
        double? a = null,
        ValueList<double>? lookupStrikes = null,
        ValueList<double>? legVols = null,
        double? spreadVol = null)
    {
        Price = price;
        Warnings = warnings;
        A = a;
        SpreadVol = spreadVol;
        LookupStrikes = lookupStrikes ?? ValueList<double>.Empty;
        LegVols = legVols ?? ValueList<double>.Empty;
    }

    /// <summary>The undiscounted price.</summary>
    public double Price { get; internal init; }

    /// <summary>The weight a that the smiles were read with. Null for a vanilla, and for a method without one such weight.</summary>
    public double? A { get; }

    /// <summary>The strike at which each leg's smile was read. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LookupStrikes { get; }

    /// <summary>The vol found there. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LegVols { get; }

    /// <summary>The vol that went into Margrabe's formula. Null unless a convention priced an exchange option.</summary>
    public double? SpreadVol { get; }

    /// <summary>What a user of this price should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; }

    internal Valuation WithWarnings(ValueList<Warning> warnings) =>
        ReferenceEquals(warnings, Warnings) ? this : this with { Warnings = warnings };
}
