using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing scenario</c>: a book's value on a grid of shifts, or after each scenario of a file.</summary>
internal sealed class ScenarioCommand : Subcommand
{
    private const int MostScenarios = 100_000;

    // Larger shifts are more likely per cents without their sign.
    private const double MostForwardShift = 4, MostVolShift = 0.99, MostCorrelationShift = 2;

    private readonly BookOptions book = new();
    private readonly MarketOptions markets = new();
    private readonly MethodOptions methods = new();
    private readonly Option<double[]?> forward = Shifts(
        "--forward", "Relative shifts of the forwards, as -10%,0,10% or -0.2:0.2:0.05.", MostForwardShift);
    private readonly Option<double[]?> vol = Shifts("--vol", "Shifts to add to every vol: 0.05 or 5% is five points.", MostVolShift);
    private readonly Option<double[]?> correlation = Shifts(
        "--correlation", "Shifts to add to the correlations between each row's legs.", MostCorrelationShift);
    private readonly Option<string> asset = Declare.Text(
        "--asset", "NAME", "Shift only this asset's forwards and vols, and its correlations.");
    private readonly Option<Sticky?> sticky = Declare.Sticky("What a smile is held by as its forward moves");
    private readonly Option<string> shocks = Declare.Text(
        "--shocks", "FILE", "Named scenarios of any shape, with one shock a row, in place of the lists.");
    private readonly Option<string[]> by = Declare.Names("--by", "COLUMN", "Split each scenario's result by a column of the book.");

    public ScenarioCommand()
        : base("scenario", "Revalue a book after shifts of forwards, vols, correlations and rates.") =>
        Takes([book.File, .. markets.Symbols, .. methods.Symbols, forward, vol, correlation, asset, shocks, sticky, by]);

    public override string Details => """
        The book has the columns that 'pricing price --help' lists. Each scenario gets a record, with the book's value and its
        change, pnl. Shifts also move the forwards, vols, correlations and rates that rows give for themselves. A vol stops at 0,
        and correlations where their matrix would be invalid.

        The scenarios are each combination of the lists, where one that is not given is 0. Or they are in a file of shocks:
          scenario        its name. Rows of one name act together
          asset, contract what the row moves (default: all)
          forward         a share of the forward, as -0.1 or -10%
          forward_change  an amount to add to the forward
          vol             what to add to the vols, as 0.05 or 5%; or normal_vol
          correlation     what to add to its correlations: with any leg, or with other_asset and other_contract
          rate            what to add to the rates: all, or those of one currency

        Examples:
          pricing scenario book.csv --market today --forward -20%:20%:10% --vol -5%,0,5% --asset CL
          pricing scenario book.csv --market today --shocks shocks.csv --by desk
        """;

    public override int Run(Invocation call)
    {
        var path = call.Get(shocks);
        var hasLists = call.Get(forward) is [_, ..] || call.Get(vol) is [_, ..] || call.Get(correlation) is [_, ..];
        if (path is not null && (hasLists || call.Get(asset) is not null))
        {
            throw new UsageException("--shocks cannot be combined with --forward, --vol, --correlation or --asset. Add rows to its file.");
        }

        var grid = Grid(call);
        var market = markets.Read(call);
        MarkNotes.Tell(call, market, methods.Read(call));
        using var file = Book.OpenFile(call.Get(book.File), market, call.ReadOptions, BookOptions.GroupColumns(call.Get(by)));
        var whole = new GroupedBook(call, file, market, methods.Read(call));
        var heldBy = call.Get(sticky) ?? Sticky.Moneyness;
        if (path is not null)
        {
            var named = ShocksFile.Read(path, whole.Value, heldBy, call.ReadOptions).ToArray();
            return Print(call, whole, [.. named.Select(each => each.Value)], ["scenario"], (records, i) => records.Text(named[i].Key));
        }

        var name = ChosenAsset(call, whole.Value);
        return Print(
            call,
            whole,
            Array.ConvertAll(grid, shift => shift.Of(name, heldBy)),
            ["forward_shift", "vol_shift", "correlation_shift"],
            (records, i) => records.Number(grid[i].Forward).Number(grid[i].Vol).Number(grid[i].Correlation));
    }

    /// <param name="call">The run.</param>
    /// <param name="whole">The book.</param>
    /// <param name="scenarios">The scenarios.</param>
    /// <param name="labels">The columns that tell them apart.</param>
    /// <param name="writeLabels">Writes those for one of them.</param>
    private static int Print(
        Invocation call, GroupedBook whole, Scenario[] scenarios, string[] labels, Action<RecordWriter, int> writeLabels)
    {
        var values = call.WithBar("Revaluing", run => whole.Value.StressBy(whole.Names, scenarios, run));
        var perScenario = values.Count / scenarios.Length;
        using var records = call.OpenRecords(whole.Columns(labels, ["value", "pnl"]));
        for (var i = 0; i < scenarios.Length; i++)
        {
            var own = Enumerable.Range(i * perScenario, perScenario).Select(place => values[place]);
            foreach (var (group, after) in whole.With(own, value => value.Group))
            {
                var lost = after?.Failures ?? [];
                var shown = group.IsWhole(lost) ? after : null;
                writeLabels(records, i);
                group.WriteKeys(records, after?.Currency).Number(shown?.Value).Number(shown?.Pnl);
                records.End(group.WarningsWith(after?.Warnings ?? []), group.ErrorOf(after?.Value ?? 0, lost));
            }
        }

        return records.Complete();
    }

    private static Option<double[]?> Shifts(string name, string description, double most) => Declare.Parsed(
        name,
        "LIST",
        description,
        text =>
            NumberList.Parse(text)?.Levels is [_, ..] levels && Array.TrueForAll(levels, level => Math.Abs(level) <= most) ? levels : null,
        () => $"numbers between commas, or FIRST:LAST:STEP, of size at most {most}. A per cent needs its % sign");

    private static double[] OrZero(double[]? shifts) => shifts is [_, ..] ? shifts : [0];

    private Shift[] Grid(Invocation call)
    {
        var forwards = OrZero(call.Get(forward));
        var vols = OrZero(call.Get(vol));
        var correlations = OrZero(call.Get(correlation));
        if (forwards[0] < -1)
        {
            throw new UsageException($"--forward has {forwards[0]}, but a shift must be at least -1, or -100%. For more, give --shocks.");
        }

        return forwards.Length * vols.Length * correlations.Length <= MostScenarios
            ? [.. from f in forwards from v in vols from c in correlations select new Shift(f, v, c)]
            : throw new UsageException($"the lists make more than {MostScenarios:N0} scenarios, which is the limit.");
    }

    private string? ChosenAsset(Invocation call, PortfolioValue value)
    {
        if (call.Get(asset) is not { } name)
        {
            return null;
        }

        var held = value.Positions.SelectMany(row => row.Position.Contract.Legs).Select(leg => leg.Underlying?.Asset).OfType<string>()
            .Distinct().Select(text => new Underlying(text)).Distinct().ToList();
        return held.Contains(new(name))
            ? name
            : throw new UsageException(
                $"--asset is {UserText.Quoted(name)}, but the book's assets are "
                    + $"{Wording.Some(held.Select(each => each.Asset).DefaultIfEmpty("not named"))}.");
    }

    private sealed record Shift(double Forward, double Vol, double Correlation)
    {
        public Scenario Of(string? asset, Sticky sticky) =>
            Scenario.Forwards(Forward, asset, sticky).Then(Scenario.Vols(Vol, asset)).Then(Scenario.Correlations(Correlation, asset));
    }
}
