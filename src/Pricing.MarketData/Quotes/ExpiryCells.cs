using static System.FormattableString;

namespace Pricing.MarketData;

internal readonly record struct TableCell(TableRow Row, Column Column);

/// <summary>Expiries that head columns or rows, where a bare number is as likely to count days or months as years.</summary>
internal static class ExpiryCells
{
    /// <summary>Whether the cell is a date, or a spreadsheet's serial number for one in this century.</summary>
    public static bool IsDate(TableRow row, Column column) =>
        DateText.Parse(row.Cells[column.Index]).IsDate
            || (NumberText.TryParsePlain(row.Cells[column.Index], out var serial)
            && (serial is > 36_525 and < 73_000 || DateText.FromUnixTime(serial) is not null));

    /// <summary>The places, after <paramref name="first"/>, of the cells that could be expiries.</summary>
    public static int[] After(TableRow row, int first) =>
        [.. Enumerable.Range(first + 1, Math.Max(0, row.Cells.Width - first - 1)).Where(i => IsExpiry(row.Cells[i]))];

    /// <summary>Reads all the expiries of one table, whose bare numbers share a unit.</summary>
    /// <param name="table">The table.</param>
    /// <param name="cells">Where the expiries stand.</param>
    /// <param name="label">The text that names them, which may name their unit.</param>
    /// <param name="stated">The unit that the user gave.</param>
    /// <param name="asOf">The day from which dates count.</param>
    /// <param name="infer">Settles the unit of the bare numbers when nothing names it. The default is <see cref="Inferred"/>.</param>
    public static Expiry[] Read(
        TableReader table, TableCell[] cells, string label, ExpiryUnit? stated, DateOnly? asOf, Func<double[], ExpiryUnit>? infer = null)
    {
        static bool IsBare(TableCell cell) =>
            !IsDate(cell.Row, cell.Column) && NumberText.Parse(cell.Row.Cells[cell.Column.Index]).IsNumber;
        double[] bare = [.. cells.Where(IsBare).Select(cell => table.AtLine(cell.Row.Line, () => cell.Row.Number(cell.Column)!.Value))];
        var unit = bare.Length == 0
            ? ExpiryUnit.Years
            : stated ?? Named(label) ?? infer?.Invoke(bare) ?? Inferred(table, cells[0].Row.Line, bare);
        var bareUnit = unit switch { ExpiryUnit.Days => Unit.Days, ExpiryUnit.Months => Unit.Months, _ => Unit.Plain };

        return [.. cells.Select(cell => table.AtLine(cell.Row.Line, () => IsDate(cell.Row, cell.Column)
            ? Expiry.FromDate(cell.Row.Date(cell.Column)!.Value, asOf ?? throw cell.Row.Undated(cell.Column))
            : Expiry.FromYears(cell.Row.Years(cell.Column with { Unit = bareUnit }) ?? throw cell.Row.Missing(cell.Column), asOf)))];
    }

    private static bool IsExpiry(ReadOnlySpan<char> text) =>
        NumberText.Parse(text).IsNumber || TableRow.Tenor(text) is not null || DateText.Parse(text).IsDate;

    private static ExpiryUnit? Named(string label) => ColumnName.Key(label) switch
    {
        var key when key.Contains("days", StringComparison.Ordinal) => ExpiryUnit.Days,
        var key when key.Contains("months", StringComparison.Ordinal) => ExpiryUnit.Months,
        var key when key.Contains("years", StringComparison.Ordinal) => ExpiryUnit.Years,
        _ => null,
    };

    /// <summary>Fractions are years. Whole numbers that run past 50 are days, unless a 12 among them hints at months.</summary>
    public static ExpiryUnit? Evident(double[] bare) => !bare.All(double.IsInteger) && bare.Max() <= 50 ? ExpiryUnit.Years
        : bare.Max() > (bare.Contains(12) ? 360 : 50) ? ExpiryUnit.Days
        : null;

    private static ExpiryUnit Inferred(TableReader table, int line, double[] bare)
    {
        var shown = Wording.Some(bare.Select(number => Invariant($"{number}")), 4);
        var setting = table.Options.Names.ExpiryUnit;
        var unit = Evident(bare)
            ?? throw table.Fail(
                line, $"the expiries {shown} may count days, months or years. Give {setting}, or write them as 30D, 3M or 1Y.");
        table.Note($"read the expiries {shown} as {(unit == ExpiryUnit.Days ? "days" : "years")}. If that is wrong, give {setting}.");
        return unit;
    }
}
