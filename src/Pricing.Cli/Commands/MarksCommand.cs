using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing marks</c>: a chain of options on a spread as a marks file.</summary>
internal sealed class MarksCommand : Subcommand
{
    private static readonly string[] Columns =
    [
        "id", "type", "expiry", "strike", "asset_1", "contract_1", "weight_1", "asset_2", "contract_2", "weight_2", "price", "tolerance",
    ];

    private readonly Argument<string> file = Declare.File("CHAIN", "A CSV or Excel file of options on a spread, or - for standard input.");
    private readonly LegName[] legs = [new(1, "The asset that the spread is long."), new(2, "The asset that it is short.")];
    private readonly Option<(double, double)?> weights = NumberList.Weights("How many of each asset. The default is 1,1.");
    private readonly Option<string> spread = Declare.Text("--asset", "NAME", "In a file of several spreads, the one to read.");
    private readonly Option<DateOnly?> expiry = Declare.Date(
        "--expiry", "The expiry of a file that names none; in a file of several, the one to read.");
    private readonly Option<double?> tolerance = Declare.Number(
        "--tolerance", "Each mark's tolerance in price, such as half a tick. The default is half its bid-ask gap.", 0);

    public MarksCommand()
        : base("marks", "Turn a chain of options on a spread into a marks file.", OutputFormat.Csv) =>
        Takes([file, .. legs[0].Symbols, .. legs[1].Symbols, weights, spread, expiry, tolerance]);

    public override string Details => """
        The chain has any layout that 'pricing smile' reads, and its strikes may be zero or negative.
        A call pays max(W1*S1 - W2*S2 - strike, 0). Of a call and a put at one strike, the cheaper is kept.

        Example:
          pricing marks calendar.csv --asset-1 CL --contract-1 M25 --asset-2 CL --contract-2 Z25 --tolerance 0.005 --out marks.csv
        """;

    public override int Run(Invocation call)
    {
        var (first, second) = call.Get(weights) ?? (1, 1);
        Leg[] spreadLegs = [new(first, legs[0].Required(call)), new(-Math.Abs(second), legs[1].Required(call))];
        var options = new QuoteOptions(call.Get(spread), call.Get(expiry));
        var marks = QuoteFile.ReadMarks(call.Get(file), spreadLegs, call.Get(tolerance), options, call.ReadOptions);

        using var records = call.OpenRecords(Columns);
        foreach (var mark in marks)
        {
            var when = mark.Contract.Schedule.Expiry!.Value;
            records.Text(mark.Id).Text(mark.Contract.Type == OptionType.Call ? "call" : "put");
            (when.Date is null ? records.Number(when.Years) : records.Text(Dates.Iso(when.Date))).Number(mark.Contract.Strike);
            foreach (var leg in spreadLegs)
            {
                records.Underlying(leg.Underlying).Number(leg.Weight);
            }

            records.Number(mark.Price).Number(mark.Tolerance).End();
        }

        return records.Complete();
    }
}
