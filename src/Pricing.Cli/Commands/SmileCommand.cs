using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing smile</c>: a desk's own quotes as a smiles file.</summary>
internal sealed class SmileCommand : Subcommand
{
    private readonly Argument<string> file = Declare.File(
        "CHAIN", "A CSV or Excel file of quotes in one of the layouts below, or - for standard input.");
    private readonly QuoteFileOptions quoteOptions = new();
    private readonly Option<SmileFit?> fit = Declare.Fit("Print this fit's vols, and the quotes as quoted_vol.");
    private readonly Option<bool> invert = Declare.Flag("--invert", "Print the inverse asset's smiles, so that USDJPY gives JPYUSD.");
    private readonly Option<bool> arbitrage = Declare.Flag("--arbitrage", "In place of the quotes, print each arbitrage among them.");

    public SmileCommand()
        : base("smile", "Turn an option chain, a vol matrix or delta quotes into a smiles file.", OutputFormat.Csv) =>
        Takes([file, .. quoteOptions.Symbols, fit, invert, arbitrage]);

    public override string Details => """
        Layouts, told apart by the header:
          chain         as Cboe exports it, with a call and a put on each row
          option list   strike, type, bid, ask. A strike may read 61.50C.
                        With no expiry column, give --as-of and --expiry.
          vol matrix    strikes down, expiries across. Give --spot and --rates,
                        unless a row named forward gives the forwards.
          delta table   asset, expiry, forward, foreign_rate, then a column for each
                        quote: atm, 25c, 25p, rr25, bf25 and so on; or a row for each,
                        under quote and vol. Give --delta, --atm and --butterfly.
          smiles file   asset, expiry, forward, strike, vol

        A chain's forwards and discount factors come from put-call parity, and its vols
        from out-of-the-money mids. Standard error counts the quotes that were dropped, and
        the arbitrages among the rest. The exports of Barchart, Cboe, Deribit, iVolatility,
        OptionMetrics, OptionsDX, thinkorswim and Yahoo are known. For another, name its
        columns with --map: strike, type, expiry, date, bid, ask, or call_bid and the like.

        Examples:
          pricing smile chain.csv --asset NDX --out ndx.csv
          pricing smile options.csv --forward 72.40 --as-of 2025-03-03 --expiry 2025-06-17
          pricing smile matrix.csv --asset DAX --spot 7268.91 --rates rates.csv
          pricing smile fx.csv --delta spot --atm delta-neutral --butterfly broker
        """;

    public override int Run(Invocation call)
    {
        IReadOnlyList<QuotedSmile> quoted = QuoteFile.Read(call.Get(file), quoteOptions.In(call), call.ReadOptions).Smiles;
        quoted = call.Get(invert) ? [.. quoted.Select(smile => smile.Inverted())] : quoted;
        var smiles = call.Get(fit) is { } kind ? [.. quoted.Select(smile => Fitted(smile, kind, call.Cancellation))] : quoted;
        if (call.Get(fit) is not null)
        {
            NoteFit(call, quoted, smiles);
        }

        var report = new ArbitrageReport(smiles);
        if (call.Get(arbitrage))
        {
            report.Print(call);
        }
        else
        {
            Print(call, smiles, call.Get(fit) is null ? null : quoted);
        }

        call.Note(report.Summary + (report.IsEmpty || call.Get(arbitrage) ? "" : " --arbitrage lists them."));
        return ExitCode.Ok;
    }

    private static QuotedSmile Fitted(QuotedSmile smile, SmileFit fit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return smile.Fitted(fit);
    }

    private static void NoteFit(Invocation call, IReadOnlyList<QuotedSmile> quoted, IReadOnlyList<QuotedSmile> fitted)
    {
        static double Points(SmileQuotes from, SmileQuotes to) =>
            100 * Math.Sqrt(from.Quotes.Zip(to.Quotes, (a, b) => Math.Pow(a.Vol - b.Vol, 2)).Average());
        var errors = quoted.Zip(fitted, (from, to) => (Smile: from, Rms: Points(from.Quotes, to.Quotes)))
            .OrderBy(error => error.Rms)
            .ToList();
        var (worst, most) = errors[^1];
        call.Note(errors.Count == 1
            ? $"the fit is {most:F2} vol points from the quotes (rms)."
            : $"the fits are {errors[errors.Count / 2].Rms:F2} vol points from the quotes (median rms), and {most:F2} at worst, "
                + $"for {worst}.");
    }

    private static void Print(Invocation call, IReadOnlyList<QuotedSmile> smiles, IReadOnlyList<QuotedSmile>? unfitted)
    {
        string[] columns = ["asset", "expiry", "expiry_date", "forward", "discount_factor", "strike", "vol"];
        using var records = call.OpenRecords(unfitted is null ? columns : [.. columns, "quoted_vol"]);
        foreach (var (s, smile) in smiles.Index())
        {
            foreach (var (q, quote) in smile.Quotes.Quotes.Index())
            {
                records.Text(smile.Asset).Number(smile.Quotes.Expiry).Text(Dates.Iso(smile.ExpiryDate)).Number(smile.Quotes.Forward)
                    .Number(smile.DiscountFactor).Number(quote.Strike).Number(quote.Vol);
                if (unfitted is not null)
                {
                    records.Number(unfitted[s].Quotes.Quotes[q].Vol);
                }

                records.End();
            }
        }

        records.Complete();
    }
}
