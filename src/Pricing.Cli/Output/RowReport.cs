namespace Pricing.Cli;

/// <summary>
/// One record for each input row, between its <c>id</c> and its <c>status</c> and <c>message</c>. It keeps the exit code.
/// </summary>
internal sealed class RowReport(RecordWriter records, int resultColumns) : IDisposable
{
    private bool hasError;

    /// <summary>Ends a record whose last two columns are <c>status</c> and <c>message</c>.</summary>
    public static void WriteStatus(RecordWriter record, IReadOnlyList<string> warnings, string? error) =>
        Status(record, warnings, error).EndRecord();

    /// <summary>Several messages as one. They start with column names, which have no capital letter, so semicolons part them.</summary>
    public static string Join(IReadOnlyList<string> messages) => messages.Count switch
    {
        0 => "",
        1 => messages[0].TrimEnd('.'),
        _ => string.Join("; ", messages.Select(message => message.TrimEnd('.'))),
    };

    /// <summary>Starts a record. Write its results to the writer returned, then call <see cref="End"/>.</summary>
    public RecordWriter Start(string id) => records.Text(id);

    /// <summary>Ends a record, leaving empty the results not written. An error's message leads, and the warnings follow it.</summary>
    public void End(IReadOnlyList<string> warnings, string? error = null) => Trail(warnings, error).EndRecord();

    /// <summary>As <see cref="End"/>, for a record with columns after <c>message</c>. Write those, and then end the record.</summary>
    public RecordWriter Trail(IReadOnlyList<string> warnings, string? error)
    {
        hasError |= error is not null;
        return Status(records.SkipTo(1 + resultColumns), warnings, error);
    }

    /// <summary>Writes the whole record of a row that has no answer.</summary>
    public void Refuse(string id, string error, IReadOnlyList<string> warnings)
    {
        Start(id);
        End(warnings, error);
    }

    /// <inheritdoc cref="RecordWriter.Flush"/>
    public void Flush() => records.Flush();

    /// <summary>Ends the output and returns the exit code.</summary>
    public int Complete()
    {
        records.Complete();
        return hasError ? ExitCode.RowError : ExitCode.Ok;
    }

    public void Dispose() => records.Dispose();

    private static RecordWriter Status(RecordWriter record, IReadOnlyList<string> warnings, string? error) => record
        .Text(error is not null ? "error" : warnings.Count > 0 ? "warning" : "ok")
        .Text(Join(error is null ? warnings : [error, .. warnings]));
}
