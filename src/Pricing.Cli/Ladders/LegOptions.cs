using System.CommandLine;

namespace Pricing.Cli;

/// <summary>The options that choose one leg of a ladder: from a file of its own, or from a market.</summary>
/// <param name="leg">1 or 2.</param>
internal sealed class LegOptions(int leg)
{
    private readonly LegName name = new(leg, $"The asset to read from the market or FILE{leg}, or the name to give it.");
    private readonly Option<double?> forward = Declare.Number(
        $"--forward-{leg}", "Its forward, in place of the quoted one.");

    public Argument<string> File { get; } = new($"FILE{leg}")
    {
        Description = leg == 1
            ? "The long asset's chain or smiles file, unless --market is given."
            : "The short asset's. It may be the same file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Symbol[] Symbols => [.. name.Symbols, forward];

    public LadderLeg Read(Invocation call, LadderMarket reader, Market? market, double? rate)
    {
        if (call.GetIfGiven(File) is not { } path)
        {
            return market is null
                ? throw new UsageException($"FILE{leg} is missing. Give two files of quotes, or --market DIR.")
                : FromMarket(call, reader, market);
        }

        return market is not null ? throw new UsageException("give two files of quotes or a market, not both.")
            : call.Get(name.Contract) is not null
                ? throw new UsageException($"{name.Contract.Name} needs --market DIR in place of the two files.")
            : reader.Read(path, leg, call.Get(name.Asset), call.Get(forward), rate);
    }

    private LadderLeg FromMarket(Invocation call, LadderMarket reader, Market market)
    {
        try
        {
            return reader.Read(market, name.In(call, market), call.Get(forward));
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { Field: "asset" or "contract" } fault)
        {
            var flag = fault.Field == "asset" ? name.Asset.Name : name.Contract.Name;
            throw new UsageException(fault.Value is null ? $"{flag} {fault.Rule}." : $"{flag} is {fault.Value}, but {fault.Rule}.", thrown);
        }
    }
}
