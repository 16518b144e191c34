using Spectre.Console;

namespace Pricing.Cli;

/// <summary>A bar on standard error that is wiped when the work ends.</summary>
internal static class ProgressBar
{
    private const int UsualWidth = 80, UsualHeight = 24;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.7), Refresh = TimeSpan.FromSeconds(0.1);

    /// <summary>Does the work, and shows a bar only if standard error is a screen and the work is not soon done.</summary>
    public static T IfSlow<T>(Terminal terminal, string label, Func<IProgress<double>?, T> work)
    {
        if (!terminal.ErrorsAreScreen)
        {
            return work(null);
        }

        var latest = new LatestProgress();
        var task = Task.Run(() => work(latest));
        return Task.WaitAny([task], Patience) == 0 ? task.GetAwaiter().GetResult() : While(terminal, label, bar =>
        {
            while (Task.WaitAny([task], Refresh) != 0)
            {
                bar.IsIndeterminate = latest.Share is null;
                bar.Value = latest.Share ?? 0;
            }

            return task.GetAwaiter().GetResult();
        });
    }

    private static T While<T>(Terminal terminal, string label, Func<ProgressTask, T> work)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(terminal.Errors),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new() { UseDefaultEnrichers = false },
        });

        // A terminal may report no size, on which the library's drawing thread would end the process.
        console.Profile.Width = console.Profile.Width > 0 ? console.Profile.Width : UsualWidth;
        console.Profile.Height = console.Profile.Height > 0 ? console.Profile.Height : UsualHeight;
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => work(context.AddTask(label, maxValue: 1)));
    }

    private sealed class LatestProgress : IProgress<double>
    {
        private double share = -1;

        /// <summary>Null until the work has said how far it is, as one that streams never does.</summary>
        public double? Share => Volatile.Read(ref share) is >= 0 and var known ? known : null;

        public void Report(double value) => Volatile.Write(ref share, Math.Max(value, Volatile.Read(ref share)));
    }
}

/// <summary>Reports one of several equal jobs as its share of them all.</summary>
internal sealed class PartProgress(IProgress<double>? whole, int index, int count) : IProgress<double>
{
    public void Report(double value) => whole?.Report((index + value) / count);
}
