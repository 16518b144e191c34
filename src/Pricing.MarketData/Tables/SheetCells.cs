using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Pricing.MarketData;

/// <summary>Turns one sheet's cells into text, as a person sees them. Rows must come in order.</summary>
/// <param name="reader">The workbook, at that sheet.</param>
/// <param name="flags">The workbook's.</param>
/// <param name="valueless">See <see cref="ValuelessCells"/>.</param>
internal sealed partial class SheetCells(
    IExcelDataReader reader, WorkbookFlags flags, Dictionary<(int Row, int Column), string>? valueless = null)
{
    private readonly ILookup<int, CellRange> mergesByRow = (reader.MergeCells ?? []).ToLookup(range => range.FromRow + 1);

    /// <summary>By column: the value of the merged cell that covers it, and that cell's last line.</summary>
    private readonly Dictionary<int, (string Text, CellKind Kind, int LastLine)> merged = [];

    public Cells Row(int line)
    {
        foreach (var range in mergesByRow[line].Where(range => range.FromColumn < reader.FieldCount))
        {
            // Text that is merged across columns is a title, and counts once.
            var (text, kind) = Read(line, range.FromColumn);
            var last = kind == CellKind.Text ? range.FromColumn : Math.Min(range.ToColumn, reader.FieldCount - 1);
            for (var column = range.FromColumn; column <= last; column++)
            {
                merged[column] = (text, kind, range.ToRow + 1);
            }
        }

        var texts = new string[reader.FieldCount];
        var kinds = new CellKind[reader.FieldCount];
        for (var column = 0; column < texts.Length; column++)
        {
            var isCovered = merged.TryGetValue(column, out var cover) && cover.LastLine >= line;
            (texts[column], kinds[column]) = isCovered ? (cover.Text, cover.Kind) : Read(line, column);
        }

        return new(line, texts, kinds);
    }

    /// <summary>The parts of a number format that are shown as they stand: in quotes, or after a backslash.</summary>
    [GeneratedRegex(@"""[^""]*""|\\.")]
    private static partial Regex Literals();

    private (string Text, CellKind Kind) Read(int line, int column)
    {
        if (valueless?.GetValueOrDefault((line, column)) is { } reason)
        {
            return (reason, CellKind.Text);
        }

        var value = reader.GetValue(column);
        if (value is DateTime moment)
        {
            var pattern = moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
            return (moment.AddDays(flags.DaysMissed).ToString(pattern, CultureInfo.InvariantCulture), CellKind.Text);
        }

        // A per cent sign multiplies what is shown by 100. A literal one does not, so the stored number is then in per cent itself.
        var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return value is not (double or int) ? (text, CellKind.Text)
            : reader.GetNumberFormatString(column) is not { } format || !format.Contains('%') ? (text, CellKind.Number)
            : Literals().Replace(format, "").Contains('%') ? (text, CellKind.Percent)
            : (text + "%", CellKind.Number);
    }
}
