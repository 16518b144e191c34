using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Reads price histories.</summary>
public static class HistoryFile
{
    private const int MostRows = 1_000_000;

    private static readonly string[] DateNames =
    [
        "date", "trade_date", "observation_date", "day", "timestamp", "datetime", "time", "datum",
    ];

    private static readonly string[] PriceNames =
    [
        "adj_close", "adjusted_close", "price", "close", "close_last", "settle", "settlement", "last", "latest", "px_last", "value",
    ];

    /// <summary>Reads a date and a price from each row, in any order. Days without a price are skipped with a note.</summary>
    /// <param name="path">A CSV or Excel file. Its header is optional.</param>
    /// <param name="priceColumn">
    /// The name, or number from 1, of the price's column, when the file has several and none has a usual name.
    /// </param>
    /// <param name="readOptions">How the file was saved, where that is ambiguous.</param>
    /// <exception cref="InputException">The file is unusable. The message says why, and what would settle it.</exception>
    public static PriceHistory Read(string path, string? priceColumn = null, ReadOptions? readOptions = null)
    {
        using var table = TableReader.Open(path, readOptions, IsKnown(priceColumn));
        return Read(table, priceColumn);
    }

    internal static Func<string, bool> IsKnown(string? priceColumn) =>
        ColumnName.AnyOf([.. DateNames, .. PriceNames, priceColumn ?? "price"]);

    internal static PriceHistory Read(TableReader table, string? priceColumn)
    {
        var firstLine = 0;
        var (date, price) = TickerColumns(table, priceColumn) ?? Columns(table, priceColumn, out firstLine);
        Dictionary<DateOnly, double> prices = [];
        var blanks = 0;
        table.ForEachRow(MostRows, row =>
        {
            if (row.Line < firstLine)
            {
                return;
            }

            var day = row.Date(date) ?? throw row.Missing(date);
            var value = row.IsMissing(price) ? null : row.Number(price);
            blanks += value is null ? 1 : 0;
            if (value is { } given && !prices.TryAdd(day, given) && prices[day] != given)
            {
                throw table.Fail(
                    row.Line, Invariant($"{Moment.Iso(day)} has the prices {prices[day]} and {given}, but a history must have one a day."));
            }
        });

        if (blanks > 0)
        {
            table.Note($"skipped {Wording.Counted(blanks, "date")} without a price.");
        }

        return prices.Count > 0 ? PriceHistory.FromPrices(prices.Keys, prices.Values) : throw table.Fail(null, "the file has no prices.");
    }

    /// <summary>
    /// The columns of a file from yfinance, which has a row of fields, a row of tickers and a row that names the dates. The user's name may
    /// be a ticker, a field, or both.
    /// </summary>
    private static (Column Date, Column Price)? TickerColumns(TableReader table, string? priceColumn)
    {
        var top = table.Preview.Take(3).Select(row => Array.ConvertAll(row.Cells.ToArray(), cell => ColumnName.Key(cell))).ToList();
        var (fieldRow, tickerRow) = (top.FindIndex(row => row[0] == "price"), top.FindIndex(row => row[0] == "ticker"));
        if (fieldRow + tickerRow != 1 || fieldRow < 0 || tickerRow < 0 || top[0].Length != top[1].Length)
        {
            return null;
        }

        var header = table.UseHeader(top is [_, _, _] && table.Preview[2].Cells.Filled == 1 ? 2 : 1);
        var (fields, tickers, wanted) = (top[fieldRow], top[tickerRow], ColumnName.Key(priceColumn));
        var places = Enumerable.Range(1, fields.Length - 1).ToList();
        var named = places.FindAll(i => wanted == fields[i] || wanted == tickers[i] + fields[i] || wanted == fields[i] + tickers[i]);
        var found = named.Count > 0 ? named : PriceNames
            .Select(name => places.FindAll(i => fields[i] == ColumnName.Key(name) && (wanted == "" || wanted == tickers[i])))
            .FirstOrDefault(same => same.Count > 0);
        if (found is not [var place])
        {
            var names = Wording.Some(table.Preview[tickerRow].Cells.ToArray().Skip(1).Distinct());
            throw table.Fail(null, $"the file has the prices of {names}. Name one with {table.Options.Names.PriceColumn}.");
        }

        var price = header.At(place, $"{table.Preview[fieldRow].Cells[place]} of {table.Preview[tickerRow].Cells[place]}");
        table.Note($"prices come from {price.Name}. For another, give {table.Options.Names.PriceColumn}.");
        return (header.At(0, "date"), price);
    }

