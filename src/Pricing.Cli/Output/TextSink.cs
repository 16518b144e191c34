using System.Runtime.CompilerServices;

namespace Pricing.Cli;

/// <summary>Buffers UTF-8 text on its way to standard output or to a file, and lets it go only at the end of a record.</summary>
internal sealed class TextSink(Stream stream, AtomicFile? file, CancellationToken cancellation) : IDisposable
{
    private const int Block = 1 << 15;

    private byte[] buffer = new byte[2 * Block];
    private int length;
    private int recordEnd;
    private (double? Number, int Start, int Length) latest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(char ascii)
    {
        Room(1)[0] = (byte)ascii;
        length++;
    }

    public void Write(ReadOnlySpan<char> text) => length += Terminal.Utf8.GetBytes(text, Room(3 * text.Length));

    /// <summary>Writes a text of nothing but ASCII letters and digits, which no format needs to guard. Any other is left alone.</summary>
    public bool TryWriteWord(ReadOnlySpan<char> text)
    {
        var room = Room(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (!char.IsAsciiLetterOrDigit(text[i]))
            {
                return false;
            }

            room[i] = (byte)text[i];
        }

        length += text.Length;
        return true;
    }

    /// <summary>A number that follows itself, as a price does as the value of one option, is copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(double number)
    {
        var room = Room(ShortestDigits.MostBytes);
        if (number == latest.Number)
        {
            buffer.AsSpan(latest.Start, latest.Length).CopyTo(room);
        }
        else
        {
            latest = (number, length, ShortestDigits.Write(number, room));
        }

        length += latest.Length;
    }

    public void EndRecord()
    {
        cancellation.ThrowIfCancellationRequested();
        recordEnd = length;
        if (length >= Block)
        {
            Flush();
        }
    }

    /// <summary>Sends the records that are whole.</summary>
    public void Flush()
    {
        var whole = recordEnd;
        (length, recordEnd) = (length - whole, 0);
        latest = default;
        stream.Write(buffer, 0, whole);
        stream.Flush();
        buffer.AsSpan(whole, length).CopyTo(buffer);
    }

    public void Complete()
    {
        EndRecord();
        Flush();
        file?.Commit();
    }

    public void Dispose()
    {
        // The rows answered before a failure are still worth having on standard output.
        if (file is null && recordEnd > 0)
        {
            Flush();
        }

        file?.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int size)
    {
        if (length + size > buffer.Length)
        {
            Grow(size);
        }

        return buffer.AsSpan(length);
    }

    private void Grow(int size) => Array.Resize(ref buffer, 2 * (length + size));
}
