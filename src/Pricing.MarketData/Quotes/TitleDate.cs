namespace Pricing.MarketData;

/// <summary>The day in a title such as <c>Date: March 3, 2025 at 4:15 PM EST</c>, which a spreadsheet may have split into cells.</summary>
internal static class TitleDate
{
    private const int UsualTitleRows = 5;

    private static readonly string[] DateLabels = ["date", "asof", "asofdate", "quotedate", "tradedate", "valuationdate"];

    public static DateOnly? Of(TableReader table, Vendor? vendor)
    {
        if (vendor?.FromTitle(table, "date") is { } stamped)
        {
            var readings = DateText.Parse(stamped);
            return vendor.Dates == DateOrder.MonthFirst ? readings.MonthFirst : readings.DayFirst;
        }

        foreach (var cells in table.Preview.Take(Math.Max(table.HeaderIndex, UsualTitleRows))
            .Select(row => row.Cells.ToArray()[row.Cells.FirstFilled..]))
        {
            for (var count = 1; count <= Math.Min(3, cells.Length); count++)
            {
                if (string.Join(' ', cells[..count]).Trim('"').Split(':', 2) is [var label, var text]
                    && DateLabels.Contains(ColumnName.Key(label))
                    && DateText.Parse(text.Trim(), table.Options.DateOrder) is { DayFirst: { } day } date && day == date.MonthFirst)
                {
                    return day;
                }
            }
        }

        return null;
    }
}
