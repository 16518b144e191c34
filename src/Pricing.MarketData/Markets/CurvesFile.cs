using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>Reads futures curves, and the market's day with them.</summary>
internal static class CurvesFile
{
    private static readonly string[] ForwardNames = ["forward", "fwd", "settle", "settlement", "price"];
    private static readonly string[] LastTradeNames = ["last_trade", "last_trade_date", "last_trading_day"];

    public static Func<string, bool> IsKnown =>
        ColumnName.AnyOf([.. ColumnNames.Asset, .. ColumnNames.Contract, .. ForwardNames, .. LastTradeNames, "vol_decay", "as_of"]);

    /// <summary>The market, and the day that the file says it is of.</summary>
    public static (Market Market, CurvesDay? Day) Read(TableReader table)
    {
        var header = table.RequireHeader("asset, contract, forward and last_trade");
        var asset = header.Require(ColumnNames.Asset);
        var contract = header.Require(ColumnNames.Contract);
        var forward = header.Require(ForwardNames);
        var lastTrade = header.Require(LastTradeNames);
        var decay = header.Find("vol_decay");
        var lotSize = header.Find("lot_size", "contract_size");
        var rollDays = header.Find("roll_days");
        var currency = header.Find(ColumnNames.Currency);
        var asOf = header.Find("as_of", "as_of_date", "valuation_date", "curve_date", "business_date");

        FirstValues<Underlying, Future> futures = new();
        FirstValues<bool, DateOnly> days = new();
        FirstValues<Underlying, string> currencies = new();
        var slips = new AssetSlips();
        table.ForEachMarketRow(row =>
        {
            var last = row.Date(lastTrade) ?? throw row.Missing(lastTrade);
            var month = MonthIn(row, contract, last);
            var name = new Underlying(row.Text(asset) ?? throw row.Missing(asset), month);
            slips.Add(row, name, month);
            var price = row.Number(forward) ?? throw row.Missing(forward);
            double? size = row.IsMissing(lotSize) ? null : row.Positive(lotSize);
            var roll = MarketState.CheckedLag(row.Integer(rollDays) ?? 0, rollDays.Name);
            futures.Add(row, name, new(month, price, last, DecayIn(row, decay), size, roll), $"{name}");
            if (row.Currency(currency) is { } code)
            {
                currencies.Add(row, name.At(null), code, $"the currency of {name.Asset}");
            }

            if (row.Date(asOf) is { } day)
            {
                days.Add(row, true, day, asOf.Name);
            }
        });

        slips.RefuseLone(table);
        var own = days.All.Select(entry => new CurvesDay(table.File, entry.Value)).FirstOrDefault();
        var market = new Market(table.Options.AsOf ?? own?.Day);
        foreach (var curve in futures.All.GroupBy(entry => entry.Key.Key))
        {
            market = table.AtLine(null, () => market.WithCurve(curve.First().Key.Asset, curve.Select(entry => entry.Value)));
        }

        return (currencies.All.Aggregate(market, (sum, entry) => sum.WithCurrency(entry.Key.Asset, entry.Value)), own);
    }

    /// <summary>M1 may mean the first month and not a June, so a year of one digit must be that of the last trade, or the next.</summary>
    private static ContractMonth MonthIn(TableRow row, Column contract, DateOnly lastTrade)
    {
        // Some contracts trade for a few days past their month.
        var month = row.Contract(contract, near: lastTrade.AddMonths(-1)) ?? throw row.Missing(contract);
        var isFar = month > ContractMonth.Of(lastTrade.AddYears(1));
        return isFar && row.Contract(contract, near: lastTrade.AddYears(10)) != month
            ? throw row.Broken(contract, $"that would be {month}, long after its last trade. Write the month, as in M25 or 2025-06")
            : month;
    }

    private static double? DecayIn(TableRow row, Column decay) =>
        row.Fraction(decay) is (null or (>= 0 and <= Future.FastestDecay)) and var given
        ? given
        : throw row.Broken(decay, $"must lie between 0 and {Future.FastestDecay} a year");
}

/// <summary>The day that a file of curves says it is of.</summary>
internal sealed record CurvesDay(string File, DateOnly Day)
{
    /// <summary>Curves serve their own day and the closed days after it, as Friday's do on a Saturday.</summary>
    /// <exception cref="InputException">The market is of another day.</exception>
    public void RequireToServe(Market market, SettingNames names)
    {
        var given = market.AsOf!.Value;
        var since = Enumerable.Range(1, Math.Max(given.DayNumber - Day.DayNumber, 0)).Select(Day.AddDays);
        var assets = market.Assets.Select(asset => new Underlying(asset)).ToList();
        if (given < Day || since.Any(day => assets.Exists(asset => market.State.IsBusinessDay(day, [asset]))))
        {
            throw new InputException(
                File,
                null,
                $"as_of is {Moment.Iso(Day)}, but {names.AsOf} is {Moment.Iso(given)}. Give that day's curves, or leave out {names.AsOf}.");
        }
    }
}
