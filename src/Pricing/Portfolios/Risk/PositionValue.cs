using Pricing.Portfolios;

namespace Pricing;

/// <summary>A position's present value in a market, or the reason that it has none.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PositionValue
{
    internal PositionValue(Position position, Appraisal appraisal, MarketState market)
        : this(position, appraisal.Fault ?? Overflow(position.Quantity, appraisal.Price), appraisal.Price)
    {
        Currency = new Money(position, market).Currency;
        MethodName = appraisal.MethodName;
        Working = appraisal.Claims is [{ ShowsWorking: true }] ? appraisal.Values[0].Working : null;
        Average = appraisal.Claims is [{ Day: null } first, ..] ? first.Progress : null;
        Warnings = appraisal.Warnings;
        IsMarked = Array.Exists(appraisal.Claims, claim => claim.Marks.Length > 0);
        if (IsMarked)
        {
            MarkIds = appraisal.Claims.SelectMany(claim => claim.Marks).Select(mark => mark.Label).Distinct().ToValueList();
        }

        if (Fault is null && appraisal.Greeks is not null)
        {
            Greeks = appraisal.Greeks;
            Risks = RisksOf(appraisal, market);
        }
    }

    internal PositionValue(Position position, Fault? fault, double? price)
    {
        Position = position;
        Fault = fault;
        Price = fault is null ? price : null;
    }

    /// <summary>The position.</summary>
    public Position Position { get; }

    /// <summary>Why it has no value, or null if it has one.</summary>
    public Fault? Fault { get; }

    /// <summary>The present value of one unit of its contract. For a strip, that is the sum over its options.</summary>
    public double? Price { get; }

    /// <summary>The price times the quantity.</summary>
    public double? Value => Price * Position.Quantity;

    /// <summary>The currency of its price and Greeks, or null if neither the contract nor the market names one.</summary>
    public string? Currency { get; internal init; }

    /// <summary>
    /// The Greeks of the price, if they were asked for: per unit of the forward or spot that a leg was given, and of its quoted vols. A
    /// strip's are for a parallel move of all a leg's contracts.
    /// </summary>
    public Greeks? Greeks { get; internal init; }

    /// <summary>The method's name, or <c>normal</c> for normal vols. It is null if nothing needs a method, as in a swap.</summary>
    public string? MethodName { get; internal init; }

    /// <summary>The method's undiscounted answer, on the legs of non-zero weight, if the contract is one option on smiles.</summary>
    public Valuation? Working { get; internal init; }

    /// <summary>How far it has fixed, if the contract is one option or straddle on averages.</summary>
    public AverageProgress? Average { get; internal init; }

    /// <summary>What a user of this value should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = ValueList<Warning>.Empty;

    /// <summary>The labels of the marks that its price came from: its own pairs', and those of other months that they borrow.</summary>
    public IReadOnlyList<string> MarkIds { get; internal init; } = ValueList<string>.Empty;

    /// <summary>Whether marks set the correlation of any of its options.</summary>
    internal bool IsMarked { get; init; }

    /// <summary>Empty without Greeks.</summary>
    internal ValueList<OptionRisk> Risks { get; init; } = ValueList<OptionRisk>.Empty;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Position.Id}: {(object?)Fault ?? Value}");

    internal static Fault? Overflow(double quantity, double price) => double.IsFinite(quantity * price)
        ? null
        : new(
            "quantity",
            FormattableString.Invariant($"{quantity}"),
            FormattableString.Invariant($"times the price, {price}, it must be finite"));

    private static ValueList<OptionRisk> RisksOf(Appraisal appraisal, MarketState market)
    {
        Converter<ClaimLeg, RiskLeg> sized = leg =>
            new(leg.Place, leg.Name, leg.Name?.Contract is { } month ? market.Find(leg.Name)?.FutureOf(month)?.LotSize : null);
        return appraisal.Claims
            .Zip(appraisal.Values, (claim, value) => new OptionRisk(new(Array.ConvertAll(claim.Legs, sized)), value.Greeks!))
            .ToValueList();
    }
}
