using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary><c>pricing model</c>: the true price of each case under its stochastic-vol model.</summary>
internal sealed class ModelCommand : Subcommand
{
    private const int DefaultPaths = 100_000;
    private const int MostPaths = 1_000_000_000;

    /// <summary>Results wait for the bar to be wiped, since both may go to one screen.</summary>
    private const int RowsPerBar = 1000;

    private readonly Argument<string> file = Declare.File(
        "CASES", "A CSV or Excel file with an option and its model in each row, or - for standard input.");
    private readonly Option<Engine?> engine = Declare.Choice<Engine>(
        "--engine", "The default is exact where a formula exists, and simulation elsewhere.", ["exact", "simulation"]);
    private readonly Option<long?> paths = Declare.Integer(
        "--paths", "Paths for each row; an antithetic pair counts as two. The default is 100000.", 4, MostPaths);
    private readonly Option<long?> seed = Declare.Integer(
        "--seed", "Fixes the draws, which are the same for every row. The default is 1.", long.MinValue, long.MaxValue);
    private readonly Option<long?> steps = Declare.Integer(
        "--steps",
        "Time steps, on a plain grid. The default keeps the bias below std_error, and extrapolates for rough vol.",
        1,
        Simulation.MaxSteps);
    private readonly Option<Estimator?> estimator = Declare.Choice<Estimator>(
        "--estimator", "The default is conditional, which is much sharper than the paper's.", ["conditional", "paper"]);
    private readonly Option<long?> threads = Declare.Integer(
        "--threads", "The most cores to use. It does not change the results. The default is all.", 1, 1024);

    public ModelCommand()
        : base("model", "Price options under Heston, lognormal or rough vol, exactly or by simulation.") =>
            Takes(file, engine, paths, seed, steps, estimator, threads);

    private enum Engine
    {
        Exact,
        Simulation,
    }

    public override string Details => """
        Columns:
          id, type, quantity, expiry, rate, strike, payment, weight_i   as in a book
          forward_1, forward_2   or spot_i, with yield_i. Leg 1 alone is a vanilla
          correlation            of the two legs
          model                  heston (default), lognormal or rough-bergomi
          v0, nu                 today's variance (a vol squared) and the vol of vol
          kappa, theta           for heston: dv = kappa (theta - v) dt + nu sqrt(v) dZ
          hurst                  for rough-bergomi
          scale_i                leg i's vol is scale_i sqrt(v) (default: 1)
          vol_correlation_i      of leg i with the variance

        A formula exists for Heston vanillas and exchange options, and whenever nu is 0.

        Examples:
          pricing model cases.csv
          pricing model cases.csv --engine simulation --paths 1e6 --seed 7
        """;

    public override int Run(Invocation call)
    {
        using var cases = ModelCase.Open(call.Get(file), call.ReadOptions);
        using var records = call.OpenRows(["engine", "price", "value", "std_error", "steps"]);
        foreach (var batch in cases.Rows().Chunk(call.Terminal.ErrorsAreScreen ? RowsPerBar : 1))
        {
            var answers = ProgressBar.IfSlow(call.Terminal, "Simulating", progress => AnswerAll(call, batch, progress));
            foreach (var (row, answer) in batch.Zip(answers))
            {
                Write(records, row, answer, hasOwnSteps: call.Get(steps) is not null);
            }
        }

        return records.Complete();
    }

    private static void Write(RecordWriter records, FileRow<ModelCase> row, Answer answer, bool hasOwnSteps)
    {
        var (price, standardError, simulation, error) = answer;
        var value = row.Content.IsOk ? price * row.Content.Value.Quantity : null;
        if (value is not { } finite || !double.IsFinite(finite))
        {
            records.Text(row.Id).End(row.Warnings, error ?? "quantity times price overflows, but must be a finite number.");
            return;
        }

        records.Text(row.Id).Text(simulation is null ? "exact" : "simulation").Number(price).Number(value).Number(standardError)
            .Number(simulation?.Steps);
        var advice = hasOwnSteps ? "leave out --steps, or raise it" : "the std_error of fewer --paths, with no such warning, covers it";
        records.End(simulation is { HasEnoughSteps: false }
            ? [.. row.Warnings, $"the bias of {simulation.Steps} time steps may exceed std_error: {advice}."]
            : row.Warnings);
        if (simulation is not null)
        {
            records.Flush();
        }
    }

    private bool IsSimulated(Invocation call, ModelCase priced) =>
        call.Get(engine) is { } chosen ? chosen == Engine.Simulation : !priced.HasExactPrice;

    private Answer[] AnswerAll(Invocation call, FileRow<ModelCase>[] rows, IProgress<double>? progress) =>
        [.. rows.Select((row, i) =>
            row.Content.Match(priced => Price(call, priced, new PartProgress(progress, i, rows.Length)), error => new(Error: error)))];

    private Answer Price(Invocation call, ModelCase priced, IProgress<double> progress)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return IsSimulated(call, priced) ? Simulate(call, priced, progress)
                : priced.HasExactPrice ? new(priced.DiscountFactor * priced.Model.ExactPrice(priced.Option, priced.Forwards))
                : new(
                    Error: "--engine is exact, but only heston has a formula, and for two risky legs only when strike is 0. "
                        + "Use --engine simulation.");
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
        {
            return new(Error: fault.Message);
        }
    }

    private Answer Simulate(Invocation call, ModelCase priced, IProgress<double> progress)
    {
        var simulation = new Simulation(
            priced.Model, priced.Option.Expiry, call.Get(paths) ?? DefaultPaths, call.Get(seed) ?? 1, (int)(call.Get(steps) ?? 0));
        var estimate = simulation.WithThreads((int)(call.Get(threads) ?? simulation.Threads))
            .Price(priced.Option, priced.Forwards, call.Get(estimator) ?? Estimator.Conditional, progress, call.Cancellation);
        return new(priced.DiscountFactor * estimate.Price, priced.DiscountFactor * estimate.StandardError, simulation);
    }

    /// <summary>A price, with its standard error and paths if it was simulated, or else an error.</summary>
    private sealed record Answer(double? Price = null, double? StandardError = null, Simulation? Simulation = null, string? Error = null);
}
