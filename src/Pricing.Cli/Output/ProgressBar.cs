using Spectre.Console;

namespace Pricing.Cli;

/// <summary>A bar on standard error that is wiped when the work ends.</summary>
internal static class ProgressBar
{
    public static T While<T>(Terminal terminal, string label, Func<IProgress<double>, T> work) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal.Errors), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes, Enrichment = new() { UseDefaultEnrichers = false } })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => work(context.AddTask(label, maxValue: 1)));
}

/// <summary>Reports one of several equal jobs as its share of them all.</summary>
internal sealed class PartProgress(IProgress<double>? whole, int index, int count) : IProgress<double>
{
    public void Report(double value) => whole?.Report((index + value) / count);
}
