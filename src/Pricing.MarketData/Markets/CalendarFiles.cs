namespace Pricing.MarketData;

/// <summary>Reads a market's fixings and holidays.</summary>
internal static class CalendarFiles
{
    private static readonly string[] DateNames = ["date", "day", "holiday"];
    private static readonly string[] PriceNames = ["price", "fixing", "settle", "close"];

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. ColumnNames.Asset, .. DateNames, .. PriceNames]);

    /// <summary>A row with no price is a day without a fixing.</summary>
    public static Market AddFixings(Market market, TableReader table)
    {
        var header = table.RequireHeader("asset, date and price");
        var asset = header.Require(ColumnNames.Asset);
        var date = header.Require(DateNames);
        var price = header.Require(PriceNames);
        FirstValues<(Underlying Name, DateOnly Day), double> fixings = new();
        table.ForEachMarketRow(row =>
        {
            var name = new Underlying(row.Text(asset) ?? throw row.Missing(asset));
            var day = row.Date(date) ?? throw row.Missing(date);
            if (!row.IsMissing(price))
            {
                fixings.Add(row, (name, day), row.Number(price)!.Value, $"the fixing of {name} on {Moment.Iso(day)}");
            }
        });
        return fixings.All.Aggregate(market, (sum, fixing) => sum.WithFixing(fixing.Key.Name.Asset, fixing.Key.Day, fixing.Value));
    }

    public static Market AddHolidays(Market market, TableReader table)
    {
        var header = table.RequireHeader("date");
        var date = header.Require(DateNames);
        var asset = header.Find(ColumnNames.Asset);
        table.ForEachMarketRow(row => market = market.WithHolidays([row.Date(date) ?? throw row.Missing(date)], row.Text(asset)));
        return market;
    }
}
