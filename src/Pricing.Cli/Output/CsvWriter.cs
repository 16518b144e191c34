using nietras.SeparatedValues;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>RFC 4180 records, in which no text can run as a spreadsheet formula.</summary>
internal sealed class CsvWriter : RecordWriter
{
    private readonly SepWriter csv;
    private readonly bool isScreen;

    public CsvWriter(TextSink sink, string[] columns, bool isScreen)
        : base(sink, columns)
    {
        this.isScreen = isScreen;
        csv = Sep.New(',').Writer(options => options with { WriteHeader = false }).To(Sink, leaveOpen: true);
        Write(columns);
    }

    protected override void Write(object?[] cells)
    {
        using var row = csv.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i] is double number)
            {
                row[i].Format(number);
            }
            else
            {
                row[i].Set(cells[i] is string text ? Escaped(text) : "");
            }
        }
    }

    /// <summary>Sep's own escaping leaves semicolons and tabs bare, and a spreadsheet that splits at them starts a cell there.</summary>
    private string Escaped(string text)
    {
        text = UserText.Guarded(isScreen ? ScreenText.Harmless(text) : text);
        return text.AsSpan().ContainsAny(",\"\r\n;\t") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
