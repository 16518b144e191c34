using System.Globalization;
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
        csv = new SepWriterOptions(new(',')) { WriteHeader = false, CultureInfo = CultureInfo.InvariantCulture }.To(Sink, leaveOpen: true);
        Write(Array.ConvertAll(columns, name => new Cell(name)));
    }

    protected override void Write(Cell[] cells)
    {
        using var row = csv.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i].Number is { } number)
            {
                row[i].Format(number);
            }
            else
            {
                row[i].Set(cells[i].Text is { } text ? Escaped(text) : "");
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
