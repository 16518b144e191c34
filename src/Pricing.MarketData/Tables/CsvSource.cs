using System.Text;
using nietras.SeparatedValues;

namespace Pricing.MarketData;

/// <summary>The rows of a separated text file.</summary>
internal sealed class CsvSource : IRowSource
{
    private readonly string file;
    private readonly SepReader reader;
    private int line = 1;

    public CsvSource(string file, Stream stream, ReadOptions options, Func<string, bool> isKnown)
    {
        this.file = file;
        var encoding = (Encoding)(options.Encoding ?? Encoding.UTF8).Clone();
        encoding.DecoderFallback = DecoderFallback.ExceptionFallback;
        var text = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, InputFile.BlockSize);
        var block = new char[InputFile.BlockSize];
        var start = new string(block, 0, text.ReadBlock(block));

        // UTF-16 without its byte-order mark is valid UTF-8, in which every other character is a NUL.
        if (start is [_, '\0', _, '\0', ..] or ['\0', _, '\0', ..])
        {
            throw InputFile.NotText(file, options);
        }

        var separator = options.Separator ?? SeparatorGuess.From(start, isKnown);
        var settings = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableFastFloat = true };
        Separator = separator;

        // A short start was the whole text, and a terminal would wait for a second end of input.
        reader = settings.From(new QuoteGuard(file, new(start), start.Length < block.Length ? TextReader.Null : text, separator));
    }

    public char? Separator { get; }

    public Cells? Read()
    {
        if (!reader.MoveNext())
        {
            return null;
        }

        var row = reader.Current;
        if (row.ColCount > TableLimits.Columns && !row.Span.Trim(Separator!.Value).IsEmpty)
        {
            throw new InputException(file, line, TableLimits.TooManyColumns);
        }

        var texts = new string[row.ColCount];
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = Unquote(row[i].Span);
        }

        // The parser's LineNumberFrom is one too high for the first row of a file without a header.
        var cells = new Cells(line, texts);
        line = row.LineNumberToExcl;
        return cells;
    }

    public void Dispose() => reader.Dispose();

    /// <summary>The guard has left only the quotes that enclose a cell, and the doubled ones within them.</summary>
    private static string Unquote(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAny('"', QuoteGuard.Literal))
        {
            return cell.ToString();
        }

        if (cell.IndexOf('"') is >= 0 and var open && cell.LastIndexOf('"') is var close && open < close)
        {
            var inner = cell[(open + 1)..close].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
            cell = string.Concat(inner, cell[(close + 1)..]);
        }

        return cell.ToString().Replace(QuoteGuard.Literal, '"');
    }
}
