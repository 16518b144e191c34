using System.Globalization;
using System.Text.RegularExpressions;

namespace Pricing.MarketData;

/// <summary>Counts the time to a listed option's end as its exchange does, where that is not in whole days to its date.</summary>
internal sealed partial class ChainClock(QuoteContext context)
{
    /// <summary>A morning settlement is at New York's open, 09:30, and the quotes are of its close, 16:00.</summary>
    private static readonly TimeSpan Session = TimeSpan.FromHours(6.5);

    /// <summary>Quotes that are further apart than this are not of one market.</summary>
    private static readonly TimeSpan LongestSnapshot = TimeSpan.FromHours(1);

    /// <summary>The Good Fridays that came before a Saturday expiry, from 1996, when OptionMetrics' data begin, to 2015.</summary>
    private static readonly DateOnly[] ClosedFridays = [new(2000, 4, 21), new(2003, 4, 18), new(2008, 3, 21), new(2014, 4, 18)];

    private readonly Column morning = context.Table.Header.Find("am_settlement");

    /// <summary>The first row's time of day in UTC, which serves every row so that a smile has one expiry.</summary>
    private TimeSpan? quoted;

    /// <summary>The last day of trading of an option that a vendor lists under this date.</summary>
    public static DateOnly LastDay(Vendor? vendor, DateOnly listed)
    {
        if (vendor is not { ListsSaturdays: true } || listed.DayOfWeek != DayOfWeek.Saturday)
        {
            return listed;
        }

        var friday = listed.AddDays(-1);
        return ClosedFridays.Contains(friday) ? friday.AddDays(-1) : friday;
    }

    public Expiry End(TableRow row, Expiry listed)
    {
        if (listed.Date is not { } date)
        {
            return listed;
        }

        var day = LastDay(context.Vendor, date);
        var later = TimeSpan.FromDays(day.DayNumber - date.DayNumber) - (IsMorning(row) ? Session : TimeSpan.Zero);
        if (context.Vendor?.ExpiryTime is { } time)
        {
            quoted = QuoteTime(row, time);
            later += time - quoted.Value;
        }

        return new(listed.Years + later.TotalDays / Moment.DaysPerYear, day);
    }

    /// <summary>The time of day in UTC of a Unix time, a spreadsheet's serial number or a date with a time, if it shows one.</summary>
    private static TimeSpan? TimeIn(string stamp)
    {
        if (NumberText.TryParsePlain(stamp, out var count) && DateText.FromUnixTime(count) is { } day)
        {
            var seconds = count >= 1e12 ? count / 1000 : count;
            return DateTime.UnixEpoch.AddSeconds(seconds) - day.ToDateTime(TimeOnly.MinValue);
        }

        if (DateText.FromSerial(count) is not null)
        {
            return double.IsInteger(count) ? null : TimeSpan.FromDays(count % 1);
        }

        if (Time().Match(stamp) is not { Success: true } time)
        {
            return null;
        }

        var text = "1970-01-01 " + time.Value.Replace("UTC", "", StringComparison.Ordinal);
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
            ? moment - DateTimeOffset.UnixEpoch
            : throw Require.Broken("the time of the quotes", CellText.Quote(stamp), "must be like 20:00:00, in UTC, or 22:00:00+02:00");
    }

    [GeneratedRegex("[0-9]{1,2}:[0-9]{2}.*")]
    private static partial Regex Time();

    private bool IsMorning(TableRow row) => (row.IsMissing(morning) ? 0 : row.Number(morning)) switch
    {
        0 => false,
        1 => true,
        _ => throw row.Broken(morning, "must be 0 or 1"),
    };

    private TimeSpan QuoteTime(TableRow row, TimeSpan expiryTime)
    {
        var time = TimeIn(row.Cells[context.Dates.Index]);
        if (time is null && quoted is null)
        {
            context.Table.Note(
                $"the quotes have no time of day, so they are taken to be of {expiryTime:hh\\:mm} UTC, when the options expire. "
                    + "A column timestamp would give the last days' vols rightly.");
        }

        return time - quoted is { } gap && gap.Duration() > LongestSnapshot
            ? throw row.Broken(context.Dates, "must be within an hour of the first row's. Keep the quotes of one moment")
            : quoted ?? time ?? expiryTime;
    }
}
