using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>Where each of a market's tables is: in a file named for it, in a folder, or on a sheet of a workbook.</summary>
internal sealed partial class MarketFolder
{
    private static readonly string[] TextExtensions = [".csv", ".tsv", ".txt"];
    private static readonly string[] WorkbookExtensions = [".xlsx", ".xlsm", ".xls"];
    private static readonly string[] Extensions = [.. TextExtensions, .. WorkbookExtensions];
    private static readonly string[] RateWords = ["zero", "zeros", "zerorates", "interestrates", "discount", "yield", "yields"];

    /// <summary>Tables that are not read, though one of a table's name is plainly meant for the market.</summary>
    private static readonly string[] OtherExtensions = [".ods", ".xlsb", ".numbers", ".dat", ".json", ".parquet", ""];

    private readonly List<Place> named;
    private readonly Place[] found = [];

    /// <exception cref="InputException">The path is no folder or workbook, or holds none of the tables, or one of them twice.</exception>
    public MarketFolder(string? path, IEnumerable<KeyValuePair<MarketTable, string>> files, ReadOptions options)
    {
        named = [.. files.Select(file => PlaceOf(Require.Defined(file.Key, "a key of files"), file.Value, options))];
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

        RefuseNearMisses();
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

    /// <summary>Of a workbook that is named for one table, the sheet of that table's name is read if there is one.</summary>
    private static Place PlaceOf(MarketTable kind, string path, ReadOptions options)
    {
        var sheets = HasExtension(path, WorkbookExtensions) && File.Exists(path) ? SheetNames(path, options) : [];
        return new(kind, path, path, sheets.FirstOrDefault(sheet => KindOf(sheet) == kind));
    }

    /// <summary>Whether a name has a word for the table, as "Zero rates" and "marks - Copy" do.</summary>
    private static bool LooksMeant(string name, MarketTable kind)
    {
        var wanted = ColumnName.Key($"{kind}");
        var words = Words().Matches(name).Select(word => ColumnName.Key(word.Value)).ToList();
        if (kind == MarketTable.Rates)
        {
            var isOtherRate = words.Exists(word => word is "fx" or "exchange" or "heat" or "freight" or "dividend" or "convenience");
            return !isOtherRate && words.Exists(word => IsWanted(word) || RateWords.Contains(word));
        }

        // In a longer name, as in "mark to market", mark is another word.
        return words.Exists(word => IsWanted(word) && (word != "mark" || words.Count == 1));

        bool IsWanted(string word) => word == wanted || ColumnName.IsSlipFor(word, wanted);
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();

    /// <summary>A spreadsheet program leaves files that start with ~ or a full stop beside those that it has open.</summary>
    private static Place[] FilesIn(string folder) =>
    [
        .. from file in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
           let name = Path.GetFileNameWithoutExtension(file)
           let isRead = HasExtension(file, Extensions)
           where Path.GetFileName(file)[0] is not ('~' or '.')
           where isRead || (HasExtension(file, OtherExtensions) && KindOf(name) is not null)
           select new Place(isRead ? KindOf(name) : null, name, file, Sheet: null),
    ];

    private static Place[] SheetsIn(string workbook, ReadOptions options)
    {
        if (!File.Exists(workbook))
        {
            throw new InputException(workbook, null, "there is no such folder or workbook.");
        }

        return SheetNames(workbook, options) is { Count: > 0 } sheets
            ? [.. sheets.Select(sheet => new Place(KindOf(sheet), sheet, workbook, sheet))]
            : throw new InputException(
                workbook, null, "a market must be a folder, a workbook, or a smiles file whose name ends in .csv, .tsv or .txt.");
    }

    private static IReadOnlyList<string> SheetNames(string workbook, ReadOptions options)
    {
        using var table = TableReader.Open(workbook, options with { OnNote = null }, _ => false);
        return table.Sheets;
    }

    /// <summary>A spare copy beside the real table is harmless. Without the table, the market would silently lack it.</summary>
    private void RefuseNearMisses()
    {
        var lacking = Enum.GetValues<MarketTable>().Where(kind => !found.Concat(named).Any(place => place.Kind == kind));
        var spare = found.Where(place => place.Kind is null && !named.Exists(place.IsSameAs));
        foreach (var (kind, place) in lacking.SelectMany(kind => spare.Select(place => (kind, place))))
        {
            if (LooksMeant(place.Name, kind))
            {
                var name = ColumnName.Key($"{kind}");
                var cure = place.Sheet is null ? $"Save it as {name}.csv or {name}.xlsx" : $"Name the sheet {name}";
                throw new InputException(
                    place.Label, null, $"this is not read, and the market has no {name}. {cure}, or else move it or give it another name.");
            }
        }
    }

    private sealed record Place(MarketTable? Kind, string Name, string Path, string? Sheet)
    {
        public string Label => Sheet is null ? Path : $"{Path}, sheet {Sheet}";

        public bool IsSameAs(Place other) =>
            Sheet is null && other.Path.Length > 0 && System.IO.Path.GetFullPath(Path) == System.IO.Path.GetFullPath(other.Path);
    }
}
