using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing price</c>: a book's prices, with their working and their Greeks.</summary>
internal sealed class PriceCommand : Subcommand
{
    public const string BookDescription = "A CSV or Excel file with one option a row, or - for standard input.";

    /// <summary>Few enough rows to stay in the cache, and to be gone before the collector must copy them.</summary>
    private const int QuickBatch = 256;

    /// <summary>A method that fits the smiles shares its fits within a batch only.</summary>
    private const int FittedBatch = 4096;

    private readonly Argument<string> file = Declare.File("BOOK", BookDescription);
    private readonly SmileOptions smiles = new();
    private readonly MethodOptions methods = new();
    private readonly Option<bool> greeks = Declare.Flag("--greeks", "Add deltas, gammas, vegas, skew and correlation sensitivities, and theta.");
    private readonly Option<Sticky?> sticky = Declare.Choice<Sticky>("--sticky", "What the Greeks hold a smile by: moneyness (the default) or strike.", ["moneyness", "strike"], "RULE");
    private readonly Option<bool> totals = Declare.Flag("--totals", "Print the book's value in place of its rows, and with --greeks its Greeks by asset.");

    public PriceCommand()
        : base("price", "Price a book of vanilla, exchange and spread options.") => Takes([file, .. smiles.Symbols, .. methods.Symbols, greeks, sticky, totals]);

    public override string Details => """
        A call pays max(w1*F1 + w2*F2 + ... - strike, 0), and a put is its mirror. Columns, for legs i = 1, 2, ...:
          id              your label (default: the row number)
          type            call or put (default: call)
          quantity        signed position (default: 1)
          expiry          years, or a date with --as-of
          payment         when the payoff is paid (default: expiry)
          rate            continuously compounded, as 0.03 or 3% (default: 0); or discount_factor
          strike          any sign (default: 0, but an option on one leg must give it)
          asset_i         the name of the leg's smile in --smiles
          weight_i        signed quantity (default: 1 for leg 1, -1 for the others)
          forward_i       or spot_i with yield_i (default: the smile's forward)
          vol_i           a flat Black vol in place of a smile; or normal_vol_i, on every leg
          smile_expiry_i  the expiry of the smile to read (default: expiry)
          correlation     of two legs; more legs use correlation_12, correlation_13, correlation_23, ...

        Examples:
          pricing price book.csv --smiles smiles.csv
          pricing price book.xlsx --smiles smiles.csv --method shared-vol --greeks --format csv --out risk.csv
        """;

    public override int Run(Invocation call)
    {
        var hasGreeks = call.Get(greeks);
        if (!hasGreeks && call.Get(sticky) is not null)
        {
            call.Note("--sticky has no effect without --greeks.");
        }

        var methodFor = methods.Read(call);
        var pricer = new BookPricer(methodFor, hasGreeks ? call.Get(sticky) ?? Sticky.Moneyness : null);
        using var book = BookReader.Open(call.Get(file), smiles.Read(call), call.ReadOptions);
        var batchSize = methodFor(book.LegCount) is Convention ? QuickBatch : FittedBatch;
        if (call.Get(totals))
        {
            var sums = new BookTotals(hasGreeks, call.Note);
            using var records = call.OpenRecords(sums.Columns);
            Pipeline.Run(book.Rows(), batchSize, pricer.Price, sums.Add, call.Cancellation);
            return sums.Write(records);
        }

        var columns = new PriceColumns(book.LegCount, hasGreeks, repeatsPairs: call.Format != OutputFormat.Table);
        using var report = call.OpenRows(columns.Names);
        Pipeline.Run(book.Rows(), batchSize, pricer.Price, answer => columns.Write(report, answer), call.Cancellation);
        return report.Complete();
    }
}
