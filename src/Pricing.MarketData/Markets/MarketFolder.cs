namespace Pricing.MarketData;

/// <summary>Where each of a market's tables is: in a file named for it, in a folder, or on a sheet of a workbook.</summary>
internal sealed class MarketFolder
{
    private static readonly string[] TextExtensions = [".csv", ".tsv", ".txt"];
    private static readonly string[] Extensions = [.. TextExtensions, ".xlsx", ".xlsm", ".xls"];

    private readonly List<Place> named;
    private readonly Place[] found = [];

    /// <exception cref="InputException">The path is no folder or workbook, or holds none of the tables, or one of them twice.</exception>
    public MarketFolder(string? path, IEnumerable<KeyValuePair<MarketTable, string>> files, ReadOptions options)
    {
        named = [.. files.Select(file => new Place(Require.Defined(file.Key, "a key of files"), file.Value, file.Value, Sheet: null))];
        if (named.FindAll(place => place.Kind == MarketTable.Curves).Count > 1)
        {
            throw Require.Refused(nameof(files), "has several files of curves, but must have at most one");
        }

        if (path is null)
        {
            return;
        }

        found = Directory.Exists(path) ? FilesIn(path)
            : HasExtension(path, TextExtensions) ? [new(MarketTable.Smiles, path, path, Sheet: null)]
            : SheetsIn(path, options);
        if (Array.TrueForAll(found, place => place.Kind is null))
        {
            throw new InputException(path, null, $"a market must have a file or sheet named one of {string.Join(", ", Names)}.");
        }

        foreach (var place in found.Where(place => place.Kind is null && LooksMeant(place.Name)))
        {
            options.OnNote?.Invoke(
                $"{place.Label}: warning: this is not read, since a market's tables are named {string.Join(", ", Names)}.");
        }
    }

    private static IEnumerable<string> Names => Enum.GetNames<MarketTable>().Select(name => ColumnName.Key(name));

    /// <summary>Opens and reads each table of a kind, as the results are enumerated.</summary>
    public IEnumerable<T> Read<T>(MarketTable kind, Func<string, bool> isKnown, ReadOptions options, Func<TableReader, T> read)
    {
        var own = named.FindAll(place => place.Kind == kind);
        var inFolder = Array.FindAll(found, place => place.Kind == kind);
        if (own.Count == 0 && inFolder is [var first, var second, ..])
        {
            throw new InputException(second.Label, null, $"{first.Label} is there too, but a market must have only one.");
        }

        foreach (var place in own.Count > 0 ? [.. own] : inFolder)
        {
            using var table = TableReader.Open(place.Path, options with { Sheet = place.Sheet }, isKnown, place.Label);
            yield return read(table);
        }
    }

    private static MarketTable? KindOf(string name) =>
        Enum.GetValues<MarketTable>().Cast<MarketTable?>().FirstOrDefault(kind => ColumnName.Key($"{kind}") == ColumnName.Key(name));

    private static bool HasExtension(string file, string[] among) =>
        among.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    private static bool LooksMeant(string name) => Names.Any(wanted => ColumnName.IsSlipFor(ColumnName.Key(name), wanted));

    /// <summary>A spreadsheet program leaves files that start with ~ or a full stop beside those that it has open.</summary>
    private static Place[] FilesIn(string folder) =>
    [
        .. from file in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
           where HasExtension(file, Extensions) && Path.GetFileName(file)[0] is not ('~' or '.')
           let name = Path.GetFileNameWithoutExtension(file)
           select new Place(KindOf(name), name, file, Sheet: null),
    ];

    private static Place[] SheetsIn(string workbook, ReadOptions options)
    {
        if (!File.Exists(workbook))
        {
            throw new InputException(workbook, null, "there is no such folder or workbook.");
        }

        using var table = TableReader.Open(workbook, options with { OnNote = null }, _ => false);
        return table.Sheets.Count > 0
            ? [.. table.Sheets.Select(sheet => new Place(KindOf(sheet), sheet, workbook, sheet))]
            : throw table.Fail(null, "a market must be a folder, a workbook, or a smiles file whose name ends in .csv, .tsv or .txt.");
    }

    private sealed record Place(MarketTable? Kind, string Name, string Path, string? Sheet)
    {
        public string Label => Sheet is null ? Path : $"{Path}, sheet {Sheet}";
    }
}
