namespace Pricing.MarketData;

/// <summary>Reads a market's correlations.</summary>
internal static class CorrelationsFile
{
    private const int MostExpiries = 500;

    public static Func<string, bool> IsKnown =>
        ColumnName.AnyOf("asset_1", "asset_2", "contract_1", "contract_2", "correlation", "expiry", "months_apart");

    public static Market AddTo(Market market, TableReader table)
    {
        if (!table.Header.Keys.Contains("asset1") && CorrelationMatrix.TopOf(table) is { } top)
        {
            return CorrelationMatrix.AddTo(market, table, top);
        }

        var header = table.RequireHeader("asset_1, asset_2 and correlation");
        var isImplied = header.Keys.Contains("minprice") && header.Keys.Contains("maxprice") && header.Keys.Contains("status");
        if (isImplied && !header.Find("asset_1").IsPresent)
        {
            throw header.Fail("these implied correlations do not name their assets. Imply them again, and keep all the book's columns.");
        }

        Column[] assets = [header.Require("asset_1"), header.Require("asset_2")];
        Column[] contracts = [header.Find("contract_1"), header.Find("contract_2")];
        var correlation = header.Require("correlation");
        var expiry = header.Find(ColumnNames.Expiry);
        var calendars = new CalendarCorrelations(header);

        // Implied correlations may be of several strikes on one pair, and of rows that failed or have more legs.
        var moneyness = isImplied ? header.Find("moneyness") : Column.Absent("moneyness");
        var thirdLeg = header.Where(key => isImplied && key is ("asset3" or "forward3" or "spot3"));
        header.Accept(isImplied ? [.. header.Keys] : []);

        FirstValues<(Underlying First, Underlying Second, double? Expiry, double? Moneyness), double> entries = new();
        Dictionary<(Underlying, Underlying), bool> hasTerms = [];
        var slips = new AssetSlips();
        table.ForEachMarketRow(row =>
        {
            if (isImplied && (row.IsEmpty(correlation) || Array.Exists(assets, row.IsEmpty) || !thirdLeg.TrueForAll(row.IsEmpty)))
            {
                table.Note($"skipped line {row.Line}, which is not a correlation implied by an option on two named assets.");
                return;
            }

            var pair = assets.Zip(
                contracts, (asset, contract) => new Underlying(row.Text(asset) ?? throw row.Missing(asset)).At(row.Contract(contract)))
                .OrderBy(name => name.Key, StringComparer.Ordinal).ThenBy(name => name.Contract).ToArray();
            var years = row.Time(expiry) is { } time ? row.YearsTo(time) : (double?)null;
            AddNames(slips, row, pair, years);
            var value = row.Correlation(correlation) ?? throw row.Missing(correlation);
            if (calendars.TryAdd(row, pair[0], pair[1], years, value))
            {
                return;
            }

            if (!hasTerms.TryAdd((pair[0], pair[1]), years is not null) && hasTerms[(pair[0], pair[1])] != years is not null)
            {
                throw row.Broken(expiry, $"must be given on every row of {pair[0]} and {pair[1]}, or on none");
            }

            if (years < 0)
            {
                table.Note($"skipped line {row.Line}, whose {expiry.Name} has passed.");
                return;
            }

            var key = (pair[0], pair[1], years, row.Number(moneyness));
            entries.Add(row, key, value, $"the correlation of {pair[0]} and {pair[1]}", mayDiffer: isImplied);
        });

        slips.RefuseUnpriced(table, market);
        var terms = entries.All.GroupBy(entry => (entry.Key.First, entry.Key.Second, entry.Key.Expiry)).ToList();
        var counts = terms.CountBy(same => (same.Key.First, same.Key.Second));
        if (counts.FirstOrDefault(pair => pair.Value > MostExpiries) is { Value: > 0 } full)
        {
            throw table.Fail(null, $"{full.Key.First} and {full.Key.Second} have more than {MostExpiries} expiries, which is the limit.");
        }

        if (terms.Exists(same => same.Skip(1).Any()))
        {
            table.Note("of several correlations for one pair and expiry, that nearest the money is used. To use them all, give marks.");
        }

        return terms.Aggregate(calendars.AddTo(market, table), (sum, same) => sum.WithCorrelation(
            same.Key.First, same.Key.Second, same.MinBy(entry => Math.Abs(entry.Key.Moneyness ?? 0)).Value, same.Key.Expiry));
    }

    private static void AddNames(AssetSlips slips, TableRow row, Underlying[] pair, double? years)
    {
        foreach (var (own, other) in pair.Zip(pair.Reverse()))
        {
            slips.Add(row, own, (own.Contract, other, years));

            // Two names that one row sets against each other are two assets.
            slips.Add(row, own, row.Line);
        }
    }
}
