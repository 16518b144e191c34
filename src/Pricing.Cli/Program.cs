namespace Pricing.Cli;

/// <summary>The <c>pricing</c> tool.</summary>
internal static class Program
{
    /// <summary>
    /// Runs the tool in this process, as it runs with its output redirected. Relative paths start at the current directory.
    /// </summary>
    /// <param name="args">The arguments after <c>pricing</c>.</param>
    /// <param name="output">Standard output, which is written as UTF-8 and left open.</param>
    /// <param name="errors">Standard error.</param>
    /// <param name="cancellation">Stands for Ctrl-C.</param>
    /// <returns>The exit code.</returns>
    public static int Run(IReadOnlyList<string> args, Stream output, TextWriter errors, CancellationToken cancellation = default) =>
        Dispatcher.Run(Commands(), args, new Terminal(output, errors), cancellation);

    private static int Main(string[] args)
    {
        WarmUp.StartFor(args);
        var terminal = Terminal.OfThisProcess();
        using var interruption = new Interruption(terminal);
        return Dispatcher.Run(Commands(), args, terminal, interruption.Token);
    }

    public static Dictionary<string, Func<Subcommand>> Commands() => new()
    {
        ["price"] = () => new PriceCommand(),
        ["scenario"] = () => new ScenarioCommand(),
        ["var"] = () => new VarCommand(),
        ["explain"] = () => new ExplainCommand(),
        ["implied-vol"] = () => new ImpliedVolCommand(),
        ["implied-correlation"] = () => new ImpliedCorrelationCommand(),
        ["model"] = () => new ModelCommand(),
        ["calibrate"] = () => new CalibrateCommand(),
        ["smile"] = () => new SmileCommand(),
        ["marks"] = () => new MarksCommand(),
        ["correlation"] = () => new CorrelationCommand(),
        ["ladder"] = () => new LadderCommand(),
    };
}