    private static (Column Date, Column Price) Columns(TableReader table, string? priceColumn, out int firstLine)
    {
        var isNamed = table.HeaderIndex >= 0 && table.Header.Find(DateNames).IsPresent
            && table.Preview[table.HeaderIndex] is { Cells.Filled: > 1 } top && !IsDatedPrice(top);
        var first = isNamed ? table.HeaderIndex + 1 : FirstDatedPrice(table);
        var rows = table.Preview.Skip(first).ToList();
        firstLine = rows.FirstOrDefault()?.Line ?? 0;

        // A lone first cell above the prices is a title, and no header.
        var header = isNamed ? table.Header : table.UseHeader(first > 0 && table.Preview[first - 1].Cells.Width > 1 ? first - 1 : -1);
        var date = header.Find(DateNames) is { IsPresent: true } named
            ? named
            : header.At(Array.FindIndex(rows[0].Cells.ToArray(), cell => DateText.Parse(cell).IsDate), "date");
        int[] numeric = [.. Enumerable.Range(0, rows.Select(row => row.Cells.Width).DefaultIfEmpty().Max())
            .Where(i => i != date.Index && rows.Exists(row => NumberText.Parse(row.Cells[i]).IsNumber))];
        return (date, priceColumn is null ? UsualPrice(table, numeric) : NamedPrice(header, priceColumn, numeric));
    }

    private static Column NamedPrice(Header header, string name, int[] numeric) =>
        !header.Keys.Contains(ColumnName.Key(name)) && int.TryParse(name, out var number) && numeric.Contains(number - 1)
            ? header.At(number - 1)
            : header.Require(name);

    private static Column UsualPrice(TableReader table, int[] numeric)
    {
        var header = table.Header;
        var usual = header.Find(PriceNames);
        if (!usual.IsPresent && numeric.Length != 1)
        {
            throw numeric.Length == 0 ? table.Fail(null, "the file has no prices.") : table.Fail(
                header.Line,
                $"the price could be in {Wording.Some(numeric.Select(i => header.At(i).Name), 10)}. "
                    + $"Give its column's name or number with {table.Options.Names.PriceColumn}.");
        }

        var place = usual.IsPresent ? usual.Index : numeric[0];
        var price =
            header.At(place, header.Names.ElementAtOrDefault(place) is { Length: > 0 } name ? name : Invariant($"column {place + 1}"));
        if (numeric.Length > 1)
        {
            table.Note($"prices come from {price.Name}. For another, give {table.Options.Names.PriceColumn}.");
        }

        return price;
    }

    private static int FirstDatedPrice(TableReader table) =>
        table.Preview.Take(TableLimits.TitleRows).ToList().FindIndex(IsDatedPrice) is >= 0 and var first
            ? first
            : throw table.Fail(
                null,
                Invariant($"no row has a date and a price, within the limit of the first {TableLimits.TitleRows}. ")
                    + $"Give {table.Options.Names.Separator} or {table.Options.Names.Encoding} if the file was misread.");

    private static bool IsDatedPrice(TableRow row)
    {
        var cells = row.Cells.ToArray();
        var date = Array.FindIndex(cells, cell => DateText.Parse(cell).IsDate);
        return date >= 0 && cells.Where((cell, i) => i != date && NumberText.Parse(cell).IsNumber).Any();
    }
}
