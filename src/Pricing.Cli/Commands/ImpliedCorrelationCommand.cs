using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-correlation</c>: the correlation at which a method gives each row's price.</summary>
internal sealed class ImpliedCorrelationCommand : Subcommand
{
    /// <summary>Each row is a search of its own, so small batches share the work best.</summary>
    private const int BatchSize = 32;

    private static readonly string[] Columns = ["method", "correlation", "min_price", "max_price", "moneyness"];

    /// <summary>With these, the output is a correlations file.</summary>
    private static readonly string[] PairColumns = ["asset_1", "contract_1", "asset_2", "contract_2", "expiry"];

    private readonly BookOptions book = new();
    private readonly MarketOptions markets = new();
    private readonly MethodOptions methods = new();

    public ImpliedCorrelationCommand()
        : base("implied-correlation", "Find the correlation that gives each option's price.") =>
            Takes([.. book.Symbols, .. markets.Symbols, .. methods.Symbols]);

    public override string Details => """
        The book has the columns that 'pricing price --help' lists, and:
          price           the present value of one option
        A correlation column is ignored. With more than two legs, leave empty the one correlation_ij to solve for.
        Of several roots the largest is printed. min_price and max_price are the prices that any correlation can give.
        With --market or --keep all, the output serves as a file for --correlations, which takes the row of each pair and
        expiry whose moneyness is nearest 0.

        Example:
          pricing implied-correlation quotes.csv --smiles smiles.csv --method lookup
        """;

    public override int Run(Invocation call)
    {
        var method = methods.Read(call);
        var market = markets.Read(call);
        if (market.Marks.Count > 0)
        {
            call.Note("the marks play no part in an implied correlation.");
        }

        using var file = Book.OpenPriced(call.Get(book.File), market, call.ReadOptions, book.Kept(call));
        var namesPairs = call.Get(markets.Folder) is not null;
        using var records = call.OpenRows(namesPairs ? [.. PairColumns, .. Columns] : Columns, file.KeptColumns);
        Pipeline.Run(
            call,
            file.Rows(),
            BatchSize,
            (rows, _) => RowAnswer.All(rows, Solve, solved => (solved.Fault, solved.Warnings)),
            rows => Array.ForEach(rows, row => Write(records, row, namesPairs)));
        return records.Complete();

        IReadOnlyList<PositionCorrelation> Solve(PricedPosition[] quotes) =>
            new Portfolio(quotes.Select(quote => quote.Position))
                .ImplyCorrelations(market, quotes.Select(quote => quote.Price), method, call.Run());
    }

    private static void Write(RecordWriter records, RowAnswer<PositionCorrelation> row, bool namesPairs)
    {
        var solved = row.Result;
        row.Start(records);
        if (namesPairs)
        {
            records.Underlying(solved?.First).Underlying(solved?.Second).Number(solved?.Expiry);
        }

        records.Text(solved?.MethodName).Number(solved?.Correlation).Number(solved?.MinPrice).Number(solved?.MaxPrice);
        records.Number(solved?.Moneyness).End(row.Warnings, row.Error);
    }
}
