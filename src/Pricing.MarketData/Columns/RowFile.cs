using System.Globalization;

namespace Pricing.MarketData;

/// <summary>One row of a file that is answered row by row.</summary>
/// <typeparam name="T">What a row holds.</typeparam>
public sealed class FileRow<T>
{
    internal FileRow(string id, int line, Result<T> content, IReadOnlyList<string> warnings, IReadOnlyList<string?> kept)
    {
        Id = id;
        Line = line;
        Content = content;
        Warnings = warnings;
        Kept = kept;
    }

    /// <summary>The user's label, or the row's number among the data rows.</summary>
    public string Id { get; }

    /// <summary>The line of the text file or the row of the sheet, from 1.</summary>
    public int Line { get; }

    /// <summary>What the row holds, or the column, the value and the rule that make it unusable.</summary>
    public Result<T> Content { get; }

    /// <summary>What the user should know of how the row was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Its text in the columns that were asked to be kept, in that order, with null for an empty cell.</summary>
    public IReadOnlyList<string?> Kept { get; }
}

/// <summary>An open file whose rows stream, and in which a bad row spoils no other.</summary>
/// <typeparam name="T">What a row holds.</typeparam>
internal sealed class RowFile<T> : IDisposable
{
    private readonly TableReader table;
    private readonly IRowLayout<T> layout;
    private readonly Column id;
    private readonly Column[] kept;

    /// <param name="table">The file, which this then owns.</param>
    /// <param name="example">Some of the names that its header should hold.</param>
    /// <param name="layOut">Finds the columns.</param>
    /// <param name="keep">Columns whose text to carry along. <c>*</c> stands for all.</param>
    /// <exception cref="InputException">The file is unusable.</exception>
    public RowFile(TableReader table, string example, Func<Header, IRowLayout<T>> layOut, IEnumerable<string>? keep = null)
    {
        this.table = table;
        try
        {
            var header = table.RequireHeader(example);
            id = header.FindLabel(ColumnNames.Id);
            layout = layOut(header);

            // A slip is still one when its column is kept.
            table.RefuseSlips();
            layout.RefuseStrays(table);
            kept = [.. (keep ?? []).SelectMany(name => Named(header, name)).Distinct()];
            table.ReportUnknownColumns();
        }
        catch (InputException)
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>How many legs the file has columns for.</summary>
    public int Legs => layout.Legs;

    /// <summary>Whether the file has columns for the windows of averages.</summary>
    public bool HasAverages => layout.HasAverages;

    /// <summary>Whether its rows may name their currencies.</summary>
    public bool HasCurrencies => layout.HasCurrencies;

    /// <summary>The names of the columns whose text is carried along, as the file spells them.</summary>
    public IReadOnlyList<string> KeptColumns => Array.ConvertAll(kept, column => column.Name);

    /// <summary>The rows in the file's order, once.</summary>
    /// <exception cref="InputException">The rest of the file cannot be read.</exception>
    public IEnumerable<FileRow<T>> Rows()
    {
        var number = 0L;
        List<string> warnings = [];
        foreach (var row in table.Rows())
        {
            number++;
            warnings.Clear();
            var label = row.Text(id) ?? number.ToString(CultureInfo.InvariantCulture);
            var content = Result.Of((layout, row, label, warnings), static at => at.layout.Read(at.row, at.label, at.warnings));
            var cells = kept.Length == 0 ? [] : Array.ConvertAll(kept, row.Text);
            string[] said = warnings.Count == 0 || !content.IsOk ? [] : [.. warnings];
            yield return new(label, row.Line, content, said, cells);
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => table.Dispose();

    /// <summary>A column answers to our name for it, and to its own even when it is mapped or set aside.</summary>
    private IEnumerable<Column> Named(Header header, string name)
    {
        var places = Enumerable.Range(0, header.Names.Count).Where(i => header.Names[i].Length > 0).ToList();
        if (name == "*")
        {
            return places.Where(i => i != id.Index).Select(i => header.At(i, header.Names[i]));
        }

        var key = ColumnName.Parse(name).Key;
        var found = places.Where(i => header.Keys[i] == key).Concat(places.Where(i => ColumnName.Parse(header.Names[i]).Key == key));
        return found.ToList() is [var place, ..]
            ? [header.At(place, header.Names[place])]
            : throw header.Lacks(Wording.Quoted(name), name);
    }
}

/// <summary>The columns of one kind of <see cref="RowFile{T}"/>.</summary>
internal interface IRowLayout<out T>
{
    int Legs { get; }

    bool HasAverages => false;

    bool HasCurrencies => false;

    /// <summary>Refuses the file if a column that is not read seems to hold what a default would otherwise stand for.</summary>
    void RefuseStrays(TableReader table)
    {
    }

    /// <exception cref="ArgumentException">The row is unusable.</exception>
    T Read(TableRow row, string id, List<string> warnings);
}
