namespace Pricing.MarketData;

/// <summary>Reads contract months: as exchanges and people write them, or as the date that a spreadsheet made of one.</summary>
internal static class ContractCells
{
    /// <summary>Null for an empty cell.</summary>
    public static ContractMonth? Contract(this TableRow row, Column column)
    {
        if (row.IsMissing(column))
        {
            return null;
        }

        var text = row.Text(column);
        if (ContractMonth.TryParse(text, out var month))
        {
            return month;
        }

        var readings = DateText.Parse(text);
        var serial = NumberText.TryParsePlain(text, out var number) && double.IsInteger(number) ? DateText.FromSerial(number) : null;
        if (!readings.IsDate && serial is null)
        {
            throw row.Broken(column, ContractMonth.Rule);
        }

        // A spreadsheet makes the first of a month, which settles the order of 01/06/2025.
        var day = serial
            ?? (readings.DayFirst?.Day == 1 ? readings.DayFirst : readings.MonthFirst?.Day == 1 ? readings.MonthFirst : row.Date(column));
        return MonthOf(day!.Value, row, column);
    }

    /// <summary>A strip's or an average's first or last day, for which a month may stand.</summary>
    public static DateOnly StripDay(this TableRow row, Column column, bool isLast)
    {
        if (!ContractMonth.TryParse(row.Text(column), out var month))
        {
            return row.Date(column) ?? throw row.Missing(column);
        }

        return new(month.Year, month.Month, isLast ? DateTime.DaysInMonth(month.Year, month.Month) : 1);
    }

    /// <summary>Some spreadsheets take Jun-26 for the 26th of June of the year in which it was typed.</summary>
    private static ContractMonth MonthOf(DateOnly day, TableRow row, Column column)
    {
        var asYear = day.Year / 100 * 100 + day.Day;
        var isMonthEnd = day.AddDays(1).Day == 1;
        return asYear <= day.Year || isMonthEnd
            ? ContractMonth.Of(day)
            : throw row.Broken(
                column, $"that may mean {ContractMonth.Of(day)} or {new ContractMonth(asYear, day.Month)}. Write the month as text");
    }
}
