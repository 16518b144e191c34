using System.Globalization;
using SpreadCheetah;
using SpreadCheetah.Styling;

namespace Pricing.Cli;

/// <summary>
/// An Excel workbook of one sheet, which streams. Numbers are numbers, dates are dates, and text never runs as a formula.
/// </summary>
internal sealed class WorkbookWriter : RecordWriter
{
    // Excel's own limits. One row is the header.
    private const int MostRecords = 1_048_575, LongestText = 32_767;

    /// <summary>In characters. Excel shows a date that does not fit as ####.</summary>
    private const int ColumnWidth = 14;

    private const string IsoDate = "yyyy-MM-dd";

    /// <summary>Excel has no days before 1900, and counts a 29 February in that year.</summary>
    private static readonly DateTime FirstDate = new(1900, 3, 1);

    private readonly Spreadsheet workbook;
    private int records;

    public WorkbookWriter(TextSink sink, string[] columns, Stream file, string sheet)
        : base(sink, columns)
    {
        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd") };
        workbook = Spreadsheet.CreateNewAsync(file, options).AsTask().GetAwaiter().GetResult();
        Wait(workbook.StartWorksheetAsync(sheet, new() { FrozenRows = 1, DefaultColumnWidth = ColumnWidth }));
        Wait(workbook.AddRowAsync(Array.ConvertAll(columns, TextCell)));
    }

    protected override void Write(Cell[] cells)
    {
        if (++records > MostRecords)
        {
            throw new UsageException($"a sheet holds at most {MostRecords:N0} records, which is Excel's limit. Write a .csv file.");
        }

        DataCell[] row = [.. cells.Zip(Columns, ToCell)];
        Wait(workbook.AddRowAsync(row));
    }

    protected override void WriteEnd()
    {
        Wait(workbook.FinishAsync());
        workbook.Dispose();
    }

    private static void Wait(ValueTask work) => work.AsTask().GetAwaiter().GetResult();

    /// <summary>A row's label stays text, whatever it looks like.</summary>
    private static DataCell ToCell(Cell cell, string column)
    {
        if (cell.Text is not { Length: > 0 } text)
        {
            return new(cell.Number);
        }

        var isDate = DateTime.TryParseExact(text, IsoDate, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day);
        return isDate && day >= FirstDate && column != "id" ? new(day) : TextCell(text);
    }

    private static DataCell TextCell(string text)
    {
        var safe = ScreenText.Harmless(text);
        if (safe.Length <= LongestText)
        {
            return new(safe);
        }

        var splitsAnEmoji = char.IsLowSurrogate(safe[LongestText]);
        return new(safe[..(splitsAnEmoji ? LongestText - 1 : LongestText)]);
    }
}
