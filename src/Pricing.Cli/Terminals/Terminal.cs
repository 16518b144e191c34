using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Pricing.Cli;

/// <summary>Where a run's output and errors go.</summary>
internal sealed record Terminal(Stream Output, TextWriter Errors)
{
    public const int DefaultWidth = 120;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public bool OutputIsScreen { get; init; }

    /// <summary>Whether a progress bar on standard error would be seen.</summary>
    public bool ErrorsAreScreen { get; init; }

    /// <summary>The width that tables should fit. It is asked for only when needed, since asking sets up the console.</summary>
    public int Width => OutputIsScreen && Console.WindowWidth >= 40 ? Console.WindowWidth : DefaultWidth;

    public static Terminal OfThisProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }

        var errors = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        return new(OpenOutput(), errors) { OutputIsScreen = !Console.IsOutputRedirected, ErrorsAreScreen = !Console.IsErrorRedirected };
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

    /// <summary>The console's own stream hides a closed pipe, and the tool would price a whole book for nobody.</summary>
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
            {
                return direct;
            }
        }

        return Console.OpenStandardOutput();
    }
}
