using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>What became of a book's row, whatever was asked of it.</summary>
/// <param name="Id">The row's label.</param>
/// <param name="Line">Its line.</param>
/// <param name="Kept">Its own cells to carry along.</param>
/// <param name="Result">The kernel's answer, unless the row could not be read.</param>
/// <param name="Error">Why it has no result.</param>
/// <param name="Warnings">The reader's and then the kernel's.</param>
internal sealed record RowAnswer<T>(
    string Id, int Line, IReadOnlyList<string?> Kept, T? Result, string? Error, IReadOnlyList<string> Warnings)
    where T : class;

internal static class RowAnswer
{
    /// <summary>Gives the rows that could be read to the kernel together, and pairs every row with what became of it.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="answer">Gives an answer for each.</param>
    /// <param name="verdict">An answer's result, fault and warnings.</param>
    public static RowAnswer<TResult>[] All<TRow, TAnswer, TResult>(
        FileRow<TRow>[] rows,
        Func<TRow[], IReadOnlyList<TAnswer>> answer,
        Func<TAnswer, (TResult? Result, Fault? Fault, IReadOnlyList<Warning> Warnings)> verdict)
        where TResult : class
    {
        var answers = answer(Readable(rows));
        var paired = new RowAnswer<TResult>[rows.Length];
        for (int i = 0, next = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var (result, fault, warnings) = row.Content.IsOk ? verdict(answers[next++]) : (null, row.Content.Fault, []);
            var error = fault is null ? null : Faults.Describe(fault);
            paired[i] = new(row.Id, row.Line, row.Kept, result, error, Joined(row.Warnings, warnings));
        }

        return paired;
    }

    public static RowAnswer<PositionValue>[] Valued(FileRow<Position>[] rows, Func<Portfolio, PortfolioValue> value) =>
        All(rows, positions => value(new(positions)).Positions, valued => (valued, valued.Fault, valued.Warnings));

    /// <summary>The readers have already judged each vol's unit, and know whether it had a % sign.</summary>
    public static IEnumerable<string> Texts(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => warning.Kind != WarningKind.HighVol).Select(warning => warning.Message);

    private static TRow[] Readable<TRow>(FileRow<TRow>[] rows)
    {
        List<TRow> contents = new(rows.Length);
        foreach (var row in rows)
        {
            if (row.Content.IsOk)
            {
                contents.Add(row.Content.Value);
            }
        }

        return [.. contents];
    }

    private static IReadOnlyList<string> Joined(IReadOnlyList<string> own, IReadOnlyList<Warning> kernels) =>
        kernels.Count == 0 ? own : [.. own, .. Texts(kernels).Distinct()];
}
