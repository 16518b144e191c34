using System.Text.Encodings.Web;

namespace Pricing.Cli;

/// <summary>
/// One array of objects, an object a line, so that it streams and can be searched by line. Control characters are escaped, and so is
/// the start of a tag. Numbers are the same text as in CSV: see <see cref="ShortestDigits"/> for why the runtime does not print them.
/// </summary>
internal sealed class JsonWriter(TextSink sink, IReadOnlyList<string> columns) : RecordWriter(sink, columns)
{
    private bool hasRecords;

    protected override void WriteText(string text)
    {
        StartCell();
        WriteString(text);
    }

    protected override void WriteNumber(double number)
    {
        StartCell();
        Sink.Write(number);
    }

    protected override void WriteNothing()
    {
        StartCell();
        Sink.Write("null");
    }

    protected override void WriteRecordEnd() => Sink.Write('}');

    protected override void WriteEnd() => Sink.Write(hasRecords ? "\n]\n" : "[]\n");

    private void StartCell()
    {
        Sink.Write(Position > 0 ? ", " : hasRecords ? ",\n  {" : "[\n  {");
        hasRecords = true;
        WriteString(Columns[Position]);
        Sink.Write(": ");
    }

    private void WriteString(string text)
    {
        Sink.Write('"');
        Sink.Write(JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text).Replace("<", "\\u003C", StringComparison.Ordinal));
        Sink.Write('"');
    }
}
