using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Pricing.MarketData;

/// <summary>Turns one sheet's cells into text, as a person sees them. Rows must come in order.</summary>
/// <param name="reader">The workbook, at that sheet.</param>
/// <param name="scan">The sheet's, if it has been made.</param>
internal sealed partial class SheetCells(IExcelDataReader reader, SheetScan? scan = null)
{
    private readonly int width = Math.Min(reader.FieldCount, scan?.Columns ?? TableLimits.Columns);
    private readonly ILookup<int, CellRange> mergesByRow = (reader.MergeCells ?? []).ToLookup(range => range.FromRow + 1);

    /// <summary>By column: the value of the merged cell that covers it, and that cell's last line.</summary>
    private readonly Dictionary<int, (string Text, CellKind Kind, int LastLine)> merged = [];

    public Cells Row(int line)
    {
        foreach (var range in mergesByRow[line].Where(range => range.FromColumn < width))
        {
            // Text that is merged across columns is a title, and counts once.
            var (text, kind) = Read(line, range.FromColumn);
            var last = kind == CellKind.Text ? range.FromColumn : Math.Min(range.ToColumn, width - 1);
            for (var column = range.FromColumn; column <= last; column++)
            {
                merged[column] = (text, kind, range.ToRow + 1);
            }
        }

        var texts = new string[width];
        var kinds = new CellKind[width];
        for (var column = 0; column < texts.Length; column++)
        {
            var isCovered = merged.TryGetValue(column, out var cover) && cover.LastLine >= line;
            (texts[column], kinds[column]) = isCovered ? (cover.Text, cover.Kind) : Read(line, column);
        }

        return new(line, texts, kinds);
    }

    /// <summary>The parts of a number format that show nothing of the value: in quotes, after a backslash, or in brackets.</summary>
    [GeneratedRegex(@"""[^""]*""|\\.|\[[^\]]*\]")]
    private static partial Regex Literals();

    /// <summary>A month that is typed into a sheet is stored as its first day, and shown without the day.</summary>
    private static string DateAsText(DateTime moment, string format)
    {
        var pattern = moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        if (moment is { Day: 1, TimeOfDay.Ticks: 0 })
        {
            var shown = Literals().Replace(format, "").ToLowerInvariant();
            pattern = shown.Contains('m') && !shown.Contains('d') ? "yyyy-MM" : pattern;
        }

        return moment.ToString(pattern, CultureInfo.InvariantCulture);
    }

    private (string Text, CellKind Kind) Read(int line, int column)
    {
        if (scan?.Valueless.GetValueOrDefault((line, column)) is { } reason)
        {
            return (reason, CellKind.Text);
        }

        var value = reader.GetValue(column);
        if (value is DateTime moment)
        {
            return (DateAsText(moment, FormatOf(column)), CellKind.Text);
        }

        // A per cent sign multiplies what is shown by 100. A literal one does not, so the stored number is then in per cent itself.
        var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        if (value is not (double or int))
        {
            return (text, CellKind.Text);
        }

        var format = FormatOf(column);
        return !format.Contains('%') ? (text, CellKind.Number)
            : Literals().Replace(format, "").Contains('%') ? (text, CellKind.Percent)
            : (text + "%", CellKind.Number);
    }

    /// <summary>The format as the file has it, whatever the machine's culture.</summary>
    private string FormatOf(int column) => reader.GetNumberFormatString(column, provider: null) ?? "";
}
