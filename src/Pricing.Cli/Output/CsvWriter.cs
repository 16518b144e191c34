using System.Buffers;
using System.Runtime.CompilerServices;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>RFC 4180 records, with line feeds, in which no text can run as a spreadsheet formula.</summary>
internal sealed class CsvWriter : RecordWriter
{
    // Semicolons and tabs too, since a spreadsheet set to split at them would start a new cell there.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    private readonly bool isScreen;

    public CsvWriter(TextSink sink, IReadOnlyList<string> columns, bool isScreen)
        : base(sink, columns)
    {
        this.isScreen = isScreen;
        foreach (var column in columns)
        {
            Text(column);
        }

        EndRecord();
    }

    protected override void WriteText(string text)
    {
        StartCell();
        if (Sink.TryWriteWord(text))
        {
            return;
        }

        text = isScreen ? ScreenText.Harmless(text) : text;
        text = UserText.Guarded(text);
        Sink.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    protected override void WriteNumber(double number)
    {
        StartCell();
        Sink.Write(number);
    }

    protected override void WriteNothing() => StartCell();

    protected override void WriteRecordEnd() => Sink.Write('\n');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartCell()
    {
        if (Position > 0)
        {
            Sink.Write(',');
        }
    }
}
