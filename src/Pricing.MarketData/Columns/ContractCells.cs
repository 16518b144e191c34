using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>Reads contract months: as exchanges and people write them, or as the date that a spreadsheet made of one.</summary>
internal static partial class ContractCells
{
    /// <summary>Null for an empty cell.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The column.</param>
    /// <param name="near">The day from whose year on a year of one digit counts. The default is the as-of day.</param>
    public static ContractMonth? Contract(this TableRow row, Column column, DateOnly? near = null)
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

        if (Code().Match(text!) is { Success: true } code && FromCode(code, near ?? row.AsOf, row, column) is { } coded)
        {
            return coded;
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

    /// <summary>
    /// An exchange's code: a root, the month's letter and the year, as in CLH26, CLH6 or "C H6 Comdty". Names that only look like one are
    /// left out: quarters, halves, seasons, weeks, and months in other languages. So is a misspelt month, by its mixed letter case.
    /// </summary>
    [GeneratedRegex("""
        ^(?! (?i: [0-9]?Q[1-4]$ | H[12]$ | [0-9][QH] | SUM | WIN | WK | JAN | JUI | DEZ | MRZ | AGU ) | [A-Z][a-z] )
        (?i: /? ([A-Z0-9]{1,4}[\ _-]?)? (?<month>[FGHJKMNQUVXZ]) (?<year>[0-9]{1,2}|20[0-9]{2}) (\ (Comdty|Index))? )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Code();

    private static ContractMonth? FromCode(Match code, DateOnly? near, TableRow row, Column column)
    {
        var year = code.Groups["year"].Value;
        if (year is [var digit])
        {
            var from = near?.Year ?? throw row.Broken(column, $"a year of one digit needs {row.Names.AsOf} DATE. Or write two, as in M25");
            year = FormattableString.Invariant($"{from + (digit - '0' - from % 10 + 10) % 10}");
        }

        return ContractMonth.TryParse(code.Groups["month"].Value + year, out var month) ? month : null;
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
