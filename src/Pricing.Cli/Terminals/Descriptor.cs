using System.Runtime.InteropServices;

namespace Pricing.Cli;

/// <summary>
/// A Unix file descriptor to write to. The console's own stream hides a closed pipe, so the tool would price a whole book for nobody, and a
/// <see cref="FileStream"/> loses its place in a pipe that does not block.
/// </summary>
internal sealed partial class Descriptor(int number) : Stream
{
    public const int StandardInput = 0, StandardOutput = 1, StandardError = 2;

    private const int Interrupted = 4, GetFlags = 1, CloseOnExec = 1;

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    private readonly bool isClosed = WasClosed(number);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>The runtime reuses a closed number for a file of its own, which shows by a flag that no inherited one has.</summary>
    public static bool WasClosed(int number) => !OperatingSystem.IsWindows() && (Control(number, GetFlags) & CloseOnExec) != 0;

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var written = isClosed ? throw new IOException("standard output is closed") : Write(number, buffer, buffer.Length);
            var error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                buffer = buffer[(int)written..];
            }
            else if (error == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else if (error != Interrupted)
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
            }
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int number, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int number, int command);
}
