using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing scenario</c>: a book's value on a grid of shifts.</summary>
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

    public ScenarioCommand()
        : base("scenario", "Revalue a book on a grid of shifts of forwards, vols and correlations.") =>
        Takes([book.File, .. markets.Symbols, .. methods.Symbols, forward, vol, correlation, asset, sticky]);

    public override string Details => """
        The book has the columns that 'pricing price --help' lists. Each combination of the shifts gets a record, with the book's
        value and its change, pnl. A list that is not given is 0. Shifts also move the forwards, vols and correlations that rows
        give for themselves. A vol stops at 0, and correlations where their matrix would be invalid.

        Example:
          pricing scenario book.csv --market today --forward -20%:20%:10% --vol -5%,0,5% --asset CL
        """;

    public override int Run(Invocation call)
    {
        var grid = Grid(call);
        var market = markets.Read(call);
        MarkNotes.Tell(call, market, methods.Read(call));
        using var file = Book.OpenFile(call.Get(book.File), market, call.ReadOptions);
        var whole = WholeBook.Price(call, file, market, methods.Read(call));
        var name = ChosenAsset(call, whole.Value);
        var scenarios = grid.Select(shift => Scenario.Forwards(shift.Forward, name, call.Get(sticky) ?? Sticky.Moneyness)
            .Then(Scenario.Vols(shift.Vol, name))
            .Then(Scenario.Correlations(shift.Correlation, name)));
        var values = ProgressBar.IfSlow(call.Terminal, "Revaluing", progress => whole.Value.Stress(scenarios, progress, call.Cancellation));

        using var records = call.OpenRecords(["forward_shift", "vol_shift", "correlation_shift", "value", "pnl", "status", "message"]);
        foreach (var (shift, value) in grid.Zip(values))
        {
            Write(records, shift, value, whole.Count);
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

    private static void Write(RecordWriter records, Shift shift, ScenarioValue value, RowCount count)
    {
        var lost = value.Failures;
        var isNothing = (count + new RowCount(0, Errors: lost.Count)).IsNothing;
        records.Number(shift.Forward).Number(shift.Vol).Number(shift.Correlation);
        records.Number(isNothing ? null : value.Value).Number(isNothing ? null : value.Pnl);

        var error = lost is [var first, ..]
            ? $"{Wording.Counted(lost.Count, "row")} cannot be priced here, so the sums are short. Row {first.Position.Id}: "
                + $"{Faults.Describe(first.Fault!)}"
            : count.ErrorOf(value.Value);
        records.End([.. count.Warnings, .. RowAnswer.Texts(value.Warnings)], error);
    }

    private Shift[] Grid(Invocation call)
    {
        var forwards = OrZero(call.Get(forward));
        var vols = OrZero(call.Get(vol));
        var correlations = OrZero(call.Get(correlation));
        if (forwards[0] <= -1)
        {
            throw new UsageException($"--forward has {forwards[0]}, but a shift must be above -1, or -100%.");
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

    private sealed record Shift(double Forward, double Vol, double Correlation);
}
