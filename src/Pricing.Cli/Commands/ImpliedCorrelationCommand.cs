using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-correlation</c>: the correlation at which a method gives each row's price.</summary>
internal sealed class ImpliedCorrelationCommand : Subcommand
{
    /// <summary>Each row is a search of its own, so small batches share the work best.</summary>
    private const int BatchSize = 32;

    private readonly Argument<string> file = Declare.File("BOOK", PriceCommand.BookDescription);
    private readonly SmileOptions smiles = new();
    private readonly MethodOptions methods = new();

    public ImpliedCorrelationCommand()
        : base("implied-correlation", "Find the correlation that gives each option's price.") => Takes([file, .. smiles.Symbols, .. methods.Symbols]);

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
        var methodFor = methods.Read(call);
        using var book = BookReader.Open(call.Get(file), smiles.Read(call), call.ReadOptions, seeksCorrelation: true);
        using var report = call.OpenRows(["method", "correlation", "min_price", "max_price"]);
        Pipeline.Run(book.Rows(), BatchSize, rows => Array.ConvertAll(rows, row => Solve(row, methodFor(row.Legs.Length))), answer => Write(report, answer), call.Cancellation);
        return report.Complete();
    }

    private static SolvedRow Solve(BookRow row, Method method)
    {
        var answer = new SolvedRow(row, method);
        if (row.Target is not var (price, first, second))
        {
            return answer;
        }

        try
        {
            var undiscounted = price / row.DiscountFactor;
            answer.Solution = row.Trade is { } trade
                ? method.ImplyCorrelation(trade, undiscounted, first, second)
                : NormalSpread.ImplyCorrelation(row.Option, row.Forwards, row.NormalVols, row.Correlation, undiscounted, first, second);
            answer.Add(answer.Solution.Warnings);
            answer.Error = answer.Solution.Correlation is null ? WhyNoRoot(method, price, answer.MinPrice!.Value, answer.MaxPrice!.Value) : null;
        }
        catch (ArgumentException fault)
        {
            answer.Error = fault.Message;
        }

        return answer;
    }

    private static string WhyNoRoot(Method method, double price, double least, double most) =>
        most - least <= 1e-12 * most ? $"price is {price}, but it implies no correlation, since every correlation gives {most:G10}."
        : price < least || price > most ? $"price is {price}, but must lie between {least:G10} and {most:G10}, the prices that a correlation can give."
        : method == Method.Optimal || method == Method.Bounded
            ? $"price is {price}, but no correlation gives it: the price jumps past it at the pole of a*. Try --method shared-vol."
        : $"price is {price}, but no correlation was found to give it: the price by {method.Name} changes too abruptly there.";

    private static void Write(RowReport report, SolvedRow answer)
    {
        report.Start(answer.Row.Id).Text(answer.MethodName).Number(answer.Solution?.Correlation).Number(answer.MinPrice).Number(answer.MaxPrice);
        report.End(answer.Warnings, answer.Error);
    }

    private sealed class SolvedRow(BookRow row, Method method) : RowAnswer(row, method)
    {
        public ImpliedCorrelation? Solution { get; set; }

        public double? MinPrice => Solution is null ? null : Solution.MinPrice * Row.DiscountFactor;

        public double? MaxPrice => Solution is null ? null : Solution.MaxPrice * Row.DiscountFactor;
    }
}
