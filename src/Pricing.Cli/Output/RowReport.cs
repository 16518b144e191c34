namespace Pricing.Cli;

/// <summary>One record for each input row, between its <c>id</c> and its <c>status</c> and <c>message</c>. It keeps the exit code.</summary>
internal sealed class RowReport(RecordWriter records, int resultColumns) : IDisposable
{
    private bool hasError;

    /// <summary>Starts a record. Write its results to the writer returned, then call <see cref="End"/>.</summary>
    public RecordWriter Start(string id) => records.Text(id);

    /// <summary>Ends a record, leaving empty the results not written. An error's message leads, and the warnings follow it.</summary>
    public void End(IReadOnlyList<string> warnings, string? error = null)
    {
        hasError |= error is not null;
        var message = warnings.Count == 0 ? error ?? "" : string.Join(' ', error is null ? warnings : warnings.Prepend(error));
        records.SkipTo(1 + resultColumns).Text(error is not null ? "error" : warnings.Count > 0 ? "warning" : "ok").Text(message).EndRecord();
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
}
