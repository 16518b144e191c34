using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The options that name a market's files, and say how to read its smiles.</summary>
internal sealed class MarketOptions
{
    private readonly Option<string[]> smiles =
        Declare.Files("--smiles", "A file of quotes: asset, expiry, forward, strike, vol. It may be given several times.");

    private readonly TableOption[] others =
    [
        new(MarketTable.Curves, Declare.Text("--curves", "FILE", "Futures: asset, contract, forward, last_trade.")),
        new(MarketTable.Correlations, Declare.Text("--correlations", "FILE", "Correlations: asset_1, asset_2, correlation.")),
        new(MarketTable.Rates, Declare.Text("--rates", "FILE", "Zero rates for rows that give none: expiry, rate.")),
        new(MarketTable.Fixings, Declare.Text("--fixings", "FILE", "Past prices: asset, date, price.")),
        new(MarketTable.Holidays, Declare.Text("--holidays", "FILE", "Days without an option in a strip: date.")),
        new(MarketTable.Marks, Declare.Text("--marks", "FILE", "Quotes on spreads: a book with price, or bid and ask.")),
    ];

    private readonly Option<ExpiryMatch?> expiries = Declare.Choice<ExpiryMatch>(
        "--expiries",
        "For an expiry that is not quoted: interpolate, with a warning (the default), or exact, which refuses it.",
        ["interpolate", "exact"],
        "RULE");

    private enum ExpiryMatch
    {
        Interpolate,
        Exact,
    }

    public Option<string> Folder { get; } = Declare.Text(
        "--market",
        "DIR",
        "A folder or workbook of smiles, curves, correlations, rates, fixings, holidays and marks. A file's own option wins.");

    public Option<SmileFit?> Fit { get; } = Declare.Fit("By default a smile passes through up to 25 quotes, and smooths more.");

    public Symbol[] Symbols => [Folder, .. FileSymbols];

    /// <summary>All but <c>--market</c>.</summary>
    public Symbol[] FileSymbols => [smiles, .. others.Select(other => other.File), Fit, expiries];

    public IEnumerable<string> Paths(Invocation call) => Files(call).Select(file => file.Value).Append(call.Get(Folder)).OfType<string>();

    public string? MarksFile(Invocation call) => call.Get(Array.Find(others, other => other.Table == MarketTable.Marks)!.File);

    /// <summary>Marks alone are no market, since they may be on smiles from elsewhere.</summary>
    public bool NameAMarket(Invocation call) => Paths(call).Count() > (MarksFile(call) is null ? 0 : 1);

    public Market Read(Invocation call) => Read(call, call.Get(Folder), call.ReadOptions);

    public Market Read(Invocation call, string? folder, ReadOptions options)
    {
        if (folder is not null && call.Host?.MarketNamed(folder) is { } kept)
        {
            var isChanged = Files(call).Any() || call.Get(Fit) is not null || call.Get(expiries) is not null || options.AsOf is not null;
            return isChanged
                ? throw new UsageException($"{folder} is already read, so its tables, day, fit and expiries must be given to Market.read.")
                : kept;
        }

        if (folder is { Length: > 0 })
        {
            call.ReadsMarketIn(folder);
        }

        var market = MarketFiles.Read(folder, call.Get(Fit) ?? SmileFit.Auto, options, Files(call));
        return call.Get(expiries) == ExpiryMatch.Exact ? market.WithExactExpiries() : market;
    }

    private IEnumerable<KeyValuePair<MarketTable, string>> Files(Invocation call)
    {
        foreach (var path in call.Get(smiles) ?? [])
        {
            yield return new(MarketTable.Smiles, path);
        }

        foreach (var other in others)
        {
            if (call.Get(other.File) is { } path)
            {
                yield return new(other.Table, path);
            }
        }
    }

    private sealed record TableOption(MarketTable Table, Option<string> File);
}
