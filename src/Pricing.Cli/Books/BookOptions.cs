using System.CommandLine;
using System.Globalization;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The book that a command reads, and <c>--keep</c>.</summary>
internal sealed class BookOptions
{
    private readonly Option<string[]> keep = Declare.Names(
        "--keep", "COLUMNS|all", "Carry these columns of the book into each row of the output.");

    public Argument<string> File { get; } = Declare.File("BOOK", "A CSV or Excel file with one position a row, or - for standard input.");

    public Symbol[] Symbols => [File, keep];

    /// <summary>
    /// Writes a book's own cells. One that prints back as the same text is a number, and any other, such as 007, stays text.
    /// </summary>
    public static RecordWriter Write(RecordWriter record, IReadOnlyList<string?> cells)
    {
        for (var i = 0; i < cells.Count; i++)
        {
            WriteCell(record, cells[i]);
        }

        return record;
    }

    /// <summary>
    /// The column that tells amounts' currencies, if the book or the market names any, or the book keeps one of that name.
    /// </summary>
    public static string[] CurrencyColumn(RowFile<Position> file, Market market)
    {
        var isNamed = file.HasCurrencies || market.Assets.Any(asset => market.CurrencyOf(asset) is not null);
        return isNamed || file.KeptColumns.Contains(RecordWriter.CurrencyColumn) ? [RecordWriter.CurrencyColumn] : [];
    }

    /// <summary>The columns of the book to split sums by. They are always split by currency.</summary>
    public static string[] GroupColumns(IEnumerable<string>? by) => [.. by?.Where(name => name != RecordWriter.CurrencyColumn) ?? []];

    public string[] Kept(Invocation call) => Array.ConvertAll(call.Get(keep) ?? [], name => name == "all" ? "*" : name);

    private static RecordWriter WriteCell(RecordWriter record, string? cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) && IsPlain(cell, number)
            ? record.Number(number)
            : record.Text(cell);

    private static bool IsPlain(string cell, double number) =>
        (cell.Contains('.') ? cell.TrimEnd('0').TrimEnd('.') : cell) == number.ToString(CultureInfo.InvariantCulture);
}
