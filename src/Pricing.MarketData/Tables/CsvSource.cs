using nietras.SeparatedValues;

namespace Pricing.MarketData;

/// <summary>The rows of a separated text file.</summary>
internal sealed class CsvSource : IRowSource
{
    private readonly string file;
    private readonly SepReader reader;
    private int line = 1;

    public CsvSource(string file, PeekedStream stream, ReadOptions options, Func<string, bool> isKnown)
    {
        this.file = file;
        var encoding = TextEncoding.Detect(file, stream.Start, options);
        var separator = options.Separator ?? SeparatorGuess.From(TextEncoding.Glimpse(stream.Start, encoding), isKnown);
        var text = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        var settings = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableFastFloat = true };
        Separator = separator;
        reader = settings.From(new QuoteGuard(file, text, separator));
    }

    public char? Separator { get; }

    public bool Read(Cells row)
    {
        if (!reader.MoveNext())
        {
            return false;
        }

        var current = reader.Current;
        row.Start(line);

        // The parser's LineNumberFrom is one too high for the first row of a file without a header.
        line = current.LineNumberToExcl;
        if (current.ColCount > TableLimits.Columns && !current.Span.Trim(Separator!.Value).IsEmpty)
        {
            throw new InputException(file, row.Line, TableLimits.TooManyColumns);
        }

        var hasQuotes = current.Span.ContainsAny('"', QuoteGuard.Literal);
        for (var i = 0; i < current.ColCount; i++)
        {
            row.Add(hasQuotes ? Unquote(current[i].Span) : current[i].Span);
        }

        return true;
    }

    public void Dispose() => reader.Dispose();

    /// <summary>The guard has left only the quotes that enclose a cell, and the doubled ones within them.</summary>
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        int open = cell.IndexOf('"'), close = cell.LastIndexOf('"');
        if (open < close)
        {
            var inner = cell[(open + 1)..close];
            var rest = cell[(close + 1)..];
            cell = inner.Contains('"') || !rest.IsEmpty
                ? string.Concat(inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal), rest)
                : inner;
        }

        return cell.Contains(QuoteGuard.Literal) ? cell.ToString().Replace(QuoteGuard.Literal, '"') : cell;
    }
}
