using System.Runtime.InteropServices;

namespace Pricing.Cli;

/// <summary>Turns Ctrl-C, a hang-up and a request to terminate into cancellation, so that unfinished files are removed.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Terminal terminal;
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption(Terminal terminal)
    {
        this.terminal = terminal;
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop),
        ];
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        if (!source.IsCancellationRequested)
        {
            source.Cancel();
            new Thread(ExitIfStuck) { IsBackground = true }.Start();
        }
    }

    /// <summary>A run that waits on a pipe never sees the token.</summary>
    private void ExitIfStuck()
    {
        Thread.Sleep(Grace);
        terminal.Tell("interrupted. The output is incomplete.");
        Environment.Exit(ExitCode.Interrupted);
    }
}
