namespace Pricing.MarketData;

/// <summary>What to do when a row's expiry is not one that its smile is quoted at.</summary>
public enum ExpiryMatch
{
    /// <summary>Interpolate between the quoted expiries, hold the nearest vols outside them, and warn.</summary>
    Interpolate,

    /// <summary>Refuse the row, as futures whose expiries are different contracts need.</summary>
    Exact,
}

/// <summary>A position, with the present value of one unit of it.</summary>
public sealed record PricedPosition
{
    internal PricedPosition(Position position, double price)
    {
        Position = position;
        Price = price;
    }

    /// <summary>The position.</summary>
    public Position Position { get; }

    /// <summary>The present value of one unit.</summary>
    public double Price { get; }
}

/// <summary>Reads a book: one position a row.</summary>
public static class Book
{
    /// <summary>Reads a whole book.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="market">The market whose day counts the dates, and whose assets the legs name.</param>
    /// <param name="options">What the file cannot say for itself. Rows' warnings go to its notes.</param>
    /// <exception cref="InputException">The file, or any row of it, is unusable. <see cref="Open"/> goes on past a bad row.</exception>
    public static Portfolio ReadPortfolio(string path, Market market, ReadOptions? options = null)
    {
        using var file = Open(path, market, options);
        return new(file.Rows().Select(row =>
        {
            foreach (var warning in row.Warnings)
            {
                options?.OnNote?.Invoke($"{path}, line {row.Line}: warning: {warning}");
            }

            return row.Content.IsOk ? row.Content.Value : throw new InputException(path, row.Line, Describe(row.Content.Fault));
        }));
    }

    /// <summary>Opens a book, to stream its positions.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="market">The market whose day counts the dates, and whose assets the legs name.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <param name="keep">Columns whose text to carry along with each row. <c>*</c> stands for all.</param>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static RowFile<Position> Open(string path, Market market, ReadOptions? options = null, IEnumerable<string>? keep = null) =>
        new(OpenTable(path, market, options), BookColumns.Example, header => new BookColumns(header, market), keep);

    /// <summary>Opens a book whose rows give a <c>price</c> in place of one correlation.</summary>
    /// <inheritdoc cref="Open"/>
    public static RowFile<PricedPosition> OpenPriced(
        string path, Market market, ReadOptions? options = null, IEnumerable<string>? keep = null) =>
        new(OpenTable(path, market, options), BookColumns.Example, header => new PricedColumns(header, market), keep);

    /// <summary>Reads quotes on spreads: a book whose rows give a <c>price</c>, or a <c>bid</c> and an <c>ask</c>.</summary>
    /// <inheritdoc cref="ReadPortfolio" path="/param"/>
    /// <exception cref="InputException">The file, or any row of it, is unusable.</exception>
    public static IReadOnlyList<Mark> ReadMarks(string path, Market market, ReadOptions? options = null)
    {
        using var table = TableReader.Open(path, (options ?? new()).WithAsOf(market.AsOf), MarksFile.IsKnown);
        return MarksFile.Read(table, market).AsReadOnly();
    }

    /// <summary>A fault in a book's own terms, in which leg 1's forward is <c>forward_1</c>.</summary>
    public static string Describe(Fault fault) =>
        (fault.Leg is { } leg ? fault with { Field = $"{fault.Field}_{leg + 1}", Leg = null } : fault).Message;

    /// <summary>Streams the rows as trades. The file is opened when they are enumerated, and a bad row spoils no other.</summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="smiles">The smiles that the <c>asset_i</c> columns name.</param>
    /// <param name="expiries">What to do about an expiry that is not quoted.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static IEnumerable<BookRow> Read(
        string path, SmileSet? smiles = null, ExpiryMatch expiries = ExpiryMatch.Interpolate, ReadOptions? options = null)
    {
        var market = smiles?.AddTo(new(options?.AsOf)) ?? new(options?.AsOf);
        market = expiries == ExpiryMatch.Exact ? market.WithExactExpiries() : market;
        using var file = Open(path, market, options);
        foreach (var row in file.Rows())
        {
            yield return new(row, market);
        }
    }

    private static TableReader OpenTable(string path, Market market, ReadOptions? options) =>
        TableReader.Open(path, (options ?? new()).WithAsOf(market.AsOf), BookColumns.IsKnown);

    private sealed class PricedColumns(Header header, Market market) : IRowLayout<PricedPosition>
    {
        private readonly BookColumns book = new(header, market, seeksCorrelation: true);
        private readonly Column price = header.Require("price");

        public int Legs => book.Legs;

        public PricedPosition Read(TableRow row, string id, List<string> warnings) =>
            new(book.Read(row, id, warnings), row.Number(price) ?? throw row.Missing(price));
    }
}
