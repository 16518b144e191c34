using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Pricing.MarketData;

/// <summary>Opens a user's file, or says why it cannot be.</summary>
internal static class InputFile
{
    /// <summary>How much is read at a time, and how much of a text shows its separator.</summary>
    public const int BlockSize = 1 << 16;

    /// <summary>The bytes by which a kind of file is known.</summary>
    private const int SignatureLength = 4;

    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet program that has the file open lets others read it only if they allow it to write.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? new(path, null, "there is no such file.", fault)
                : Directory.Exists(path) ? new(path, null, "this is a folder, not a file.", fault)
                : Unreadable(path, fault);
        }
    }

    /// <summary>The rows of a workbook or of a text. The stream may be a pipe, which cannot go back to its start.</summary>
    public static IRowSource RowsOf(string file, Stream stream, ReadOptions options, Func<string, bool> isKnown)
    {
        var bytes = PipeReader.Create(stream, new(bufferSize: BlockSize));
        return Peek(bytes, SignatureLength) switch
        {
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] =>
                WorkbookSource.Open(file, Peek(bytes, TableLimits.WorkbookBytes + 1), options, isKnown),
            [0x1F, 0x8B, ..] => throw new InputException(file, null, "the file is compressed. Unpack it first."),
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F'] =>
                throw new InputException(file, null, "the file is a PDF. Save the table as CSV or .xlsx."),
            _ => new CsvSource(file, bytes.AsStream(), options, isKnown),
        };
    }

    /// <summary>The error for bytes that could not be fetched, or could not be made into text.</summary>
    public static InputException Unreadable(string file, Exception fault, ReadOptions options) =>
        fault is DecoderFallbackException ? NotText(file, options) : Unreadable(file, fault);

    public static InputException NotText(string file, ReadOptions options) => new(
        file,
        null,
        $"the text is not {options.Encoding?.WebName ?? "UTF-8"}. Save it as UTF-8, "
            + $"or give {options.Names.Encoding} with the one that it has, such as windows-1252 or utf-16.");

    private static InputException Unreadable(string file, Exception fault) =>
        new(file, null, $"the file cannot be read. {fault.Message}", fault);

    /// <summary>Up to this many of the first bytes, which stay to be read.</summary>
    private static byte[] Peek(PipeReader bytes, int count)
    {
        var buffer = bytes.ReadAtLeastAsync(count).AsTask().GetAwaiter().GetResult().Buffer;
        var start = buffer.Slice(0, Math.Min(count, buffer.Length)).ToArray();
        bytes.AdvanceTo(buffer.Start);
        return start;
    }
}
