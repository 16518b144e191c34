using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-vol</c>: the Black vol of each quoted price.</summary>
internal sealed class ImpliedVolCommand : Subcommand
{
    private const int BatchSize = 1024;

    private readonly Argument<string> file = Declare.File(
        "QUOTES", "A CSV or Excel file with one option price a row, or - for standard input.");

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
        using var quotes = OptionPrice.Open(call.Get(file), call.ReadOptions);
        using var report = call.OpenRows(["vol"]);
        foreach (var batch in quotes.Rows().Chunk(BatchSize))
        {
            var vols = new Queue<Result<double>>(
                OptionPrice.ImpliedVols(batch.Where(row => row.Content.IsOk).Select(row => row.Content.Value)));
            foreach (var row in batch)
            {
                var (vol, error) = row.Content.IsOk
                    ? vols.Dequeue().Match<(double?, string?)>(found => (found, null), why => (null, why))
                    : (null, row.Content.Error);
                report.Start(row.Id).Number(vol);
                report.End(vol == 0 ? [.. row.Warnings, "price is the intrinsic value, so the vol is 0."] : row.Warnings, error);
            }
        }

        return report.Complete();
    }
}
