namespace Pricing.MarketData;

/// <summary>The columns <c>strip, strip_start, strip_end, expiry_lag</c> and <c>days</c>.</summary>
internal sealed class StripColumns(Header header)
{
    private readonly Column strip = header.Find("strip");
    private readonly Column start = header.Find("strip_start", "strip_start_date");
    private readonly Column end = header.Find("strip_end", "strip_end_date");
    private readonly Column expiryLag = header.Find("expiry_lag");

    // Without strips or averages, a column of this name is the book's own.
    private readonly Column days =
        AreIn(header) || WindowColumns.AreIn(header) ? header.Find("days") : Column.Absent("days");

    public static bool AreIn(Header header) =>
        header.Keys.Any(key => key is "stripstart" or "stripstartdate");

    public bool IsOfAverages(TableRow row) => row.Word(strip) == "monthlyaverage";

    /// <summary>Null for a row that is one option.</summary>
    public Schedule? Read(TableRow row)
    {
        var word = row.Word(strip);
        var lag = row.Integer(expiryLag);
        if (lag is not (null or 0) && word != "monthly")
        {
            throw row.Broken(expiryLag, "must be empty unless strip is monthly");
        }

        if (word is "daily" or "monthly" or "monthlyaverage")
        {
            var first = row.StripDay(start, isLast: false);
            var last = row.StripDay(end, isLast: true);
            return last < first ? throw row.Broken(end, $"must not be before {start.Name}")
                : word == "daily" ? Schedule.Daily(first, last, DaysIn(row))
                : word == "monthly" ? Schedule.Monthly(first, last, lag)
                : Schedule.MonthlyAverage(first, last, DaysIn(row));
        }

        if (word is not ("" or "no" or "false"))
        {
            throw row.NotAmong(strip, "daily, monthly or monthly-average");
        }

        return row.IsMissing(start) && row.IsMissing(end)
            ? null
            : throw row.Broken(strip, $"must be daily, monthly or monthly-average when {start.Name} or {end.Name} is given");
    }

    public Days DaysIn(TableRow row) => row.Word(days) switch
    {
        "" or "weekdays" or "weekday" => Days.Weekdays,
        "all" => Days.All,
        _ => throw row.Broken(days, "must be weekdays or all"),
    };
}
