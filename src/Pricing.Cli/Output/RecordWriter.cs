namespace Pricing.Cli;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
    Workbook,
}

/// <summary>Prints records cell by cell, in the order of their columns.</summary>
internal abstract class RecordWriter(TextSink sink, IReadOnlyList<string> columns) : IDisposable
{
    /// <summary>The index of the next cell of the record.</summary>
    public int Position { get; private set; }

    public bool IsComplete { get; private set; }

    protected TextSink Sink => sink;

    protected IReadOnlyList<string> Columns => columns;

    public RecordWriter Text(string? text)
    {
        if (text is null)
        {
            WriteNothing();
        }
        else
        {
            WriteText(text);
        }

        Position++;
        return this;
    }

    /// <summary>A number that is null or not finite does not exist, and prints as nothing.</summary>
    public RecordWriter Number(double? number)
    {
        if (number is not { } value || !double.IsFinite(value))
        {
            return Text(null);
        }

        // Adding zero turns -0 into 0.
        WriteNumber(value + 0.0);
        Position++;
        return this;
    }

    /// <summary>Leaves the cells before this index empty.</summary>
    public RecordWriter SkipTo(int position)
    {
        while (Position < position)
        {
            Text(null);
        }

        return this;
    }

    /// <summary>Ends the record. The cells not yet written are empty.</summary>
    public void EndRecord()
    {
        SkipTo(columns.Count);
        WriteRecordEnd();
        Position = 0;
        sink.EndRecord();
    }

    /// <summary>Shows the records so far, for commands whose rows are slow. A table still waits until it can size its columns.</summary>
    public void Flush() => sink.Flush();

    /// <summary>Ends the output. Without this call, an output file does not appear.</summary>
    public void Complete()
    {
        WriteEnd();
        sink.Complete();
        IsComplete = true;
    }

    public void Dispose() => sink.Dispose();

    protected abstract void WriteText(string text);

    protected abstract void WriteNumber(double number);

    protected abstract void WriteNothing();

    protected abstract void WriteRecordEnd();

    protected virtual void WriteEnd()
    {
    }
}
