using System.Text;

namespace Pricing.Cli;

/// <summary>Where a run's output and errors go.</summary>
internal sealed record Terminal(Stream Output, TextWriter Errors)
{
    public const int DefaultWidth = 120;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public bool OutputIsScreen { get; init; }

    /// <summary>Whether a progress bar on standard error would be seen.</summary>
    public bool ErrorsAreScreen { get; init; }

    /// <summary>Whether the process was started without a standard input.</summary>
    public bool InputIsClosed { get; init; }

    /// <summary>The width that tables should fit. It is asked for only when needed, since asking sets up the console.</summary>
    public int Width => OutputIsScreen && Console.WindowWidth >= 40 ? Console.WindowWidth : DefaultWidth;

    public static Terminal OfThisProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }

        var errors = TextWriter.Synchronized(new StreamWriter(Open(Descriptor.StandardError), Utf8) { AutoFlush = true });
        return new(Open(Descriptor.StandardOutput), errors)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorsAreScreen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            InputIsClosed = Descriptor.WasClosed(Descriptor.StandardInput),
        };
    }

    /// <summary>Whether a write failed because the reader has gone: EPIPE, or its two Windows equivalents.</summary>
    public static bool IsClosedPipe(IOException fault) =>
        OperatingSystem.IsWindows() ? (fault.HResult & 0xFFFF) is 109 or 232 : fault.HResult == 32;

    /// <summary>Writes one line to standard error.</summary>
    public void Tell(string message)
    {
        try
        {
            Errors.Write($"pricing: {ScreenText.Harmless(message)}\n");
        }
        catch (IOException)
        {
            // There is nowhere left to report it, and the results may still be wanted.
        }
    }

    private static Stream Open(int number) => !OperatingSystem.IsWindows() ? new Descriptor(number)
        : number == Descriptor.StandardOutput ? Console.OpenStandardOutput()
        : Console.OpenStandardError();
}
