using Pricing.Methods;

namespace Pricing;

/// <summary>An undiscounted price, with its working.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Valuation
{
    internal Valuation(double price, ValueList<Warning> warnings, Working working = default)
    {
        Price = price;
        Warnings = warnings;
        Working = working;
    }

    /// <summary>The undiscounted price.</summary>
    public double Price { get; internal init; }

    /// <summary>The weight a that the smiles were read with. Null for a vanilla, and for a method without one such weight.</summary>
    public double? A => Working.A;

    /// <summary>The strike at which each leg's smile was read. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LookupStrikes => new ValueList<double>(Working.Strikes());

    /// <summary>The vol found there. Empty for a method that uses whole smiles.</summary>
    public IReadOnlyList<double> LegVols => new ValueList<double>(Working.Vols());

    /// <summary>The vol that went into Margrabe's formula. Null unless a convention priced an exchange option.</summary>
    public double? SpreadVol => Working.SpreadVol;

    /// <summary>What a user of this price should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; }

    internal Working Working { get; }

    internal Valuation WithWarnings(ValueList<Warning> warnings) =>
        ReferenceEquals(warnings, Warnings) ? this : this with { Warnings = warnings };
}
