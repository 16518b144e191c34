using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing explain</c>: a book's profit between two markets, by its causes.</summary>
internal sealed class ExplainCommand : Subcommand
{
    private static readonly (string Name, Func<PnlParts, double> Value)[] Parts =
    [
        ("pnl", parts => parts.Pnl), ("theta", parts => parts.Theta), ("delta", parts => parts.Delta), ("gamma", parts => parts.Gamma),
        ("vega", parts => parts.Vega), ("correlation", parts => parts.Correlation), ("other", parts => parts.Other),
        ("unexplained", parts => parts.Unexplained),
    ];

    private readonly BookOptions book = new();
    private readonly MarketOptions markets = new();
    private readonly MethodOptions methods = new();
    private readonly Option<string> from = Declare.Text("--from", "DIR", "The earlier market: a folder or a workbook. It is required.");
    private readonly Option<string> to = Declare.Text("--to", "DIR", "The later market. It is required.");
    private readonly Option<DateOnly?> fromDate = Declare.Date("--from-date", "The earlier market's day, if its curves have no as_of.");
    private readonly Option<DateOnly?> toDate = Declare.Date("--to-date", "The later market's day, likewise.");

    public ExplainCommand()
        : base("explain", "Split a book's profit between two days into its causes.") =>
        Takes([.. book.Symbols, from, to, fromDate, toDate, .. markets.FileSymbols, .. methods.Symbols]);

    public override string Details => """
        The book has the columns that 'pricing price --help' lists. Each row, and last the total, gets:
          pnl           the later value, with what was paid in between, less the earlier
          theta         the revaluation with only the day and the fixings moved on
          delta, gamma, vega, correlation
                        the Greeks of that rolled market times the moves; gamma has the cross-gammas.
                        An option with no longer left than the gap between the days is revalued for gamma
          other         rates and the smiles' shapes
          unexplained   the rest
        A file named by its own option, such as --holidays, serves both days.

        Example:
          pricing explain book.csv --from monday --to tuesday
        """;

    public override int Run(Invocation call)
    {
        var (earlier, later) = ReadMarkets(call);
        var method = methods.Read(call);
        using var file = Book.OpenFile(call.Get(book.File), earlier, call.ReadOptions, book.Kept(call));
        Explanation? explanation = null;
        var rows = RowAnswer.All<Position, Result<PnlParts>>(
            [.. file.Rows()],
            positions => (explanation = Explain(new(positions))).Positions,
            parts => (parts.Fault, parts.IsOk ? parts.Value.Warnings : []));

        using var records = call.OpenRows(Parts.Select(part => part.Name), file.KeptColumns);
        foreach (var row in rows)
        {
            Write(row.Start(records), row.Result.IsOk ? row.Result.Value : null);
            records.End(row.Warnings, row.Error);
        }

        var errors = rows.Count(row => row.Error is not null);
        Write(records.Text("total").SkipTo("pnl"), errors > 0 && errors == rows.Length ? null : explanation!.Total);
        records.End([], errors > 0 ? $"{errors} of {rows.Length} rows have errors and are left out." : null);
        return records.Complete();

        Explanation Explain(Portfolio portfolio) =>
            ProgressBar.IfSlow(
                call.Terminal, "Explaining", progress => portfolio.Explain(earlier, later, method, progress, call.Cancellation));
    }

    private static void Write(RecordWriter record, PnlParts? parts) =>
        Array.ForEach(Parts, part => record.Number(parts is null ? null : part.Value(parts)));

    private (Market Earlier, Market Later) ReadMarkets(Invocation call)
    {
        if (call.Get(from) is not { } first || call.Get(to) is not { } second)
        {
            throw new UsageException("--from DIR and --to DIR are both required.");
        }

        if (call.ReadOptions.AsOf is not null)
        {
            throw new UsageException("--as-of is for one market. Give --from-date and --to-date.");
        }

        var earlier = markets.Read(call, first, Dated(call, fromDate));
        var later = markets.Read(call, second, Dated(call, toDate));
        MarkNotes.Tell(call, earlier, methods.Read(call), note => call.Note($"earlier {note}"));
        MarkNotes.Tell(call, later, methods.Read(call), note => call.Note($"later {note}"));
        if (earlier.AsOf is null != later.AsOf is null)
        {
            throw new UsageException($"only one market has a day. Give {(earlier.AsOf is null ? fromDate : toDate).Name} DATE.");
        }

        if (earlier.AsOf is null)
        {
            call.Note("warning: the markets have no days, so no time passes and theta is 0. Give --from-date and --to-date.");
        }

        return (earlier, later);
    }

    private static ReadOptions Dated(Invocation call, Option<DateOnly?> day) =>
        call.ReadOptions with { AsOf = call.Get(day), Names = new(name => name == "asOf" ? day.Name : Faults.FlagFor(name)) };
}
