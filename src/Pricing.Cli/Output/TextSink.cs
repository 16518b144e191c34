namespace Pricing.Cli;

/// <summary>Holds text on its way to standard output or to a file, and lets it go as UTF-8 only at the end of a record.</summary>
internal sealed class TextSink(Stream stream, AtomicFile? file, CancellationToken cancellation) : IDisposable
{
    /// <summary>Characters enough to be worth a call to the system, and too few for the large object heap.</summary>
    private const int Block = 1 << 14;

    public StringWriter Text { get; } = new() { NewLine = "\n" };

    public void EndRecord()
    {
        cancellation.ThrowIfCancellationRequested();
        if (Text.GetStringBuilder().Length >= Block)
        {
            Flush();
        }
    }

    public void Flush()
    {
        var bytes = Terminal.Utf8.GetBytes(Text.ToString());
        Text.GetStringBuilder().Clear();
        stream.Write(bytes);
        stream.Flush();
    }

    public void Complete()
    {
        cancellation.ThrowIfCancellationRequested();
        Flush();
        file?.Commit();
    }

    public void Dispose()
    {
        // The rows answered before a failure are still worth having on standard output.
        if (file is null)
        {
            Flush();
        }

        file?.Dispose();
    }
}
