namespace Pricing.MarketData;

/// <summary>Reads a market's fixings and holidays.</summary>
internal static class CalendarFiles
{
    private static readonly string[] AssetNames = [.. ColumnNames.Asset, "symbol", "ticker", "product"];
    private static readonly string[] DateNames = ["date", "fixing_date", "holiday_date", "observation_date", "day", "holiday"];
    private static readonly string[] PriceNames = ["price", "fixing", "settle", "settlement", "close", "value"];

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. AssetNames, .. DateNames, .. PriceNames]);

    /// <summary>A row with no price is a day without a fixing.</summary>
    public static Market AddFixings(Market market, TableReader table)
    {
        var isBare = TakeBareList(table, width: 2);
        var header = isBare ? table.Header : table.RequireHeader("asset, date and price");
        var date = isBare ? header.At(0, "date") : header.Require(DateNames);
        var asset = header.Find(AssetNames);
        var contract = header.Find(ColumnNames.Contract);
        var series = asset.IsPresent ? [(null, header.Require(PriceNames))] : SeriesIn(table, market, isBare);
        FirstValues<(Underlying Name, DateOnly Day), double> fixings = new();
        var slips = new AssetSlips();
        table.ForEachMarketRow(row =>
        {
            var day = row.Date(date) ?? throw row.Missing(date);
            foreach (var (own, price) in series.Where(each => !row.IsMissing(each.Price)))
            {
                var name = new Underlying(own ?? row.Text(asset) ?? throw row.Missing(asset)).At(row.Contract(contract, near: day));
                fixings.Add(row, (name, day), row.Number(price)!.Value, $"the fixing of {name} on {Moment.Iso(day)}");
                slips.Add(row, name, day);
            }
        });
        slips.RefuseUnpriced(table, market);
        return fixings.All.Aggregate(
            market, (sum, fixing) => sum.WithFixing(fixing.Key.Name.Asset, fixing.Key.Day, fixing.Value, fixing.Key.Name.Contract));
    }

    public static Market AddHolidays(Market market, TableReader table)
    {
        var date = TakeBareList(table, width: 1) ? table.Header.At(0, "date") : table.RequireHeader("date").Require(DateNames);
        var asset = table.Header.Find(AssetNames);
        if (!asset.IsPresent)
        {
            table.RefuseSeveral(["calendar", "exchange"], "Keep one calendar, or say whose each holiday is in a column named asset.");
        }

        var slips = new AssetSlips();
        table.ForEachMarketRow(row =>
        {
            var day = row.Date(date) ?? throw row.Missing(date);
            market = market.WithHolidays([day], row.Text(asset));
            if (row.Text(asset) is { } name)
            {
                slips.Add(row, new(name), day);
            }
        });
        slips.RefuseUnpriced(table, market);
        return market;
    }

    /// <summary>Whether the file has no header of ours, and just so many columns, of which the first has dates.</summary>
    private static bool TakeBareList(TableReader table, int width)
    {
        // A mistyped first date still starts with a digit, and must not pass for a title.
        var titles = table.Preview.TakeWhile(row => row.Cells[0] is not [>= '0' and <= '9', ..] && !DateText.Parse(row.Cells[0]).IsDate);
        var rows = table.Preview.Skip(titles.Count()).ToList();
        var isBare = table.HeaderIndex < 0 && rows.Count > 0 && rows.Max(row => row.Cells.Width) == width;
        if (isBare)
        {
            table.UseHeader(titles.Count() - 1, namesColumns: false);
        }

        return isBare;
    }

    /// <summary>Without a column of assets, each asset has a column of its name, or the one series is that of the only asset.</summary>
    private static List<(string? Asset, Column Price)> SeriesIn(TableReader table, Market market, bool isBare)
    {
        var header = table.Header;
        var assets = market.Assets;
        if (header.Keys.Any(ColumnName.AnyOf([.. assets])))
        {
            var numeric = header.Unread.Where(i => header.Keys[i].Length > 0 && table.SampleOf(i).Any(IsNumber)).ToList();
            return [.. numeric.Select(i => (AssetOf(header.Keys[i]) ?? header.Names[i], header.At(i)))];
        }

        var price = isBare ? header.At(1, "price") : header.Require(PriceNames);
        var name = AssetOf(ColumnName.Key(Path.GetFileNameWithoutExtension(table.File))) ?? (assets is [var only] ? only : null);
        return name is null
            ? throw header.Fail("there is no column asset. Add one, or give the column of prices or the file the asset's name.")
            : [(name, price)];

        string? AssetOf(string key) => assets.FirstOrDefault(asset => ColumnName.Key(asset) == key);

        static bool IsNumber(string cell) => NumberText.Parse(cell).IsNumber;
    }
}
