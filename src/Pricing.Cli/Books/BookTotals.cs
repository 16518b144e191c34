namespace Pricing.Cli;

/// <summary>Prints a book's <see cref="Totals"/>: one set for each value of the columns that it is grouped by.</summary>
/// <param name="hasGreeks">Whether the rows carry Greeks.</param>
/// <param name="by">What the Greeks are summed by.</param>
/// <param name="groupColumns">The book's columns to group by, whose cells the rows carry.</param>
/// <param name="notes">Takes the messages of single rows, for which the totals have no place.</param>
internal sealed class BookTotals(bool hasGreeks, RiskBy by, IReadOnlyList<string> groupColumns, RowNotes notes)
{
    private static readonly string[] GreekColumns =
        ["theta", "delta", "gamma", "vega", "skew_sensitivity", "cross_gamma", "correlation_sensitivity"];

    private readonly OrderedDictionary<string, Group> groups = [];

    public string[] Columns => Invocation.WithKept(groupColumns, OwnColumns);

    private string[] OwnColumns => hasGreeks
        ? [.. NameColumns, "rows", "value", .. GreekColumns, "status", "message"]
        : ["rows", "value", "status", "message"];

    private string[] NameColumns =>
        by == RiskBy.Contract ? ["asset", "contract", "other_asset", "other_contract"] : ["asset", "other_asset"];

    public void Add(RowAnswer<PositionValue>[] rows)
    {
        var counts = Array.ConvertAll(rows, notes.Add);
        foreach (var same in rows.Zip(counts).GroupBy(row => string.Join('\0', row.First.Kept)))
        {
            var totals = Totals.Of(same.Select(row => row.First.Result).OfType<PositionValue>(), by);
            var count = same.Aggregate(default(RowCount), (sum, row) => sum + row.Second);
            groups[same.Key] = groups.TryGetValue(same.Key, out var known)
                ? known with { Totals = known.Totals.Plus(totals), Count = known.Count + count }
                : new(same.First().First.Kept, totals, count);
        }
    }

    /// <summary>Prints the totals and returns the exit code.</summary>
    public int Write(RecordWriter records)
    {
        Group[] all = groups.Count == 0 && groupColumns.Count == 0 ? [new([], Totals.Of([], by), default)] : [.. groups.Values];
        foreach (var group in all)
        {
            WriteSum(records, group);

            // A row that failed may be on any asset, so every sum of Greeks may be short.
            if (!group.Count.IsNothing)
            {
                WriteBuckets(records, group);
            }
        }

        return records.Complete();
    }

    private void WriteSum(RecordWriter records, Group group)
    {
        var (cells, totals, count) = group;
        BookOptions.Write(records, cells);
        if (hasGreeks)
        {
            records.Text("total").SkipTo("theta").Number(count.IsNothing ? null : totals.Theta);
        }

        records.SkipTo("rows").Number(totals.Positions).Number(count.IsNothing ? null : totals.Value);
        records.End(count.Warnings, count.ErrorOf(count.IsNothing ? 0 : totals.Value));
    }

    private void WriteBuckets(RecordWriter records, Group group)
    {
        foreach (var bucket in group.Totals.Buckets)
        {
            Start(bucket.Underlying, null).Number(bucket.Positions).SkipTo("delta");
            records.Number(bucket.Delta).Number(bucket.Gamma).Number(bucket.Vega).Number(bucket.SkewSensitivity);
            records.End(RowAnswer.Texts(bucket.Warnings));
        }

        foreach (var pair in group.Totals.Pairs)
        {
            Start(pair.First, pair.Second).Number(pair.Positions).SkipTo("cross_gamma");
            records.Number(pair.CrossGamma).Number(pair.CorrelationSensitivity).End(RowAnswer.Texts(pair.Warnings));
        }

        RecordWriter Start(Underlying first, Underlying? second) => by == RiskBy.Contract
            ? BookOptions.Write(records, group.Cells).Underlying(first).Underlying(second)
            : BookOptions.Write(records, group.Cells).Text(first.Asset).Text(second?.Asset);
    }

    private sealed record Group(IReadOnlyList<string?> Cells, Totals Totals, RowCount Count);
}
