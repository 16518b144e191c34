using System.CommandLine;

namespace Pricing.Cli;

/// <summary><c>pricing correlation</c>: the posterior of two assets' correlation.</summary>
internal sealed class CorrelationCommand : Subcommand
{
    private readonly Argument<string> first = Declare.File("HISTORY1", "A CSV or Excel file with a date and a price on each row.");
    private readonly Argument<string> second = Declare.File("HISTORY2", "The same for the other asset.");
    private readonly HistoryOptions histories = new();

    public CorrelationCommand()
        : base("correlation", "Estimate the correlation of two price histories, with a 95% interval.") =>
            Takes([first, second, .. histories.Symbols]);

    public override string Details => """
        The histories are aligned on their shared dates, and a log return ends on each.
        Dates that are out of step are moved. Bad prints are left out, as are returns
        across a split or a price that is not positive. Without --step, closes that are
        hours apart are corrected for. The message says what was done.

        Prints one record:
          correlation             the posterior median
          lower, upper            the 95% interval
          observations            the number of returns that do not overlap
          effective_observations  what they are worth, given their overlap and fat tails
          sample_correlation, first_date, last_date, status, message

        Example:
          pricing correlation brent.csv wti.csv --from 2023-02-10 --step 5
        """;

    public override int Run(Invocation call)
    {
        var estimate = histories.Estimate(call, call.Get(first), call.Get(second), call.Note);
        var posterior = estimate.Posterior;
        using var records = call.OpenRecords(
        [
            "correlation", "lower", "upper", "observations", "effective_observations", "sample_correlation", "first_date", "last_date",
            "status", "message",
        ]);
        records.Number(posterior.Median).Number(posterior.Lower).Number(posterior.Upper);
        records.Number(posterior.Observations).Number(Math.Round(posterior.EffectiveObservations)).Number(posterior.SampleCorrelation);
        records.Text(estimate.FirstDate).Text(estimate.LastDate).End(estimate.Warning is null ? [] : [estimate.Warning]);
        if (estimate.Warning is not null && !(call.Format == OutputFormat.Table && call.Terminal.OutputIsScreen))
        {
            call.Note($"warning: {estimate.Warning}");
        }

        return records.Complete();
    }
}
