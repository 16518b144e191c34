using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The options <c>--smiles</c>, <c>--smile-fit</c> and <c>--expiries</c>.</summary>
internal sealed class SmileOptions
{
    private readonly Option<string[]> files = Declare.Files("--smiles", "A file of quotes: asset, expiry, forward, strike, vol. It may be given several times.");

    private readonly Option<ExpiryMatch?> expiries = Declare.Choice<ExpiryMatch>(
        "--expiries", "For an expiry that is not quoted: interpolate, with a warning (the default), or exact, which refuses it.", ["interpolate", "exact"], "RULE");

    public Option<SmileFit?> Fit { get; } = Declare.Choice<SmileFit>(
        "--smile-fit", "exact, smooth or svi. By default a smile passes through up to 25 quotes, and smooths more.", ["auto", "exact", "smooth", "svi"], "FIT");

    public Symbol[] Symbols => [files, Fit, expiries];

    public SmileLookup Read(Invocation call)
    {
        // --sheet is the book's. A workbook of smiles shows its sheet by its header.
        var smiles = call.Get(files) is { Length: > 0 } paths ? SmileSet.ReadAll(paths, call.Get(Fit) ?? SmileFit.Auto, call.ReadOptions.WithSheet(null)) : null;
        return new(smiles, call.Get(expiries) ?? ExpiryMatch.Interpolate);
    }
}
