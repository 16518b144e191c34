using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>What became of a file's row, whatever was asked of it.</summary>
/// <param name="Id">The row's label.</param>
/// <param name="Line">Its line.</param>
/// <param name="Kept">Its own cells to carry along.</param>
/// <param name="Result">The kernel's answer, unless the row could not be read.</param>
/// <param name="Error">Why it has no result.</param>
/// <param name="Warnings">The reader's and then the kernel's.</param>
internal sealed record RowAnswer<T>(
    string Id, int Line, IReadOnlyList<string?> Kept, T? Result, string? Error, IReadOnlyList<string> Warnings)
{
    /// <summary>Starts the row's record with its label and its own cells.</summary>
    public RecordWriter Start(RecordWriter records)
    {
        records.Line = Line;
        return BookOptions.Write(records.Text(Id), Kept);
    }
}

internal static class RowAnswer
{
    /// <summary>Gives the rows that could be read to the kernel together, and pairs every row with what became of it.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="answer">Gives an answer for each.</param>
    /// <param name="verdict">An answer's fault and warnings.</param>
    public static RowAnswer<T>[] All<TRow, T>(
        FileRow<TRow>[] rows, Func<TRow[], IReadOnlyList<T>> answer, Func<T, (Fault? Fault, IReadOnlyList<Warning> Warnings)> verdict)
    {
        var answers = answer(Array.ConvertAll(Array.FindAll(rows, row => row.Content.IsOk), row => row.Content.Value));
        var paired = new RowAnswer<T>[rows.Length];
        for (int i = 0, next = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var result = row.Content.IsOk ? answers[next++] : default;
            var (fault, warnings) = row.Content.IsOk ? verdict(result!) : (row.Content.Fault, []);
            var said = warnings.Count == 0 ? row.Warnings : [.. row.Warnings, .. Texts(warnings).Distinct()];
            paired[i] = new(row.Id, row.Line, row.Kept, result, fault is null ? null : Faults.Describe(fault), said);
        }

        return paired;
    }

    public static RowAnswer<PositionValue>[] Valued(FileRow<Position>[] rows, Func<Portfolio, PortfolioValue> value) =>
        All(rows, positions => value(new(positions)).Positions, valued => (valued.Fault, valued.Warnings));

    /// <summary>The readers have already judged each vol's unit, and know whether it had a % sign.</summary>
    public static string[] Texts(IEnumerable<Warning> warnings) =>
        [.. warnings.Where(warning => warning.Kind != WarningKind.HighVol).Select(warning => warning.Message)];
}
