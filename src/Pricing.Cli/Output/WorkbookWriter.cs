using System.Data;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace Pricing.Cli;

/// <summary>An Excel workbook of one sheet. Numbers are numbers, and text is text that never runs as a formula.</summary>
internal sealed class WorkbookWriter(TextSink sink, string[] columns, Stream file, string sheet) : RecordWriter(sink, columns)
{
    // Excel's own limits. One row is the header.
    private const int MostRecords = 1_048_575, LongestText = 32_767;

    private readonly List<object?[]> held = [];

    protected override void Write(Cell[] cells)
    {
        if (held.Count == MostRecords)
        {
            throw new UsageException($"a sheet holds at most {MostRecords:N0} records. Write a .csv file with --format csv.");
        }

        held.Add(Array.ConvertAll(cells, cell => cell.Text is { } text ? Fitted(text) : (object?)cell.Number));
    }

    protected override void WriteEnd()
    {
        using var table = new DataTable();
        foreach (var (i, name) in Columns.Index())
        {
            table.Columns.Add($"column {i}", typeof(object)).Caption = ScreenText.Harmless(name);
        }

        held.ForEach(cells => table.Rows.Add(cells));

        // A workbook is a zip file, which the library must be able to seek in, and the output may be a pipe.
        using var zipped = new MemoryStream();
        zipped.SaveAs(
            table, sheetName: sheet, configuration: new OpenXmlConfiguration { TableStyles = TableStyles.None, FreezeRowCount = 1 });
        zipped.WriteTo(file);
    }

    private static string? Fitted(string text)
    {
        var safe = ScreenText.Harmless(text);
        return safe.Length == 0 ? null : safe[..Math.Min(safe.Length, LongestText)];
    }
}
