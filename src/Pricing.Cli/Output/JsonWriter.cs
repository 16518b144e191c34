using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Pricing.Cli;

/// <summary>One array of objects, an object a line, so that it streams and can be searched by line.</summary>
internal sealed class JsonWriter(TextSink sink, string[] columns) : RecordWriter(sink, columns)
{
    private readonly ArrayBufferWriter<byte> line = new();
    private bool hasRecords;

    protected override void Write(Cell[] cells)
    {
        line.ResetWrittenCount();
        using var json = new Utf8JsonWriter(line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i].Number is { } number)
            {
                json.WriteNumber(Columns[i], number);
            }
            else
            {
                json.WriteString(Columns[i], cells[i].Text);
            }
        }

        json.WriteEndObject();
        json.Flush();
        Sink.Write(hasRecords ? ",\n  " : "[\n  ");
        hasRecords = true;

        // The relaxed escaping keeps messages readable, but would let users' text start a tag in a page.
        Sink.Write(Terminal.Utf8.GetString(line.WrittenSpan).Replace("<", "\\u003C", StringComparison.Ordinal));
    }

    protected override void WriteEnd() => Sink.Write(hasRecords ? "\n]\n" : "[]\n");
}
