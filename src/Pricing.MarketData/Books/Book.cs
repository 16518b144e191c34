namespace Pricing.MarketData;

/// <summary>A position, with the present value of one unit of it.</summary>
internal sealed record PricedPosition(Position Position, double Price);

/// <summary>Reads a book: one position a row.</summary>
public static class Book
{
    /// <summary>Streams a book's positions, and a bad row spoils no other. The file is open while they are enumerated.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="market">The market whose day counts the dates, and whose assets the legs name.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <param name="keep">Columns whose text to carry along with each row.</param>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static IEnumerable<FileRow<Position>> Open(
        string path, Market market, ReadOptions? options = null, IEnumerable<string>? keep = null)
    {
        using var file = OpenFile(path, market, options, keep);
        foreach (var row in file.Rows())
        {
            yield return row;
        }
    }

    /// <summary>Reads a whole book.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="market">The market whose day counts the dates, and whose assets the legs name.</param>
    /// <param name="options">What the file cannot say for itself. Rows' warnings go to its notes.</param>
    /// <exception cref="InputException">The file, or any row of it, is unusable. <see cref="Open"/> goes on past a bad row.</exception>
    public static Portfolio ReadPortfolio(string path, Market market, ReadOptions? options = null) =>
        new(Open(path, market, options).Select(row =>
        {
            foreach (var warning in row.Warnings)
            {
                options?.OnNote?.Invoke($"{path}, line {row.Line}: warning: {warning}");
            }

            return row.Content.IsOk ? row.Content.Value : throw new InputException(path, row.Line, Describe(row.Content.Fault));
        }));

    /// <summary>Reads quotes on spreads: a book whose rows give a <c>price</c>, or a <c>bid</c> and an <c>ask</c>.</summary>
    /// <inheritdoc cref="ReadPortfolio" path="/param"/>
    /// <exception cref="InputException">The file, or any row of it, is unusable.</exception>
    public static IReadOnlyList<Mark> ReadMarks(string path, Market market, ReadOptions? options = null)
    {
        using var table = OpenTable(path, market, options, MarksFile.IsKnown);
        return MarksFile.Read(table, market).AsReadOnly();
    }

    /// <summary>The file behind <see cref="Open"/>, which knows its columns before any row is read.</summary>
    internal static RowFile<Position> OpenFile(string path, Market market, ReadOptions? options, IEnumerable<string>? keep = null) =>
        new(OpenTable(path, market, options, BookColumns.IsKnown), BookColumns.Example, header => new BookColumns(header, market), keep);

    /// <summary>Opens a book whose rows give a <c>price</c> in place of one correlation.</summary>
    internal static RowFile<PricedPosition> OpenPriced(string path, Market market, ReadOptions options, IEnumerable<string>? keep) =>
        new(OpenTable(path, market, options, BookColumns.IsKnown), BookColumns.Example, header => new PricedColumns(header, market), keep);

    /// <summary>A fault in a book's own terms, in which leg 1's forward is <c>forward_1</c>.</summary>
    internal static string Describe(Fault fault) =>
        (fault.Leg is { } leg ? fault with { Field = $"{fault.Field}_{leg + 1}", Leg = null } : fault).Message;

    private static TableReader OpenTable(string path, Market market, ReadOptions? options, Func<string, bool> isKnown) =>
        TableReader.Open(path, (options ?? new()) with { AsOf = market.AsOf }, isKnown);

    private sealed class PricedColumns(Header header, Market market) : IRowLayout<PricedPosition>
    {
        private readonly BookColumns book = new(header, market, seeksCorrelation: true);
        private readonly Column price = header.Require("price");

        public int Legs => book.Legs;

        public void RefuseStrays(TableReader table) => book.RefuseStrays(table);

        public PricedPosition Read(TableRow row, string id, List<string> warnings) =>
            new(book.Read(row, id, warnings), row.Number(price) ?? throw row.Missing(price));
    }
}
