using System.Text;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>
/// Streams the data rows of a text file or a workbook, however it was saved. Every reader of users' files stands on this one.
/// </summary>
internal sealed class TableReader : IDisposable
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    private const int MostSkipsNoted = 10;

    private readonly Stream stream;
    private readonly IRowSource source;
    private readonly Notation notation;
    private readonly FileMap map;
    private readonly List<Cells> sample = [];
    private Cells? headerRow;
    private int firstDataRow;
    private RowShape? shape;
    private int skips;
    private bool hasShortRow, hasUnitsRow, refusesShortRows;

    private TableReader(string file, Stream stream, ReadOptions options, Func<string, bool> isKnown, IRowSource? held = null)
    {
        File = file;
        this.stream = stream;
        Options = options;
        map = new(options, isKnown);
        isKnown = map.IsKnown;
        source = held ?? InputFile.RowsOf(file, stream, options, isKnown);
        notation = new(sample, source.Separator, options);
        ReadSample();
        Preview = sample.ConvertAll(cells => new TableRow(cells, notation));
        Header = UseHeader(BestHeader(isKnown));
    }

    public string File { get; }

    public ReadOptions Options { get; }

    /// <summary>The first rows that are not blank, titles and header included, for readers that must work out a layout.</summary>
    public IReadOnlyList<TableRow> Preview { get; }

    /// <summary>The header's place in <see cref="Preview"/>, or -1 when no row holds a known name. The rows before it are titles.</summary>
    public int HeaderIndex { get; private set; }

    /// <summary>The names of a workbook's sheets. A text file has none.</summary>
    public IReadOnlyList<string> Sheets => source.Sheets;

    public Header Header { get; private set; }

    /// <summary>Sees each lone cell that stands among the rows, and says whether it is the title of a section and so no data.</summary>
    public Func<string, bool>? StartsSection { get; set; }

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the user has said of it.</param>
    /// <param name="isKnown">
    /// Tests a <see cref="ColumnName.Key"/>. The separator, sheet and header row are those that show most known names.
    /// </param>
    /// <param name="label">What messages call the file, if not its path.</param>
    /// <exception cref="InputException">The file is missing, empty, damaged or beyond a limit.</exception>
    public static TableReader Open(string path, ReadOptions? options, Func<string, bool> isKnown, string? label = null)
    {
        if (options?.Tables?.Invoke(path) is { } held)
        {
            return new(label ?? path, Stream.Null, options, isKnown, held);
        }

        return path == StandardInput
            ? Open(Console.OpenStandardInput(), "standard input", options, isKnown)
            : Open(InputFile.Open(path), label ?? path, options, isKnown);
    }

    /// <summary>Reads a stream, which the reader then owns. Messages call it <paramref name="file"/>.</summary>
    public static TableReader Open(Stream stream, string file, ReadOptions? options, Func<string, bool> isKnown)
    {
        options ??= new();
        TableReader? table = null;
        try
        {
            return table = new(file, stream, options, isKnown);
        }
        catch (Exception fault) when (fault is IOException or DecoderFallbackException)
        {
            throw InputFile.Unreadable(file, fault, options);
        }
        finally
        {
            if (table is null)
            {
                stream.Dispose();
            }
        }
    }

    /// <summary>Takes another row of <see cref="Preview"/> as the header, or none for -1. Call it before <see cref="Rows"/>.</summary>
    /// <param name="index">The row.</param>
    /// <param name="namesColumns">False if it is only the last of the titles.</param>
    public Header UseHeader(int index, bool namesColumns = true)
    {
        headerRow = index < 0 || !namesColumns ? null : sample[index];
        var units = index >= 0 && index + 1 < sample.Count ? FillerRows.UnitsIn(sample[index + 1]) : null;
        HeaderIndex = index;
        hasUnitsRow = units is not null;
        firstDataRow = hasUnitsRow ? index + 2 : index + 1;

        // Columns without names can still be mapped by their numbers.
        var names = headerRow?.ToArray() ?? [.. Enumerable.Repeat("", sample.Max(row => row.Width))];
        Header = new(File, headerRow?.Line, names, units, Options.Names);
        map.ApplyTo(Header);
        return Header;
    }

    /// <summary>Takes the row under the header as a part of it.</summary>
    public void UseSecondHeaderRow() => firstDataRow = HeaderIndex + 2;

    /// <summary>Sets the order of the dates that nothing else settles.</summary>
    public void ExpectDates(DateOrder order) => notation.UsualOrder = order;

    /// <summary>Refuses a file in which no row holds a known name.</summary>
    /// <param name="example">Some of the names that the header should hold.</param>
    public Header RequireHeader(string example) => HeaderIndex >= 0 ? Header : throw Fail(
        sample[0].Line,
        $"no row names the columns, such as {example}. The first row starts with {CellText.Quote(sample[0][sample[0].FirstFilled])}. " +
        $"Add a header, or give {Options.Names.Separator} or {Options.Names.Encoding} if it was misread.");

    /// <summary>
    /// Call it once every column has been looked up. It notes the unknown columns,
    /// and returns the "did you mean" warnings that every row should carry.
    /// </summary>
    public List<string> ReportUnknownColumns()
    {
        if (Header.DescribeUnknown() is { } unknown)
        {
            Note(unknown);
        }

        return Header.Misspellings();
    }

    /// <summary>
    /// Call it once every column has been looked up, in a file whose empty cells have defaults. No price would show a misspelt column or a
    /// row that was cut off, so both are refused.
    /// </summary>
    public void RefuseSlips()
    {
        refusesShortRows = true;
        if (Header.Slips().ToList() is [var (typed, wanted), ..])
        {
            throw Header.Doubts(typed, wanted);
        }
    }

    /// <summary>The different texts that a column has in the first rows.</summary>
    public IEnumerable<string> SampleOf(int index) =>
        sample.Skip(firstDataRow).Where(row => row.Filled > 1).Select(row => row[index])
            .Where(text => !CellText.IsPlaceholder(text) && text != headerRow?[index]).Distinct(StringComparer.OrdinalIgnoreCase);

    /// <summary>The data rows, once. Blank rows are skipped; remarks, units and totals with a note.</summary>
    public IEnumerable<TableRow> Rows()
    {
        map.Check(Header, Note);
        var fillers = new FillerRows(headerRow, sample);
        shape = source.Separator is null || headerRow is null ? null : new(headerRow, sample[firstDataRow..]);
        if (refusesShortRows)
        {
            shape?.RefuseShortRows(Header.ReadWidth);
        }

        if (hasUnitsRow)
        {
            NoteSkip(sample[HeaderIndex + 1], "a row of units");
        }

        foreach (var cells in sample.Skip(firstDataRow).Concat(FilledRows()))
        {
            if (IsData(cells, fillers))
            {
                yield return new(cells, notation, shape);
            }
        }

        if (skips > MostSkipsNoted)
        {
            Note(Invariant($"skipped {skips - MostSkipsNoted} more rows that are not data."));
        }
    }

    /// <summary>Tells the user something about the file as a whole.</summary>
    public void Note(string remark) => Options.OnNote?.Invoke($"{File}: {remark}");

    /// <summary>The error that makes the whole file unusable.</summary>
    public InputException Fail(int? line, string reason) => new(File, line, reason);

    public void Dispose()
    {
        source.Dispose();
        stream.Dispose();
    }

    private void ReadSample()
    {
        var characters = 0;
        foreach (var row in FilledRows())
        {
            // Excel's hint of the separator is no part of the table.
            if (sample.Count > 0 || row.Filled > 1 || !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                sample.Add(row);
                characters += row.ToArray().Sum(cell => cell.Length + 1);
            }

            if (sample.Count == TableLimits.PreviewRows || characters >= TableLimits.PreviewCharacters)
            {
                break;
            }
        }

        if (sample.Count == 0)
        {
            throw Fail(null, "the file is empty.");
        }
    }

    private int BestHeader(Func<string, bool> isKnown)
    {
        var known = sample.Take(TableLimits.TitleRows).Select(row => ColumnName.CountKnown(row.ToArray(), isKnown)).ToList();
        return known.Max() > 0 ? known.IndexOf(known.Max()) : -1;
    }

    /// <summary>The rows that are not blank, from wherever the source stands.</summary>
    private IEnumerable<Cells> FilledRows()
    {
        while (NextRow() is { } row)
        {
            if (row.Filled > 0)
            {
                yield return row;
            }
        }
    }

    private Cells? NextRow()
    {
        try
        {
            return source.Read();
        }
        catch (Exception fault) when (fault is IOException or DecoderFallbackException)
        {
            throw InputFile.Unreadable(File, fault, Options);
        }
    }

    private bool IsData(Cells row, FillerRows fillers)
    {
        if (row.Filled == 1 && StartsSection?.Invoke(row[row.FirstFilled]) == true)
        {
            return false;
        }

        var filler = fillers.Describe(row);
        if (filler is not null)
        {
            NoteSkip(row, filler);
        }
        else if (!hasShortRow && shape?.IsShort(row) == true)
        {
            hasShortRow = true;
            Note(
                Invariant(
                    $"line {row.Line} has fewer cells than the header. There and in any like it, the last columns were taken as empty."));
        }

        return filler is null;
    }

    private void NoteSkip(Cells row, string what)
    {
        if (++skips <= MostSkipsNoted)
        {
            Note(Invariant($"skipped line {row.Line}, {what}."));
        }
    }
}
