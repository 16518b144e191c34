using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-vol</c>: the Black vol of each quoted price.</summary>
internal sealed class ImpliedVolCommand : Subcommand
{
    private const int BatchSize = 1024;

    private readonly Argument<string> file = Declare.File("QUOTES", "A CSV or Excel file with one option price a row, or - for standard input.");

    public ImpliedVolCommand()
        : base("implied-vol", "Turn option prices into Black vols.") => Takes(file);

    public override string Details => """
        Columns:
          id          your label (default: the row number)
          type        call or put (default: call)
          expiry      years, or a date with --as-of
          rate        continuously compounded, as 0.03 or 3% (default: 0); or discount_factor
          forward     or spot, with yield
          strike
          price       the present value

        Example:
          pricing implied-vol quotes.csv --format csv
        """;

    public override int Run(Invocation call)
    {
        using var quotes = new QuoteReader(call.Get(file), call.ReadOptions);
        using var report = call.OpenRows(["vol"]);
        foreach (var batch in quotes.Rows().Chunk(BatchSize))
        {
            var inverted = PriceQuote.Invert(Array.ConvertAll(batch, row => row.Quote));
            for (var i = 0; i < batch.Length; i++)
            {
                var (row, (vol, status)) = (batch[i], inverted[i]);
                var error = row.Error ?? row.Quote.Explain(status);
                report.Start(row.Id).Number(error is null ? vol : null);
                report.End(error is null && vol == 0 ? [.. row.Warnings, "price is the intrinsic value, so the vol is 0."] : row.Warnings, error);
            }
        }

        return report.Complete();
    }
}
