using Pricing.Portfolios;

namespace Pricing;

/// <summary>One step of a <see cref="Scenario"/>.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ScenarioShift
{
    internal ScenarioShift(string? asset) => Asset = asset is null ? null : new(asset);

    /// <summary>The asset that it moves, or null for all.</summary>
    public Underlying? Asset { get; }

    /// <summary>The month of the contract that it moves, or null for all.</summary>
    public ContractMonth? Contract { get; internal init; }

    /// <summary>The share of themselves by which forwards move.</summary>
    public double Forward { get; internal init => field = Require.Finite(value, "shift"); }

    /// <summary>What is added to forwards.</summary>
    public double ForwardChange { get; internal init => field = Require.Finite(value, "amount"); }

    /// <summary>How smiles follow them.</summary>
    public Sticky Sticky { get; internal init => field = Require.Defined(value, "sticky"); }

    /// <summary>What is added to vols.</summary>
    public double Vol { get; internal init => field = Require.Finite(value, "shift"); }

    /// <summary>What is added to correlations.</summary>
    public double Correlation { get; internal init => field = Require.Finite(value, "shift"); }

    /// <summary>The other side of the pair whose correlation moves, or null for any.</summary>
    public Underlying? Other { get; internal init; }

    /// <summary>What is added to rates.</summary>
    public double Rate { get; internal init => field = Require.Finite(value, "shift"); }

    /// <summary>The currency whose rates move, or null for all.</summary>
    public string? Currency { get; internal init => field = value is null ? null : CurrencyCode.Of(value); }

    /// <summary>The month from which on it leaves contracts alone. Only a history's scenarios need one, and none is stored.</summary>
    internal ContractMonth? SparesFrom { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Record(
        "ScenarioShift", ("Asset", Asset), ("Contract", Contract), ("Forward", Shown(Forward)), ("ForwardChange", Shown(ForwardChange)),
        ("Sticky", Sticky == Sticky.Moneyness ? null : Sticky), ("Vol", Shown(Vol)), ("Correlation", Shown(Correlation)), ("Other", Other),
        ("Rate", Shown(Rate)), ("Currency", Currency));

    internal double After(double forward) => forward * (1 + Forward) + ForwardChange;

    internal bool Moves(Underlying? leg) => Covers(Asset, Contract, leg) && !(leg?.Contract >= SparesFrom);

    internal bool Moves(Underlying? first, Underlying? second) =>
        (Moves(first) && Covers(Other, Other?.Contract, second)) || (Moves(second) && Covers(Other, Other?.Contract, first));

    private static bool Covers(Underlying? asset, ContractMonth? month, Underlying? leg) =>
        (month is null || month == leg?.Contract) && (asset is null || asset.Key == leg?.Key);

    private static double? Shown(double move) => move == 0 ? null : move;
}
