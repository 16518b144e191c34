namespace Pricing.MarketData;

/// <summary>Where each of a market's tables is: in a file named for it, in a folder, or on a sheet of a workbook.</summary>
internal sealed class MarketFolder
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls"];

    private readonly ILookup<MarketTable, string> named;
    private readonly ILookup<MarketTable?, Place> found;

    /// <exception cref="InputException">The path is no folder or workbook, or holds none of the tables, or one of them twice.</exception>
    public MarketFolder(string? path, IEnumerable<KeyValuePair<MarketTable, string>> files, ReadOptions options)
    {
        named = files.ToLookup(file => Require.Defined(file.Key), file => file.Value);
        if (named.Contains(MarketTable.Curves) && named[MarketTable.Curves].Skip(1).Any())
        {
            throw Require.Refused(nameof(files), "has several files of curves, but must have at most one");
        }

        Place[] places = path is null ? [] : Directory.Exists(path) ? FilesIn(path) : SheetsIn(path, options);
        found = places.ToLookup(place => KindOf(place.Name));
        if (path is not null && found.All(kind => kind.Key is null))
        {
            throw new InputException(path, null, $"a market must have a file or sheet named one of {string.Join(", ", Names)}.");
        }

        foreach (var place in found[null].Where(place => LooksMeant(place.Name)))
        {
            options.OnNote?.Invoke(
                $"{place.Label}: warning: this is not read, since a market's tables are named {string.Join(", ", Names)}.");
        }
    }

    private static IEnumerable<string> Names => Enum.GetNames<MarketTable>().Select(name => ColumnName.Key(name));

    /// <summary>Opens and reads each table of a kind, as the results are enumerated.</summary>
    public IEnumerable<T> Read<T>(MarketTable kind, Func<string, bool> isKnown, ReadOptions options, Func<TableReader, T> read)
    {
        if (!named.Contains(kind) && found[kind].ToList() is [var first, var second, ..])
        {
            throw new InputException(second.Label, null, $"{first.Label} is there too, but a market must have only one.");
        }

        foreach (var place in named.Contains(kind) ? named[kind].Select(file => new Place(file, file, Sheet: null)) : found[kind])
        {
            using var table = TableReader.Open(place.Path, options.WithSheet(place.Sheet), isKnown, place.Label);
            yield return read(table);
        }
    }

    private static MarketTable? KindOf(string name) =>
        Enum.GetValues<MarketTable>().Cast<MarketTable?>().FirstOrDefault(kind => ColumnName.Key($"{kind}") == ColumnName.Key(name));

    private static bool LooksMeant(string name) => Names.Any(wanted => ColumnName.IsSlipFor(ColumnName.Key(name), wanted));

    /// <summary>A spreadsheet program leaves files that start with ~ or a full stop beside those that it has open.</summary>
    private static Place[] FilesIn(string folder) =>
    [
        .. from file in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
           where Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
               && Path.GetFileName(file)[0] is not ('~' or '.')
           select new Place(Path.GetFileNameWithoutExtension(file), file, Sheet: null),
    ];

    private static Place[] SheetsIn(string workbook, ReadOptions options)
    {
        if (!File.Exists(workbook))
        {
            throw new InputException(workbook, null, "there is no such folder or workbook.");
        }

        using var table = TableReader.Open(workbook, options.WithNotes(null), _ => false);
        return table.Sheets.Count > 0
            ? [.. table.Sheets.Select(sheet => new Place(sheet, workbook, sheet))]
            : throw table.Fail(null, "a market must be a folder or a workbook, but this is a text file.");
    }

    private sealed record Place(string Name, string Path, string? Sheet)
    {
        public string Label => Sheet is null ? Path : $"{Path}, sheet {Sheet}";
    }
}
