using System.CommandLine;

namespace Pricing.Cli;

/// <summary>The options <c>--asset-i</c> and <c>--contract-i</c>, which say what a leg is on.</summary>
/// <param name="leg">1 or 2.</param>
/// <param name="description">The help for the asset.</param>
internal sealed class LegName(int leg, string description)
{
    public Option<string> Asset { get; } = Declare.Text($"--asset-{leg}", "NAME", description);

    public Option<ContractMonth?> Contract { get; } = Declare.Parsed(
        $"--contract-{leg}",
        "MONTH",
        "Its futures contract in the market.",
        text => ContractMonth.TryParse(text, out var month) ? month : (ContractMonth?)null,
        () => "a month, such as M25 or 2025-06");

    public Symbol[] Symbols => [Asset, Contract];

    public Underlying Required(Invocation call) => On(call, call.Get(Asset) ?? throw new UsageException($"{Asset.Name} is required."));

    /// <summary>A market of one asset needs no name for it.</summary>
    public Underlying In(Invocation call, Market market) => On(
        call,
        call.Get(Asset) ?? (market.Assets is [var only]
            ? only
            : throw new UsageException($"the market holds {Wording.Some(market.Assets)}. Choose one with {Asset.Name}.")));

    private Underlying On(Invocation call, string asset) => call.Get(Contract) is { } month ? new(asset, month) : new Underlying(asset);
}
