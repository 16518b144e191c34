using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-correlation</c>: the correlation at which a method gives each row's price.</summary>
internal sealed class ImpliedCorrelationCommand : Subcommand
{
    /// <summary>Each row is a search of its own, so small batches share the work best.</summary>
    private const int BatchSize = 32;

    private static readonly string[] Columns = ["method", "correlation", "min_price", "max_price"];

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

        Example:
          pricing implied-correlation quotes.csv --smiles smiles.csv --method lookup
        """;

    public override int Run(Invocation call)
    {
        var method = methods.Read(call);
        var market = markets.Read(call);
        using var file = Book.OpenPriced(call.Get(book.File), market, call.ReadOptions, book.Kept(call));
        using var report = call.OpenRows([.. BookOptions.Unique(file.KeptColumns, Columns), .. Columns]);
        Pipeline.Run(
            call,
            file.Rows(),
            BatchSize,
            (rows, _) => RowAnswer.All(rows, Solve, solved => (solved, solved.Fault, solved.Warnings)),
            rows => Array.ForEach(rows, row => Write(report, row)));
        return report.Complete();

        IReadOnlyList<PositionCorrelation> Solve(PricedPosition[] quotes) =>
            new Portfolio(quotes.Select(quote => quote.Position))
                .ImplyCorrelations(market, quotes.Select(quote => quote.Price), method, call.Cancellation);
    }

    private static void Write(RowReport report, RowAnswer<PositionCorrelation> row)
    {
        var solved = row.Result;
        BookOptions.Write(report.Start(row.Id), row.Kept)
            .Text(solved?.MethodName)
            .Number(solved?.Correlation)
            .Number(solved?.MinPrice)
            .Number(solved?.MaxPrice);
        report.End(row.Warnings, row.Error);
    }
}
