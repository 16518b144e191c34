namespace Pricing.MarketData;

/// <summary>Reads futures curves, and the market's day with them.</summary>
internal static class CurvesFile
{
    private static readonly string[] ForwardNames = ["forward", "fwd", "settle", "settlement", "price"];
    private static readonly string[] LastTradeNames = ["last_trade", "last_trade_date", "last_trading_day"];

    public static Func<string, bool> IsKnown =>
        ColumnName.AnyOf([.. ColumnNames.Asset, .. ColumnNames.Contract, .. ForwardNames, .. LastTradeNames]);

    public static Market Read(TableReader table)
    {
        var header = table.RequireHeader("asset, contract, forward and last_trade");
        var asset = header.Require(ColumnNames.Asset);
        var contract = header.Require(ColumnNames.Contract);
        var forward = header.Require(ForwardNames);
        var lastTrade = header.Require(LastTradeNames);
        var decay = header.Find("vol_decay");
        var asOf = header.Find("as_of");

        FirstValues<Underlying, Future> futures = new();
        FirstValues<bool, DateOnly> days = new();
        table.ForEachMarketRow(row =>
        {
            var month = row.Contract(contract) ?? throw row.Missing(contract);
            var name = new Underlying(row.Text(asset) ?? throw row.Missing(asset), month);
            var price = row.Number(forward) ?? throw row.Missing(forward);
            futures.Add(row, name, new(month, price, row.Date(lastTrade) ?? throw row.Missing(lastTrade), DecayIn(row, decay)), $"{name}");
            if (row.Date(asOf) is { } day)
            {
                days.Add(row, true, day, asOf.Name);
            }
        });

        var market = new Market(DayOf(table, days.All.Select(entry => (DateOnly?)entry.Value).FirstOrDefault()));
        return futures.All.GroupBy(entry => entry.Key.Key)
            .Aggregate(market, (sum, curve) => sum.WithCurve(curve.First().Key.Asset, curve.Select(entry => entry.Value)));
    }

    private static double? DecayIn(TableRow row, Column decay) =>
        row.Fraction(decay) is (null or (>= 0 and <= Future.FastestDecay)) and var given
        ? given
        : throw row.Broken(decay, $"must lie between 0 and {Future.FastestDecay} a year");

    private static DateOnly? DayOf(TableReader table, DateOnly? own)
    {
        if (table.Options.AsOf is { } given && own is { } day && given != day)
        {
            table.Note($"warning: as_of is {Moment.Iso(day)}, but dates are counted from {table.Options.Names.AsOf}, {Moment.Iso(given)}.");
        }

        return table.Options.AsOf ?? own;
    }
}
