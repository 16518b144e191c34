using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing price</c>: a book's prices, with their working and their Greeks.</summary>
internal sealed class PriceCommand : Subcommand
{
    /// <summary>Few enough rows to stay in the cache, and to be gone before the collector must copy them.</summary>
    private const int QuickBatch = 256;

    /// <summary>A method that fits the smiles shares its fits within a batch only.</summary>
    private const int FittedBatch = 4096;

    private readonly BookOptions book = new();
    private readonly MarketOptions markets = new();
    private readonly MethodOptions methods = new();
    private readonly Option<bool> greeks = Declare.Flag(
        "--greeks", "Add deltas, gammas, vegas, skew and correlation sensitivities, and theta.");
    private readonly Option<Sticky?> sticky = Declare.Sticky("What the Greeks hold a smile by");
    private readonly Option<bool> totals = Declare.Flag(
        "--totals", "Print the book's value in place of its rows, and with --greeks its Greeks by asset.");
    private readonly Option<string[]> by = Declare.Names(
        "--by",
        "contract|quote|mark|COLUMN",
        "Split the totals: Greeks by futures contract, vega by quote, risk by mark, or all of them by a column of the book.");

    public PriceCommand()
        : base("price", "Price a book of options, futures, swaps and strips on one asset or several.") =>
        Takes([.. book.Symbols, .. markets.Symbols, .. methods.Symbols, greeks, sticky, totals, by]);

    public override string Details => """
        A call pays max(w1*F1 + w2*F2 + ... - strike, 0), and a put is its mirror. Columns, for legs i = 1, 2, ...:
          id              your label (default: the row number)
          type            call, put, straddle, future or swap (default: call)
          style           european (default) or american
          premium         upfront (default), or futures-style, which is not discounted
          currency        of the payoff (default: the legs')
          payoff          spread (default), digital, best-of or worst-of
          quantity        signed position (default: 1); or lots times multiplier, whose default is leg 1's lot_size
          side            buy or sell, which signs the quantity
          payout          what a digital pays (default: 1)
          expiry          years, or a date with --as-of
          payment         when the payoff is paid (default: expiry); or payment_lag, in business days after each expiry
          rate            continuously compounded, as 0.03 or 3% (default: the market's, or 0); or discount_factor
          strike          any sign (default: 0, but one leg must give it); or trade_price, for a future or a swap
          strip           daily, monthly or monthly-average, from strip_start to strip_end, in place of expiry
          expiry_lag      the business days by which a monthly strip's options expire before their legs' last trade
          average_start, average_end
                          each leg is its mean over these days; with _i, one leg is (expiry then defaults to the last)
          days            of a strip or an average: weekdays (default, less holidays) or all
          pricing_days    of an average: each leg's own (default), or common to all legs
          asset_i         the leg's asset in the market
          contract_i      its futures contract, as M25, CLM25, Jun25 or 2025-06; or a quarter or a year, as Q3-27 or Cal28
          offset_i        in a strip or an average, the months from each option's or fixing's own month to its contract
          weight_i        signed quantity (default: 1 for leg 1, -1 for the others)
          forward_i       or spot_i with yield_i (default: the smile's forward)
          vol_i           a flat Black vol in place of a smile; or normal_vol_i, which allows a negative forward
          normal_vol      one Bachelier vol for the whole spread, in place of the legs' vols and their correlations
          smile_expiry_i  the expiry of the smile to read (default: expiry)
          correlation     of two legs; more legs use correlation_12, correlation_13, correlation_23, ...
                          (default: what the market's marks say, or else its correlation)

        Examples:
          pricing price book.csv --smiles smiles.csv
          pricing price book.xlsx --smiles smiles.csv --method shared-vol --greeks --out risk.xlsx
          pricing price book.csv --market today --greeks --totals --by contract
          pricing price book.csv --smiles smiles.csv --marks broker.csv --by mark
        """;

    public override int Run(Invocation call)
    {
        var splits = call.Get(by) ?? [];
        var groupColumns = BookOptions.GroupColumns(splits.Where(name => !SplitsGreeks(name)));
        var hasTotals = call.Get(totals) || splits.Length > 0;
        var hasGreeks = call.Get(greeks) || splits.Any(SplitsGreeks);
        RefuseClashes(call, splits, hasTotals, hasGreeks);

        var method = methods.Read(call);
        var market = markets.Read(call);
        using var file = Book.OpenFile(call.Get(book.File), market, call.ReadOptions, hasTotals ? groupColumns : book.Kept(call));
        var fits = MarkNotes.Tell(call, market, method);
        if (splits is ["quote"])
        {
            return new BumpedRisk(call, new(call, file, market, method)).PrintByQuote();
        }

        if (splits is ["mark"])
        {
            return market.Marks.Count > 0
                ? new BumpedRisk(call, new(call, file, market, method)).PrintByMark(market, fits)
                : throw new UsageException("--by mark needs marks. Give --marks FILE, or a market that has them.");
        }

        var isQuick = market.Marks.Count == 0 && (method is Convention || file.Legs == 1 || market.Assets.Count == 0);
        var batchSize = isQuick ? QuickBatch : FittedBatch;
        var currencyColumn = BookOptions.CurrencyColumn(file, market);
        if (hasTotals)
        {
            var sums = new BookTotals(
                hasGreeks, splits.Contains("contract") ? RiskBy.Contract : RiskBy.Asset, file.KeptColumns, currencyColumn, new(call.Note));
            using var records = call.OpenRecords(sums.Columns);
            Pipeline.Run(call, file.Rows(), batchSize, Answer, sums.Add);
            return sums.Write(records);
        }

        var columns = new PriceColumns(file.Legs, hasGreeks, file.HasAverages, hasMarks: market.Marks.Count > 0);
        using var report = call.OpenRows([.. currencyColumn, .. columns.Names], file.KeptColumns);
        Pipeline.Run(call, file.Rows(), batchSize, Answer, rows => Array.ForEach(rows, row => columns.Write(report, row)));
        return report.Complete();

        RowAnswer<PositionValue>[] Answer(FileRow<Position>[] rows, IProgress<double>? progress) =>
            RowAnswer.Valued(rows, portfolio => hasGreeks
            ? portfolio.Risk(market, method, call.Get(sticky) ?? Sticky.Moneyness, call.Run(progress))
            : portfolio.Price(market, method, call.Run(progress)));
    }

    private static bool SplitsGreeks(string name) => name is "asset" or "contract" or "quote" or "mark";

    private void RefuseClashes(Invocation call, string[] splits, bool hasTotals, bool hasGreeks)
    {
        if (Array.Find(splits, name => name is "quote" or "mark") is { } alone && splits.Length > 1)
        {
            throw new UsageException($"--by {alone} cannot be combined with another --by.");
        }

        if (hasTotals && book.Kept(call).Length > 0)
        {
            throw new UsageException("--keep is for rows, and totals have none. For totals by a column, give --by COLUMN.");
        }

        if (!hasGreeks && call.Get(sticky) is not null)
        {
            call.Note("--sticky has no effect without --greeks.");
        }
    }
}
