namespace Pricing.MarketData;

/// <summary>A column that dates each row's quotes. The as-of day selects among its days, and never relabels one.</summary>
internal sealed class QuoteDays
{
    private const int MostDaysListed = 6;

    private readonly TableReader table;
    private readonly SortedSet<DateOnly> others = [];
    private bool hasKept;

    public QuoteDays(TableReader table)
    {
        this.table = table;
        var named = table.Header.FindAll(ColumnNames.QuoteDate);
        var rows = table.Preview.Skip(table.HeaderIndex + 1);
        var first = named is [var only] ? rows.FirstOrDefault(row => ExpiryCells.IsDate(row, only)) : null;
        Column = first is null ? Column.Absent("date") : named[0] with { Name = table.Header.Names[named[0].Index] };
        Day = table.Options.AsOf ?? (first is null ? null : table.AtLine(first.Line, () => first.Date(Column)));
    }

    /// <summary>The user's day, or else the first row's.</summary>
    public DateOnly? Day { get; }

    public Column Column { get; }

    public bool Keeps(TableRow row)
    {
        if (row.Date(Column) is { } day && day != Day)
        {
            others.Add(day);
            return false;
        }

        return hasKept = true;
    }

    /// <summary>Call it after the last row.</summary>
    /// <exception cref="InputException">The file has several days and none was chosen, or lacks the one that was.</exception>
    public void Finish()
    {
        if (others.Count == 0)
        {
            return;
        }

        var asOf = table.Options.Names.AsOf;
        var days = Wording.Some((hasKept ? others.Append(Day!.Value).Order() : others.AsEnumerable()).Select(Moment.Iso), MostDaysListed);
        if (table.Options.AsOf is not { } chosen)
        {
            throw table.Fail(null, $"column {Column.Name} has the quotes of several days: {days}. Choose one with {asOf}.");
        }

        if (!hasKept)
        {
            throw table.Fail(null, $"{asOf} is {Moment.Iso(chosen)}, but column {Column.Name} has the quotes of {days}.");
        }

        table.Note($"read the quotes of {Moment.Iso(chosen)}, and not those of {Wording.Counted(others.Count, "other day")}.");
    }
}
