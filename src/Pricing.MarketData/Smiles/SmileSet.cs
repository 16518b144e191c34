using System.Diagnostics.CodeAnalysis;

namespace Pricing.MarketData;

/// <summary>
/// The smiles of one or more smiles files, by asset. Names match whatever their letter case. It is safe to share between threads.
/// </summary>
public sealed class SmileSet
{
    private const int MostNamesListed = 12;

    private readonly OrderedDictionary<string, AssetSmiles> byKey = [];

    private SmileSet(List<SmileFileRow> quotes, SmileFit fit, ReadOptions? options)
    {
        foreach (var asset in quotes.GroupBy(quote => quote.Name.Key))
        {
            byKey[asset.Key] = new(asset.First().Name.At(null), [.. asset], fit, options?.OnNote);
        }

        Assets = [.. byKey.Values.Select(asset => asset.Name.Asset)];
    }

    /// <summary>The assets' names, in the order in which the files first give them.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>An asset's smiles at all its expiries.</summary>
    /// <exception cref="ArgumentException">There is no such asset, or its quotes cannot be fitted.</exception>
    public Surface this[string asset] => Find(asset)?.Surface ?? throw Require.Broken(
        nameof(asset), CellText.Quote(asset), $"must be an asset with quotes in the smiles: {Wording.Some(Assets, MostNamesListed)}");

    /// <summary>Reads a file with the columns <c>asset, expiry, forward, strike</c> and either <c>vol</c> or prices.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="fit">How each smile goes through its quotes.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file, or any row of it, cannot be read.</exception>
    public static SmileSet Read(string path, SmileFit fit = SmileFit.Auto, ReadOptions? options = null) => ReadAll([path], fit, options);

    /// <summary>Reads several smiles files as if they were one.</summary>
    /// <exception cref="InputException">A file, or any row of one, cannot be read.</exception>
    public static SmileSet ReadAll(IEnumerable<string> paths, SmileFit fit = SmileFit.Auto, ReadOptions? options = null) =>
        new([.. paths.SelectMany(path => QuotesIn(path, options))], fit, options);

    /// <summary>The indexer, returning false when there is no such asset.</summary>
    public bool TryGet(string asset, [NotNullWhen(true)] out Surface? surface) => (surface = Find(asset)?.Surface) is not null;

    internal static SmileSet Read(TableReader table, SmileFit fit) => new(SmileRows.Read(table), fit, table.Options);

    internal AssetSmiles? Find(string asset) => byKey.GetValueOrDefault(AssetName.Key(asset));

    internal Market AddTo(Market market) =>
        byKey.Values.Aggregate(market, (sum, asset) => QuotedRates.AddTo(asset.AddTo(sum), asset.Name, asset.Quoted));

    private static List<SmileFileRow> QuotesIn(string path, ReadOptions? options)
    {
        using var table = TableReader.Open(path, options, ColumnName.AnyOf(SmileRows.Names));
        return SmileRows.Read(table);
    }
}
