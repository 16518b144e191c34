using System.Buffers;
using System.Globalization;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>
/// RFC 4180 records, in which no text can run as a spreadsheet formula. Sep's writer would leave semicolons and tabs unquoted, and a
/// spreadsheet that splits at them starts a new cell there.
/// </summary>
internal sealed class CsvWriter : RecordWriter
{
    /// <summary>More characters than any double takes.</summary>
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly bool isScreen;

    public CsvWriter(TextSink sink, string[] columns, bool isScreen)
        : base(sink, columns)
    {
        this.isScreen = isScreen;
        Write(Array.ConvertAll(columns, name => new Cell(name)));
    }

    protected override void Write(Cell[] cells)
    {
        Span<char> digits = stackalloc char[LongestNumber];
        var length = 0;
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i].Number is { } number)
            {
                // Finding digits is most of the writing, and the value of one option repeats its price.
                if (i == 0 || number != cells[i - 1].Number)
                {
                    number.TryFormat(digits, out length, provider: NumberFormatInfo.InvariantInfo);
                }

                Sink.Write(digits[..length]);
            }
            else if (cells[i].Text is { } text)
            {
                Sink.Write(Escaped(text));
            }

            Sink.Write(i + 1 < cells.Length ? ',' : '\n');
        }
    }

    private string Escaped(string text)
    {
        text = UserText.Guarded(isScreen ? ScreenText.Harmless(text) : text);
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
