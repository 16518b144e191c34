using System.Diagnostics.CodeAnalysis;

namespace Pricing.MarketData;

/// <summary>The smiles of one or more smiles files, by asset. Names match whatever their letter case. It is safe to share between threads.</summary>
public sealed class SmileSet
{
    private const int MostNamesListed = 12;

    private readonly Dictionary<string, AssetSmiles> byKey = [];
    private readonly Dictionary<string, AssetSmiles> byName = [];

    private SmileSet(List<AssetSmiles> assets)
    {
        foreach (var asset in assets)
        {
            byKey[AssetName.Key(asset.Name)] = byName[asset.Name] = asset;
        }

        Assets = assets.ConvertAll(asset => asset.Name).AsReadOnly();
    }

    /// <summary>The assets' names, in the order in which the files first give them.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>An asset's smiles at all its expiries.</summary>
    /// <exception cref="ArgumentException">There is no such asset, or its quotes cannot be fitted.</exception>
    public Surface this[string asset] => Find(asset)?.Surface ?? throw new ArgumentException($"asset is {CellText.Quote(asset)}, but {DescribeAssets()}.");

    /// <summary>Reads a file with the columns <c>asset, expiry, forward, strike</c> and either <c>vol</c> or prices.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="fit">How each smile goes through its quotes.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file, or any row of it, cannot be read.</exception>
    public static SmileSet Read(string path, SmileFit fit = SmileFit.Auto, ReadOptions? options = null) => ReadAll([path], fit, options);

    /// <summary>Reads several smiles files as if they were one.</summary>
    /// <exception cref="InputException">A file, or any row of one, cannot be read.</exception>
    public static SmileSet ReadAll(IEnumerable<string> paths, SmileFit fit = SmileFit.Auto, ReadOptions? options = null) => Collect(fit, options, add =>
    {
        foreach (var path in paths)
        {
            using var table = TableReader.Open(path, options, ColumnName.AnyOf(SmileRows.Names));
            SmileRows.Read(table, add);
        }
    });

    /// <summary>The indexer, returning false when there is no such asset.</summary>
    public bool TryGet(string asset, [NotNullWhen(true)] out Surface? surface) => (surface = Find(asset)?.Surface) is not null;

    internal static SmileSet Read(TableReader table, SmileFit fit) => Collect(fit, table.Options, add => SmileRows.Read(table, add));

    internal AssetSmiles? Find(ReadOnlySpan<char> asset) =>
        byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(asset, out var found) ? found : byKey.GetValueOrDefault(AssetName.Key(asset.ToString()));

    /// <summary>The rule that an unknown name breaks.</summary>
    internal string DescribeAssets() =>
        $"must be an asset with quotes in the smiles: {string.Join(", ", Assets.Take(MostNamesListed))}{(Assets.Count > MostNamesListed ? " and others" : "")}";

    private static SmileSet Collect(SmileFit fit, ReadOptions? options, Action<Action<string, SmileFileRow>> read)
    {
        OrderedDictionary<string, Named> byKey = [];
        Named? last = null;
        read((name, quote) =>
        {
            if (name != last?.Name && AssetName.Key(name) is var key && !byKey.TryGetValue(key, out last))
            {
                byKey[key] = last = new(name, []);
            }

            last!.Quotes.Add(quote);
        });

        return new([.. byKey.Values.Select(asset => new AssetSmiles(asset.Name, FileSmile.Group(asset.Name, asset.Quotes, options?.OnNote), fit))]);
    }

    private sealed record Named(string Name, List<SmileFileRow> Quotes);
}
