using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing var</c>: a book's value at risk on a history of futures curves.</summary>
internal sealed class VarCommand : Subcommand
{
    private const double UsualConfidence = 0.99;

    private readonly BookOptions book = new();
    private readonly MarketOptions markets = new();
    private readonly MethodOptions methods = new();
    private readonly Option<string> history = Declare.Text("--history", "FILE", "Past futures curves: date, asset, contract and price.");
    private readonly Option<DateOnly?> from = Declare.Date("--from", "The first day of the history to use.");
    private readonly Option<DateOnly?> to = Declare.Date("--to", "The last day of the history to use.");
    private readonly Option<double?> confidence = Declare.Number(
        "--confidence", "The share of days that lose less than the value at risk. The default is 0.99, or 99%.", min: 0.5, max: 0.99999);
    private readonly Option<PriceMoves?> moves = Declare.Choice<PriceMoves>(
        "--moves", "Whether prices repeat a past move as a share (the default) or as an amount.", ["relative", "absolute"]);
    private readonly Option<string[]> by = Declare.Names("--by", "COLUMN", "Split the figures by a column of the book.");
    private readonly Option<bool> daily = Declare.Flag("--daily", "Print each day's profit in place of the figures.");
    private readonly Option<string> report = Declare.Text(
        "--report", "FILE.html", "Also write one self-contained page with the profits' histogram and the worst days.");

    public VarCommand()
        : base("var", "Give a book's value at risk and expected shortfall, by revaluing it on each past day's moves.") =>
        Takes([book.File, history, .. markets.Symbols, .. methods.Symbols, from, to, confidence, moves, by, daily, report]);

    public override string Details => """
        The book has the columns that 'pricing price --help' lists. The history has date, asset, contract and price, and may have
        vol, at the money. Each two neighbouring dates on which all the book's assets have prices are one scenario. In it, the n-th
        contract of those days moves the n-th that still trades today, and later ones move as the last.

        Losses are positive. Of n scenarios, the worst k = n * (1 - confidence), rounded up, are the tail:
          var                 the least loss in the tail
          expected_shortfall  the mean loss in the tail
          contribution        with --by, a group's mean loss on the days of the whole book's tail
          observations        n
          worst_date          the day of the largest loss

        Examples:
          pricing var book.csv --market today --history curves.csv --from 2020-01-01 --confidence 97.5%
          pricing var book.csv --market today --history curves.csv --by desk --report var.html
        """;

    public override int Run(Invocation call)
    {
        var path = call.Get(history) ?? throw new UsageException("--history is required: a file with date, asset, contract and price.");
        if (call.Get(from) > call.Get(to))
        {
            throw new UsageException($"--from is {Dates.Iso(call.Get(from))}, but must not be after --to, {Dates.Iso(call.Get(to))}.");
        }

        using var page = call.Get(report) is { } name ? call.CreateFile(name) : null;
        var past = CurveHistoryFile.Read(path, call.ReadOptions).Between(call.Get(from), call.Get(to));
        var market = markets.Read(call);
        MarkNotes.Tell(call, market, methods.Read(call));
        using var file = Book.OpenFile(call.Get(book.File), market, call.ReadOptions, BookOptions.GroupColumns(call.Get(by)));
        var whole = new GroupedBook(call, file, market, methods.Read(call));
        var rule = call.Get(moves) ?? PriceMoves.Relative;
        var risks = call.WithBar(
            "Revaluing", run => whole.Value.ValueAtRisk(past, call.Get(confidence) ?? UsualConfidence, rule, whole.Names, run));

        var parts = whole.With(risks.SelectMany(risk => risk.Groups), part => part.Group).ToArray();
        page?.WriteWhole(RiskPage.Render(Path.GetFileName(call.Get(book.File)), Facts(market, rule, risks[0]), whole, risks));
        return call.Get(daily) ? PrintDays(call, whole, parts) : PrintFigures(call, whole, parts);
    }

    private static (string, string)[] Facts(Market market, PriceMoves rule, ValueAtRisk risk) =>
    [
        ("As of", market.AsOf is null ? "no day is given" : Dates.Iso(market.AsOf)),
        ("History", $"{risk.Dates.Count} daily moves, from {Dates.Iso(risk.Dates[0])} to {Dates.Iso(risk.Dates[^1])}"),
        ("Moves", rule == PriceMoves.Relative ? "as shares of the price, or as amounts where a price is not positive" : "as amounts"),
        ("Confidence", $"{100 * risk.Confidence:G6}%"),
    ];

    private static int PrintFigures(Invocation call, GroupedBook whole, (BookGroup Group, ValueAtRisk? Risk)[] parts)
    {
        string[] contribution = whole.GroupColumns.Count > 0 ? ["contribution"] : [];
        using var records =
            call.OpenRecords(whole.Columns([], ["var", "expected_shortfall", .. contribution, "observations", "worst_date"]));

        // A contribution rests on the whole book's worst days.
        var isWhole = Array.TrueForAll(parts, part => part.Group.IsWhole(part.Risk?.Failures ?? []));
        foreach (var (group, risk) in parts)
        {
            var shown = group.IsWhole(risk?.Failures ?? []) ? risk : null;
            group.WriteKeys(records, risk?.Currency).Number(shown?.Loss).Number(shown?.ExpectedShortfall);
            if (contribution is not [])
            {
                records.Number(isWhole ? shown?.Contribution : null);
            }

            records.Number(risk?.Dates.Count).Text(Dates.Iso(shown?.WorstDates[0]));
            records.End(group.WarningsWith(risk?.Warnings ?? []), group.ErrorOf(risk?.ExpectedShortfall ?? 0, risk?.Failures ?? []));
        }

        return records.Complete();
    }

    /// <summary>A warning is of one day or of the whole history, so it is told once, and not on every record.</summary>
    private static int PrintDays(Invocation call, GroupedBook whole, (BookGroup Group, ValueAtRisk? Risk)[] parts)
    {
        foreach (var warning in RowAnswer.Texts(parts.SelectMany(part => part.Risk?.Warnings ?? [])).Distinct())
        {
            call.Note($"warning: {warning}");
        }

        var dates = parts.Select(part => part.Risk?.Dates).FirstOrDefault(known => known is not null) ?? [];
        using var records = call.OpenRecords(whole.Columns(["date"], ["pnl"]));
        foreach (var (day, date) in dates.Index())
        {
            foreach (var (group, risk) in parts)
            {
                var shown = group.IsWhole(risk?.Failures ?? []) ? risk : null;
                group.WriteKeys(records.Text(Dates.Iso(date)), risk?.Currency).Number(shown?.Profits[day]);
                records.End(group.Count.Warnings, group.ErrorOf(risk?.Profits[day] ?? 0, risk?.Failures ?? []));
            }
        }

        return records.Complete();
    }
}
