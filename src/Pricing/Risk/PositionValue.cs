namespace Pricing;

/// <summary>A position's present value in a market, or the reason that it has none.</summary>
public sealed class PositionValue
{
    internal PositionValue(Position position, Appraisal appraisal)
    {
        Position = position;
        Appraisal = appraisal;
        Fault = appraisal.Fault ?? Overflow(position.Quantity, appraisal.Price);
    }

    /// <summary>The position.</summary>
    public Position Position { get; }

    /// <summary>Why it has no value, or null if it has one.</summary>
    public Fault? Fault { get; }

    /// <summary>The present value of one unit of its contract. For a strip, that is the sum over its options.</summary>
    public double? Price => Fault is null ? Appraisal.Price : null;

    /// <summary>The price times the quantity.</summary>
    public double? Value => Price * Position.Quantity;

    /// <summary>
    /// The Greeks of the price, if they were asked for: per unit of the forward or spot that a leg was given, and of its quoted vols.
    /// A strip's are for a parallel move of all a leg's contracts.
    /// </summary>
    public Greeks? Greeks => Fault is null ? Appraisal.Greeks : null;

    /// <summary>The method's name, or <c>normal</c> for normal vols. It is null if nothing was left for a method to price.</summary>
    public string? MethodName => Appraisal.MethodName;

    /// <summary>The method's undiscounted answer, on the legs of non-zero weight, if the contract is one option on smiles.</summary>
    public Valuation? Working => Appraisal.Values is [var only] ? only.Working : null;

    /// <summary>How far it has fixed, if the contract is one option or straddle on averages.</summary>
    public AverageProgress? Average => Appraisal.Claims is [{ Day: null } first, ..] ? first.Progress : null;

    /// <summary>What a user of this value should know.</summary>
    public IReadOnlyList<Warning> Warnings => Appraisal.Warnings;

    internal Appraisal Appraisal { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Position.Id}: {(object?)Fault ?? Value}");

    internal static Fault? Overflow(double quantity, double price) => double.IsFinite(quantity * price)
        ? null
        : new(
            "quantity",
            FormattableString.Invariant($"{quantity}"),
            FormattableString.Invariant($"times the price, {price}, it must be finite"));
}
