using System.Text;

namespace Pricing.Cli;

/// <summary>
/// A table for reading, sized on its first rows. One that ends within them is also fitted to the width:
/// empty columns are left out, columns that do not fit continue in a further block, and long messages follow as notes.
/// Spectre.Console's table cannot stream, and took 0.13 s for six rows and 0.55 s for a thousand, where a small book takes 0.3 s in all.
/// </summary>
internal sealed class TableWriter(TextSink sink, string[] columns, int width) : RecordWriter(sink, columns)
{
    private const int SizingRows = 1_000;
    private const string Gap = "  ";

    private readonly List<object?[]> held = [];
    private List<TableColumn>? streaming;

    protected override void Write(Cell[] cells)
    {
        var record = Array.ConvertAll(cells, cell => cell.Text ?? (object?)cell.Number);
        if (streaming is null && held.Count < SizingRows)
        {
            held.Add(record);
            return;
        }

        if (streaming is null)
        {
            streaming = Measure();
            WriteBlock(streaming);
        }

        WriteLine(streaming, column => record[column.Index]);
    }

    protected override void WriteEnd()
    {
        if (streaming is not null)
        {
            return;
        }

        var shown = Measure().FindAll(column => held.Count == 0 || column.Index == 0 || !column.IsEmpty);
        var messages = shown.Find(column => column.Name == "message") is { } texts && !FitsWithMessages(shown, texts) ? texts : null;
        shown.RemoveAll(column => column == messages);
        if (WidthOf(shown) > width)
        {
            shown.ForEach(column => column.FoldHeading());
        }

        if (WidthOf(shown) > width && shown.Find(column => column.Name == "status") is { } status)
        {
            // The status belongs beside the first results, and not alone in a last block.
            shown.Remove(status);
            shown.Insert(1, status);
        }

        var blocks = Blocks(shown);
        foreach (var block in blocks)
        {
            Sink.Write(block == blocks[0] ? "" : "\n");
            WriteBlock(block);
        }

        if (messages is not null)
        {
            WriteNotes(messages.Index);
        }
    }

    private static int WidthOf(List<TableColumn> block)
    {
        var total = -Gap.Length;
        block.ForEach(column => total += Gap.Length + column.Width);
        return total;
    }

    private bool FitsWithMessages(List<TableColumn> shown, TableColumn messages) => held.Count == 0
        || (WidthOf(shown) <= width && held.TrueForAll(row => ((string?)row[messages.Index] ?? "").Length <= messages.Width));

    private List<TableColumn> Measure()
    {
        List<TableColumn> measured = [];
        for (var i = 0; i < Columns.Length; i++)
        {
            measured.Add(new(i, Columns[i], held.ConvertAll(row => row[i])));
        }

        return measured;
    }

    /// <summary>Each block starts with the first column, which names the row.</summary>
    private List<List<TableColumn>> Blocks(List<TableColumn> shown)
    {
        List<List<TableColumn>> blocks = [[shown[0]]];
        foreach (var column in shown[1..])
        {
            if (blocks[^1].Count > 1 && WidthOf([.. blocks[^1], column]) > width)
            {
                blocks.Add([shown[0]]);
            }

            blocks[^1].Add(column);
        }

        return blocks;
    }

    private void WriteBlock(List<TableColumn> block)
    {
        if (block.Exists(column => column.Heading.Upper.Length > 0))
        {
            WriteLine(block, column => column.Heading.Upper);
        }

        WriteLine(block, column => column.Heading.Lower);
        WriteLine(block, column => new string('-', column.Width));
        held.ForEach(row => WriteLine(block, column => row[column.Index]));
    }

    private void WriteLine(List<TableColumn> block, Func<TableColumn, object?> cell)
    {
        var line = new StringBuilder();
        block.ForEach(column => line.Append(column.Pad(cell(column))).Append(Gap));
        Sink.Write(line.ToString().AsSpan().TrimEnd(' '));
        Sink.Write('\n');
    }

    /// <summary>Rows with the same message share one note.</summary>
    private void WriteNotes(int messageIndex)
    {
        Sink.Write('\n');
        foreach (var rows in held.Where(row => row[messageIndex] is string { Length: > 0 }).GroupBy(row => (string)row[messageIndex]!))
        {
            var names = held is [[not string, ..]] ? "note"
                : rows.Count() == held.Count && held.Count > 1 ? "every row"
                : string.Join(", ", rows.Select(row => row[0]).Distinct());
            var used = 0;
            foreach (var word in ScreenText.Harmless($"{names}: {rows.Key}").Split(' '))
            {
                var lead = used == 0 ? "" : used + 1 + ScreenText.Width(word) > width ? "\n" + Gap : " ";
                used = (lead.Length > 1 ? Gap.Length : used + lead.Length) + ScreenText.Width(word);
                Sink.Write(lead + word);
            }

            Sink.Write('\n');
        }
    }
}
