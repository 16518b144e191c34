using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The rows of a book that have the same cells in the columns that it is split by.</summary>
/// <param name="Name">What the kernel knows it by.</param>
/// <param name="Cells">Those cells.</param>
/// <param name="Count">How its rows fared.</param>
internal sealed record BookGroup(string Name, IReadOnlyList<string?> Cells, RowCount Count)
{
    /// <summary>
    /// Whether a sum has all its rows, after a scenario which left these without a value. One that lacks any is not shown.
    /// </summary>
    public bool IsWhole(IReadOnlyList<PositionValue> lost) => !Count.IsNothing && lost.Count == 0;

    /// <summary>What is wrong with a sum of its rows after a scenario, which left these without a value.</summary>
    public string? ErrorOf(double sum, IReadOnlyList<PositionValue> lost) => lost is [var first, ..]
        ? $"{Wording.Counted(lost.Count, "row")} cannot be priced here, so there is no sum. Row {first.Position.Id}: "
            + Faults.Describe(first.Fault!)
        : Count.ErrorOf(sum);

    /// <summary>Writes the cells that tell a record's group and currency.</summary>
    public RecordWriter WriteKeys(RecordWriter records, string? currency) => BookOptions.Write(records, Cells).Currency(currency);

    public string[] WarningsWith(IEnumerable<Warning> warnings) => [.. Count.Warnings, .. RowAnswer.Texts(warnings)];
}

/// <summary>A book valued all at once, to be revalued by group and currency. Its rows' messages go to standard error.</summary>
internal sealed class GroupedBook
{
    private readonly string[] currencyColumn;

    /// <param name="call">The run.</param>
    /// <param name="file">The book, which keeps the columns to split it by.</param>
    /// <param name="market">The market.</param>
    /// <param name="method">The method.</param>
    public GroupedBook(Invocation call, RowFile<Position> file, Market market, Method? method)
    {
        PortfolioValue? value = null;
        var rows = RowAnswer.Valued([.. file.Rows()], book => value = call.WithBar("Pricing", run => book.Price(market, method, run)));
        Value = value!;
        GroupColumns = file.KeptColumns;
        currencyColumn = BookOptions.CurrencyColumn(file, market);
        Names = [.. rows.Where(row => row.Result is not null).Select(NameOf)];

        var counts = Array.ConvertAll(rows, new RowNotes(call.Note).Add);
        Whole = new("", [], RowCount.Sum(counts));
        Groups = GroupColumns.Count == 0
            ? [Whole]
            : [.. rows.Zip(counts).GroupBy(row => NameOf(row.First))
                .Select(same => new BookGroup(same.Key, same.First().First.Kept, RowCount.Sum(same.Select(row => row.Second))))];
    }

    public PortfolioValue Value { get; }

    /// <summary>The name of each position's group.</summary>
    public string[] Names { get; }

    public BookGroup Whole { get; }

    /// <summary>In the order of their first rows. A book that is not split is one group.</summary>
    public BookGroup[] Groups { get; }

    /// <summary>The columns that it is split by.</summary>
    public IReadOnlyList<string> GroupColumns { get; }

    /// <summary>The columns of its records: the leading ones, those that tell groups and currencies apart, and the figures.</summary>
    public string[] Columns(string[] leading, string[] figures)
    {
        string[] trailing = [.. currencyColumn, .. figures, "status", "message"];
        var own = Invocation.WithKept(GroupColumns, [.. leading, .. trailing]).Take(GroupColumns.Count);
        return [.. leading, .. own, .. trailing];
    }

    /// <summary>
    /// Pairs each group with its results, one for each of its currencies. A group may have none, if no row has a value.
    /// </summary>
    public IEnumerable<(BookGroup Group, T? Result)> With<T>(IEnumerable<T> results, Func<T, string?> groupOf)
        where T : class
    {
        var byName = results.ToLookup(result => groupOf(result) ?? Whole.Name);
        return from each in Groups
               from result in byName[each.Name].DefaultIfEmpty()
               select (each, result);
    }

    private static string NameOf(RowAnswer<PositionValue> row) => string.Join('\0', row.Kept);
}
