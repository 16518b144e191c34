using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing explain</c>: a book's profit between two markets, by its causes.</summary>
internal sealed class ExplainCommand : Subcommand
{
    /// <summary>Each row is held in five markets at once, in some 8 kB, so a book goes by in batches.</summary>
    private const int Batch = 4096;

    private static readonly (string Name, Func<PnlParts, double> Value)[] Parts =
    [
        ("pnl", parts => parts.Pnl), ("theta", parts => parts.Theta), ("delta", parts => parts.Delta), ("gamma", parts => parts.Gamma),
        ("vega", parts => parts.Vega), ("correlation", parts => parts.Correlation), ("marks", parts => parts.Marks),
        ("other", parts => parts.Other), ("unexplained", parts => parts.Unexplained),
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
          marks         the revaluation for the later marks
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

        // Markets that cannot be compared are refused before any output.
        Explain([]);
        var totals = new CurrencySums<double[]>(new double[Parts.Length]);
        using var records =
            call.OpenRows([.. BookOptions.CurrencyColumn(file, earlier), .. Parts.Select(part => part.Name)], file.KeptColumns);
        foreach (var row in file.Rows().Chunk(Batch).SelectMany(Answers))
        {
            var parts = row.Error is null ? row.Result.Value : null;
            var figures = parts is null ? [] : Figures(parts);
            Write(row.Start(records).Currency(parts?.Currency), figures).End(row.Warnings, row.Error);
            if (parts is null)
            {
                totals.AddOfUnknownCurrency(new(1, Errors: 1));
            }
            else
            {
                totals.Add(parts.Currency, new(1), sum => Plus(sum, figures));
            }
        }

        foreach (var (currency, sum, count) in totals.All)
        {
            var failure = count.IsNothing ? $"{count.Errors} of {count.Rows} rows have errors, so there is no total." : null;
            Write(records.Text("total").Currency(currency).SkipTo("pnl"), failure is null ? sum : []).End([], failure);
        }

        return records.Complete();

        RowAnswer<Result<PnlParts>>[] Answers(FileRow<Position>[] rows) =>
            RowAnswer.All(rows, positions => Explain(positions).Positions, parts => (parts.Fault, parts.IsOk ? parts.Value.Warnings : []));

        Explanation Explain(Position[] positions) =>
            call.WithBar("Explaining", run => new Portfolio(positions).Explain(earlier, later, method, run));
    }

    private static double[] Figures(PnlParts parts) => Array.ConvertAll(Parts, part => part.Value(parts));

    private static double[] Plus(double[] sum, double[] figures) => [.. sum.Zip(figures, (first, second) => first + second)];

    private static RecordWriter Write(RecordWriter record, double[] figures)
    {
        Array.ForEach(figures, figure => record.Number(figure));
        return record;
    }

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
