using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing implied-vol</c>: the Black or normal vol of each quoted price.</summary>
internal sealed class ImpliedVolCommand : Subcommand
{
    private const int BatchSize = 1024;

    private readonly Argument<string> file = Declare.File(
        "QUOTES", "A CSV or Excel file with one option price a row, or - for standard input.");

    private readonly Option<VolModel?> model = Declare.Choice<VolModel>(
        "--model", "black (the default), or normal: vols in price units, on forwards and strikes of any sign.", ["black", "normal"]);

    public ImpliedVolCommand()
        : base("implied-vol", "Turn option prices into Black or normal vols.") => Takes(file, model);

    public override string Details => """
        Columns:
          id          your label (default: the row number)
          type        call or put (default: call)
          expiry      years, or a date with --as-of
          rate        continuously compounded, as 0.03 or 3% (default: 0); or discount_factor
          forward     or spot, with yield
          strike
          price       the present value

        Examples:
          pricing implied-vol quotes.csv --format csv
          pricing implied-vol spread-options.csv --model normal
        """;

    public override int Run(Invocation call)
    {
        var formula = call.Get(model) ?? VolModel.Black;
        using var quotes = OptionPrice.Open(call.Get(file), formula, call.ReadOptions);
        using var records = call.OpenRows(["vol"]);
        foreach (var batch in quotes.Rows().Chunk(BatchSize))
        {
            foreach (var row in RowAnswer.All(batch, prices => OptionPrice.ImpliedVols(prices, formula), vol => (vol.Fault, [])))
            {
                double? vol = row.Result.IsOk ? row.Result.Value : null;
                row.Start(records).Number(vol);
                records.End(vol == 0 ? [.. row.Warnings, "price is the intrinsic value, so the vol is 0."] : row.Warnings, row.Error);
            }
        }

        return records.Complete();
    }
}
