namespace Pricing.Cli;

/// <summary>Holds text on its way to standard output or to a file, and lets it go as UTF-8 only at the end of a record.</summary>
internal sealed class TextSink(Stream stream, AtomicFile? file, CancellationToken cancellation) : IDisposable
{
    /// <summary>Bytes enough to be worth a call to the system.</summary>
    private const int Block = 1 << 15;

    public StreamWriter Text { get; } = new(new MemoryStream(), Terminal.Utf8);

    private MemoryStream Held => (MemoryStream)Text.BaseStream;

    public void EndRecord()
    {
        cancellation.ThrowIfCancellationRequested();
        if (Held.Length >= Block)
        {
            Flush();
        }
    }

    public void Flush()
    {
        Text.Flush();
        var bytes = Held.GetBuffer().AsSpan(0, (int)Held.Length);

        // It is emptied first, so that a write that fails is not tried again.
        Held.SetLength(0);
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
