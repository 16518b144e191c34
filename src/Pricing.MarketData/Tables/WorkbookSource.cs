using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class WorkbookSource : IRowSource
{
    private const int MostSheetsNamed = 5;

    private readonly string file;
    private readonly IExcelDataReader reader;
    private SheetCells cells;
    private Action<string>? onHiddenRow;
    private int line;
    private int lastLine = int.MaxValue;

    private WorkbookSource(string file, IExcelDataReader reader)
    {
        cells = new(reader);
        this.file = file;
        this.reader = reader;
    }

    public char? Separator => null;

    public IReadOnlyList<string> Sheets { get; private set; } = [];

    public static IRowSource Open(string file, byte[] bytes, ReadOptions options, Func<string, bool> isKnown)
    {
        try
        {
            if (bytes.Length > TableLimits.WorkbookBytes)
            {
                throw Huge(file);
            }

            using var archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;

            // An entry cannot understate its size: the zip reader stops at the size that it declares.
            if (archive?.Entries.Sum(entry => (double)entry.Length) > TableLimits.WorkbookBytes)
            {
                throw Huge(file);
            }

            var flags = WorkbookFlags.Of(archive);
            if (flags.IsStrict)
            {
                throw new InputException(file, null, "the workbook is Strict Open XML. Save it as an ordinary Excel Workbook (.xlsx).");
            }

            // The workbook library asks for Windows-1252 by number, whatever the file holds.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var source = new WorkbookSource(file, ExcelReaderFactory.CreateReader(new MemoryStream(bytes)));
            var sheet = source.ChooseSheet(options, isKnown);
            var scan = archive is null ? null : SheetScan.Of(archive, sheet, flags.IsUncalculated);
            if (scan is null)
            {
                options.OnNote?.Invoke(
                    $"{file}: in this format a cell with an error, such as #N/A, reads as empty. Save it as .xlsx to have those refused.");
            }

            source.MoveToSheet(sheet);
            if ((scan?.Columns ?? source.reader.FieldCount) is > TableLimits.Columns and var columns)
            {
                throw TooWide(file, sheet, columns);
            }

            source.cells = new(source.reader, scan);
            source.lastLine = scan?.Rows ?? int.MaxValue;
            source.onHiddenRow = options.OnNote;
            return source;
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(file, fault);
        }
    }

    public Cells? Read()
    {
        try
        {
            if (line >= lastLine || !reader.Read())
            {
                return null;
            }

            var row = cells.Row(++line);
            if (onHiddenRow is not null && reader.RowHeight == 0 && row.Filled > 0)
            {
                onHiddenRow(Invariant($"{file}: row {line} is hidden. It and any like it are read as the others are."));
                onHiddenRow = null;
            }

            return row;
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(file, fault);
        }
    }

    public void Dispose() => reader.Dispose();

    // A damaged workbook surfaces as almost any exception from the zip, XML and workbook parsers.
    private static bool IsDamage(Exception fault) => fault is not (InputException or OutOfMemoryException);

    private static InputException Damaged(string file, Exception fault) => new(
        file,
        null,
        fault is InvalidPasswordException
            ? "the workbook has a password. Save a copy without one."
            : $"the file is not a readable Excel workbook ({fault.Message.TrimEnd('.')}). Save it again as .xlsx or CSV.",
        fault);

    private static InputException Huge(string file) =>
        new(
            file,
            null,
            Invariant(
                $"the workbook unpacks to more than {TableLimits.WorkbookMegabytes} MB, which is the limit. Save the sheet as CSV."));

    private static InputException TooWide(string file, string sheet, int columns) => new(
        file,
        null,
        Invariant($"the sheet '{sheet}' has a value in column {columns:N0}, but the limit is {TableLimits.Columns:N0} columns."));

    private string ChooseSheet(ReadOptions options, Func<string, bool> isKnown)
    {
        if (reader.ResultsCount > TableLimits.Sheets)
        {
            throw new InputException(
                file, null, Invariant($"the workbook has more than {TableLimits.Sheets:N0} sheets, which is the limit."));
        }

        List<Sheet> sheets = [];
        do
        {
            sheets.Add(Survey(isKnown));
        }
        while (reader.NextResult());

        Sheets = sheets.ConvertAll(sheet => sheet.Name);
        if (options.Sheet is { } wanted)
        {
            return sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))?.Name
                ?? throw new InputException(
                    file, null, $"there is no sheet '{wanted}'. The sheets are: {string.Join(", ", sheets.Select(sheet => sheet.Name))}.");
        }

        var shown = sheets.Exists(sheet => sheet.IsVisible) ? sheets.FindAll(sheet => sheet.IsVisible) : sheets;
        var best = shown.MaxBy(sheet => (sheet.KnownNames, sheet.KnownNames == 0 ? sheet.Filled : 0))!;

        var others = shown.Where(sheet => sheet != best && sheet.Filled > 0).Select(sheet => $"'{sheet.Name}'").ToList();
        if (others.Count > 0)
        {
            options.OnNote?.Invoke(
                $"{file}: read the sheet '{best.Name}', and not {Wording.Some(others, MostSheetsNamed)}. "
                    + $"Give {options.Names.Sheet} to choose another.");
        }

        return best.Name;
    }

    private Sheet Survey(Func<string, bool> isKnown)
    {
        cells = new(reader);
        var names = 0;
        var filled = 0;
        for (line = 0; line < 2 * TableLimits.TitleRows && Read() is { } row;)
        {
            names = Math.Max(names, ColumnName.CountKnown(row.ToArray(), isKnown));
            filled += row.Filled;
        }

        return new(reader.Name, reader.VisibleState is not ("hidden" or "veryhidden"), names, filled);
    }

    private void MoveToSheet(string name)
    {
        reader.Reset();
        line = 0;
        while (reader.Name != name && reader.NextResult())
        {
        }
    }

    private sealed record Sheet(string Name, bool IsVisible, int KnownNames, int Filled);
}
