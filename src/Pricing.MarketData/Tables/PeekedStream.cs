namespace Pricing.MarketData;

/// <summary>Shows the start of a stream, which may be a pipe, and then reads it from the beginning.</summary>
internal sealed class PeekedStream : Stream
{
    private readonly Stream source;
    private readonly byte[] start = new byte[1 << 16];
    private readonly int length;
    private int replayed;

    public PeekedStream(Stream source)
    {
        this.source = source;
        length = source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Start => start.AsSpan(0, length);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (replayed == length)
        {
            // A short start was the whole stream, and a terminal would wait for a second end of input.
            return length < start.Length ? 0 : source.Read(buffer);
        }

        var count = Math.Min(buffer.Length, length - replayed);
        Start.Slice(replayed, count).CopyTo(buffer);
        replayed += count;
        return count;
    }

    public override void Flush() => source.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
