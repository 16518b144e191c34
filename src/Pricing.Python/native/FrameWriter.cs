using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Pricing.Cli;

namespace Pricing.Native;

/// <summary>Gathers a command's records into columns, with the input's line that each answers, or NaN if it answers no one line.</summary>
internal sealed class FrameWriter(TextSink sink, string[] columns) : RecordWriter(sink, columns)
{
    private readonly FrameColumn[] gathered = Array.ConvertAll(columns, name => new FrameColumn(name));
    private readonly List<double> lines = [];

    public JsonObject ToJson() => new()
    {
        ["columns"] = new JsonArray([.. gathered.Select(column => column.ToJson())]),
        ["lines"] = Reply.Numbers(CollectionsMarshal.AsSpan(lines)),
    };

    protected override void Write(Cell[] cells)
    {
        lines.Add(Line ?? double.NaN);
        for (var i = 0; i < cells.Length; i++)
        {
            gathered[i].Add(cells[i]);
        }
    }

    private sealed class FrameColumn(string name)
    {
        private readonly List<double> numbers = [];
        private List<string?>? texts;

        public void Add(Cell cell)
        {
            if (cell.Text is not null)
            {
                texts ??= [.. new string?[numbers.Count]];
            }

            texts?.Add(cell.Text);
            numbers.Add(cell.Number ?? double.NaN);
        }

        public JsonObject ToJson() => new()
        {
            ["name"] = name,
            ["numbers"] = Reply.Numbers(CollectionsMarshal.AsSpan(numbers)),
            ["texts"] = texts is null ? null : Reply.Texts(texts),
        };
    }
}
