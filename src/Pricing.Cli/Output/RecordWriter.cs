namespace Pricing.Cli;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
    Workbook,
}

/// <summary>A text, a number, or neither.</summary>
internal readonly record struct Cell(string? Text = null, double? Number = null);

/// <summary>Gathers each record cell by cell, in the order of its columns, and hands it to a format. It keeps the exit code.</summary>
internal abstract class RecordWriter(TextSink sink, string[] columns) : IDisposable
{
    public const string CurrencyColumn = "currency";

    private readonly Cell[] record = new Cell[columns.Length];
    private readonly int currencyPlace = Array.IndexOf(columns, CurrencyColumn);
    private int position;
    private bool hasError;

    public bool IsComplete { get; private set; }

    /// <summary>The input's line that the record in hand answers, if it answers one.</summary>
    public int? Line { get; set; }

    protected StreamWriter Sink => sink.Text;

    protected string[] Columns => columns;

    /// <summary>Several messages as one. They start with column names, which have no capital letter, so semicolons part them.</summary>
    public static string Join(IReadOnlyList<string> messages) =>
        messages.Count == 0 ? "" : string.Join("; ", messages.Select(message => message.TrimEnd('.')));

    public RecordWriter Text(string? text) => Add(new(text));

    /// <summary>A number that is null or not finite does not exist, and prints as nothing. Adding zero turns -0 into 0.</summary>
    public RecordWriter Number(double? number) => Add(number is { } value && double.IsFinite(value) ? new(Number: value + 0.0) : default);

    /// <summary>Two cells: an asset and its futures contract.</summary>
    public RecordWriter Underlying(Underlying? name) => Text(name?.Asset).Text(name?.Contract?.ToString());

    /// <summary>Goes on to the column <c>currency</c> and writes it, if the records have one.</summary>
    public RecordWriter Currency(string? code) => currencyPlace < 0 ? this : SkipTo(CurrencyColumn).Text(code);

    /// <summary>Leaves the cells before this column empty.</summary>
    public RecordWriter SkipTo(string column)
    {
        position = Array.IndexOf(columns, column);
        return this;
    }

    /// <summary>Ends the record. The cells not yet written are empty.</summary>
    public void End()
    {
        Write(record);
        Array.Clear(record);
        position = 0;
        Line = null;
        sink.EndRecord();
    }

    /// <summary>Ends a record whose last columns are <c>status</c> and <c>message</c>. An error leads, and the warnings follow.</summary>
    public void End(IReadOnlyList<string> warnings, string? error = null)
    {
        hasError |= error is not null;
        record[^2] = new(error is not null ? "error" : warnings.Count > 0 ? "warning" : "ok");
        record[^1] = new(Join(error is null ? warnings : [error, .. warnings]));
        End();
    }

    /// <summary>Shows the records so far, for commands whose rows are slow. A table still waits until it can size its columns.</summary>
    public void Flush() => sink.Flush();

    /// <summary>Ends the output and returns the exit code. Without this call, an output file does not appear.</summary>
    public int Complete()
    {
        WriteEnd();
        sink.Complete();
        IsComplete = true;
        return hasError ? ExitCode.RowError : ExitCode.Ok;
    }

    public void Dispose() => sink.Dispose();

    /// <param name="cells">The next record uses the same array.</param>
    protected abstract void Write(Cell[] cells);

    protected virtual void WriteEnd()
    {
    }

    private RecordWriter Add(Cell cell)
    {
        record[position++] = cell;
        return this;
    }
}
