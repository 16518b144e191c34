namespace Pricing.Cli;

/// <summary>Prints a book's <see cref="Totals"/>: one set for each currency, and each value of the columns that it is grouped by.</summary>
/// <param name="hasGreeks">Whether the rows carry Greeks.</param>
/// <param name="by">What the Greeks are summed by.</param>
/// <param name="groupColumns">The book's columns to group by, whose cells the rows carry.</param>
/// <param name="currencyColumn">The column of currencies, if there is one.</param>
/// <param name="notes">Takes the messages of single rows, for which the totals have no place.</param>
internal sealed class BookTotals(bool hasGreeks, RiskBy by, IReadOnlyList<string> groupColumns, string[] currencyColumn, RowNotes notes)
{
    private readonly OrderedDictionary<string, (IReadOnlyList<string?> Cells, CurrencySums<Totals> Sums)> groups = [];

    public string[] Columns => Invocation.WithKept(groupColumns, [.. currencyColumn, .. FigureColumns, "status", "message"]);

    private string[] FigureColumns => hasGreeks
        ?
        [
            .. NameColumns, "rows", "value", "theta", "delta", .. LotsColumn, "gamma", "vega", "skew_sensitivity", "cross_gamma",
            "correlation_sensitivity",
        ]
        : ["rows", "value"];

    private string[] NameColumns =>
        by == RiskBy.Contract ? ["asset", "contract", "other_asset", "other_contract"] : ["asset", "other_asset"];

    private string[] LotsColumn => by == RiskBy.Contract ? ["delta_lots"] : [];

    public void Add(RowAnswer<PositionValue>[] rows)
    {
        var counted = rows.Select(row => (Row: row, Count: notes.Add(row))).ToList();
        foreach (var same in counted.GroupBy(each => (string.Join('\0', each.Row.Kept), each.Row.Result?.Currency, each.Row.Error is null)))
        {
            var (name, currency, isValued) = same.Key;
            groups.TryAdd(name, (same.First().Row.Kept, new(Totals.Of([], by))));
            var count = RowCount.Sum(same.Select(each => each.Count));
            if (isValued || currency is not null)
            {
                groups[name].Sums.Add(currency, count, sum => sum.Plus(Totals.Of(same.Select(each => each.Row.Result!), by)));
            }
            else
            {
                groups[name].Sums.AddOfUnknownCurrency(count);
            }
        }
    }

    /// <summary>Prints the totals and returns the exit code.</summary>
    public int Write(RecordWriter records)
    {
        if (groupColumns.Count == 0)
        {
            groups.TryAdd("", ([], new(Totals.Of([], by))));
        }

        var all = groups.Values.SelectMany(each => each.Sums.All, (each, sum) => new Group(each.Cells, sum.Currency, sum.Sum, sum.Count));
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
        var (_, _, totals, count) = group;
        group.Start(records);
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
            records.Number(bucket.Delta);
            if (by == RiskBy.Contract)
            {
                records.Number(bucket.DeltaLots);
            }

            records.Number(bucket.Gamma).Number(bucket.Vega).Number(bucket.SkewSensitivity);
            records.End(RowAnswer.Texts(bucket.Warnings));
        }

        foreach (var pair in group.Totals.Pairs)
        {
            Start(pair.First, pair.Second).Number(pair.Positions).SkipTo("cross_gamma");
            records.Number(pair.CrossGamma).Number(pair.CorrelationSensitivity).End(RowAnswer.Texts(pair.Warnings));
        }

        RecordWriter Start(Underlying first, Underlying? second) => by == RiskBy.Contract
            ? group.Start(records).Underlying(first).Underlying(second)
            : group.Start(records).Text(first.Asset).Text(second?.Asset);
    }

    private sealed record Group(IReadOnlyList<string?> Cells, string? Currency, Totals Totals, RowCount Count)
    {
        public RecordWriter Start(RecordWriter records) => BookOptions.Write(records, Cells).Currency(Currency);
    }
}
