namespace Pricing.MarketData;

/// <summary>Reads histories of futures curves.</summary>
public static class CurveHistoryFile
{
    private const int MostRows = 2_000_000;

    private static readonly string[] DateNames = ["date", "trade_date", "as_of", "day"];
    private static readonly string[] PriceNames = ["price", "settle", "settlement", "forward", "close"];
    private static readonly string[] VolNames = ["vol", "atm_vol", "implied_vol"];

    /// <summary>
    /// Reads a date, an asset, a contract, a price and perhaps a vol from each row. One without a price is skipped with a note.
    /// </summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file, or any row of it, is unusable.</exception>
    public static CurveHistory Read(string path, ReadOptions? options = null)
    {
        var isKnown = ColumnName.AnyOf([.. DateNames, .. ColumnNames.Asset, .. ColumnNames.Contract, .. PriceNames]);
        using var table = TableReader.Open(path, options, isKnown);
        var header = table.RequireHeader("date, asset, contract and price");
        var date = header.Require(DateNames);
        var asset = header.Require(ColumnNames.Asset);
        var contract = header.Find(ColumnNames.Contract);
        var price = header.Require(PriceNames);
        var vol = header.Find(VolNames);
        var normalVol = header.Find("normal_vol");

        FirstValues<(Underlying Name, DateOnly Day), PastPrice> prices = new();
        var blanks = 0;
        table.ForEachMarketRow(Add, MostRows);
        if (blanks > 0)
        {
            table.Note($"skipped {Wording.Counted(blanks, "row")} without a price.");
        }

        return prices.All.Any()
            ? table.AtLine(line: null, () => new CurveHistory(prices.All.Select(entry => entry.Value)))
            : throw table.Fail(null, "the file has no prices.");

        void Add(TableRow row)
        {
            if (row.IsMissing(price))
            {
                blanks++;
                return;
            }

            var day = row.Date(date) ?? throw row.Missing(date);
            var name = new Underlying(row.Text(asset) ?? throw row.Missing(asset)).At(row.Contract(contract, near: day));
            prices.Add(row, (name, day), new(day, name, row.Number(price)!.Value, VolIn(row)), $"{name} on {Moment.Iso(day)}");
        }

        double? VolIn(TableRow row) => (row.IsMissing(vol), row.IsMissing(normalVol)) switch
        {
            (true, _) => row.NotNegativeOrNone(normalVol),
            (false, true) => row.Vol(vol),
            _ => throw row.Broken(normalVol, $"must be empty, since {vol.Name} is given"),
        };
    }
}
