namespace Pricing.Cli;

/// <summary>For output that has no record for each row: it sends the rows' messages to standard error, and counts them.</summary>
internal sealed class RowNotes(Action<string> note)
{
    private const int MostNotes = 20;

    private long errors, warned;

    /// <summary>Tells of the row's error or warnings, and returns its count.</summary>
    public RowCount Add<T>(RowAnswer<T> row)
    {
        if (row.Error is not null)
        {
            Tell(++errors, $"row {row.Id} (line {row.Line}): error: {row.Error}");
            return new(1, Errors: 1);
        }

        if (row.Warnings.Count > 0)
        {
            Tell(++warned, $"row {row.Id} (line {row.Line}): warning: {RecordWriter.Join(row.Warnings)}");
        }

        return new(1, Warned: row.Warnings.Count > 0 ? 1 : 0);
    }

    private void Tell(long count, string message)
    {
        if (count <= MostNotes + 1)
        {
            note(count <= MostNotes
                ? message
                : "further messages of this kind are not shown. Run 'pricing price' without --totals to see them all.");
        }
    }
}

/// <summary>How the rows behind a sum fared.</summary>
internal readonly record struct RowCount(long Rows, long Errors = 0, long Warned = 0)
{
    /// <summary>Whether a row failed. The sum is then no number at all, since a part would be taken for the whole.</summary>
    public bool IsNothing => Errors > 0;

    public string[] Warnings => Warned > 0 ? [$"{Warned} of {Rows} rows have warnings; see standard error."] : [];

    /// <summary>What is wrong with the rows' sum, if anything.</summary>
    public string? ErrorOf(double sum) => Errors > 0 ? $"{Errors} of {Rows} rows have errors, so there is no total; see standard error."
        : double.IsFinite(sum) ? null
        : "the value must be finite, but overflows.";

    public static RowCount Sum(IEnumerable<RowCount> counts) => counts.Aggregate(default(RowCount), (sum, count) => sum + count);

    public static RowCount operator +(RowCount first, RowCount second) =>
        new(first.Rows + second.Rows, first.Errors + second.Errors, first.Warned + second.Warned);
}
