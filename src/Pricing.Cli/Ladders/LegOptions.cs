using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The options that choose one leg of a ladder: from a file of its own, or from a market.</summary>
/// <param name="leg">1 or 2.</param>
internal sealed class LegOptions(int leg)
{
    private readonly Option<string> asset = Declare.Text(
        $"--asset-{leg}", "NAME", $"The asset to read from the market or FILE{leg}, or the name to give it.");
    private readonly Option<double?> forward = Declare.Number(
        $"--forward-{leg}", "Its forward, in place of the quoted one.", double.Epsilon);

    private readonly Option<ContractMonth?> contract = Declare.Parsed(
        $"--contract-{leg}",
        "MONTH",
        "Its futures contract in the market.",
        text => ContractMonth.TryParse(text, out var month) ? month : (ContractMonth?)null,
        () => "a month, such as M25 or 2025-06");

    public Argument<string> File { get; } = new($"FILE{leg}")
    {
        Description = leg == 1
            ? "The long asset's chain or smiles file, unless --market is given."
            : "The short asset's. It may be the same file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Symbol[] Symbols => [asset, contract, forward];

    /// <summary>What the leg is on in a market. A market of one asset needs no name for it.</summary>
    public Underlying NameIn(Invocation call, Market market)
    {
        var name = call.Get(asset)
            ?? (market.Assets is [var only]
                ? only
                : throw new UsageException($"the market holds {Wording.Some(market.Assets)}. Choose one with {asset.Name}."));
        return call.Get(contract) is { } month ? new(name, month) : new Underlying(name);
    }

    public LadderLeg Read(Invocation call, LadderMarket reader, Market? market, double? rate)
    {
        if (call.GetIfGiven(File) is not { } path)
        {
            return market is null
                ? throw new UsageException($"FILE{leg} is missing. Give two files of quotes, or --market DIR.")
                : FromMarket(call, reader, market);
        }

        return market is not null ? throw new UsageException("give two files of quotes or a market, not both.")
            : call.Get(contract) is not null ? throw new UsageException($"{contract.Name} needs --market DIR in place of the two files.")
            : reader.Read(path, leg, call.Get(asset), call.Get(forward), rate);
    }

    private LadderLeg FromMarket(Invocation call, LadderMarket reader, Market market)
    {
        try
        {
            return reader.Read(market, NameIn(call, market), call.Get(forward));
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { Field: "asset" or "contract" } fault)
        {
            var flag = fault.Field == "asset" ? asset.Name : contract.Name;
            throw new UsageException(fault.Value is null ? $"{flag} {fault.Rule}." : $"{flag} is {fault.Value}, but {fault.Rule}.", thrown);
        }
    }
}
