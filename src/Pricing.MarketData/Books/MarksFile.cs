namespace Pricing.MarketData;

/// <summary>Reads quotes on spreads: a book whose rows give a price, a bid and an ask, or a normal vol.</summary>
internal sealed class MarksFile
{
    private readonly BookColumns book;
    private readonly Market market;
    private readonly Column id, price, bid, ask, normalVol, tolerance;

    private MarksFile(Header header, Market market)
    {
        this.market = market;
        book = new(header, market, seeksCorrelation: true);
        id = header.Find(ColumnNames.Id);
        price = header.Find("price", "mid", "settle", "settlement");
        bid = header.Find("bid");
        ask = header.Find("ask", "offer");
        normalVol = header.Find("normal_vol");
        tolerance = header.Find("tolerance");
        if (!price.IsPresent && !normalVol.IsPresent && !(bid.IsPresent && ask.IsPresent))
        {
            throw header.Lacks("price, nor bid and ask, nor normal_vol", "price", "bid", "ask", "normal_vol");
        }
    }

    public static bool IsKnown(string key) => BookColumns.IsKnown(key) || key is "price" or "bid" or "ask";

    /// <exception cref="InputException">The file, or any row of it, is unusable.</exception>
    public static List<Mark> Read(TableReader table, Market market)
    {
        var columns = new MarksFile(table.RequireHeader("expiry, strike, asset_1, asset_2 and price"), market);
        List<Mark> marks = [];
        var number = 0;
        table.ForEachMarketRow(row =>
        {
            number++;
            List<string> warnings = [];
            var mark = columns.Read(row, row.Text(columns.id) ?? FormattableString.Invariant($"{number}"), warnings);
            warnings.ForEach(warning => table.Note($"line {row.Line}: warning: {warning}"));
            if (mark is not null)
            {
                marks.Add(mark);
            }
            else
            {
                table.Note($"skipped line {row.Line}, whose option has expired.");
            }
        });
        return marks;
    }

    /// <summary>Null if the option has expired.</summary>
    private Mark? Read(TableRow row, string label, List<string> warnings)
    {
        var position = book.Read(row, label, warnings);
        var contract = position.Contract;
        if (row.YearsTo(contract.Schedule.EndFor(contract.CountedLegs).Time) <= 0)
        {
            return null;
        }

        var hasPrice = !(row.IsMissing(price) && row.IsMissing(bid) && row.IsMissing(ask));
        if (hasPrice && !row.IsMissing(normalVol))
        {
            warnings.Add($"{normalVol.Name} is ignored, since the row gives a price.");
        }

        var mark = !hasPrice && row.NotNegativeOrNone(normalVol) is { } vol
            ? Mark.FromNormalVol(position, vol, market, row.NotNegativeOrNone(tolerance))
            : Priced(row, position);
        return mark.Assets is null ? throw Require.Refused("a mark", "must name the asset of each leg") : mark;
    }

    private Mark Priced(TableRow row, Position position)
    {
        var (middle, halfSpread) = Quote(row);
        var mark = new Mark(position.Contract, middle, row.NotNegativeOrNone(tolerance) ?? halfSpread, position.Id);
        return position.Rate is { } rate ? mark.WithRate(rate) : mark;
    }

    /// <summary>A price that stands beside a bid and an ask is kept, and tolerates as much as stays between them.</summary>
    private (double Price, double? HalfSpread) Quote(TableRow row) =>
        (row.NotNegativeOrNone(price), row.NotNegativeOrNone(bid), row.NotNegativeOrNone(ask)) switch
        {
            (_, { } low, { } high) when high < low => throw row.Broken(ask, $"must not be below the {bid.Name}"),
            (null, { } low, { } high) => ((low + high) / 2, (high - low) / 2),
            ({ } given, { } low, { } high) => given >= low && given <= high
                ? (given, Math.Min(given - low, high - given))
                : throw row.Broken(price, $"must lie between the {bid.Name} and the {ask.Name}, or be empty"),
            ({ } given, _, _) => (given, null),
            _ => throw Require.Broken(price.Name, "empty", "must be given, or both bid and ask, or normal_vol"),
        };
}
