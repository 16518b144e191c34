namespace Pricing.MarketData;

/// <summary>Reads a market's correlations.</summary>
internal static class CorrelationsFile
{
    public static Func<string, bool> IsKnown => ColumnName.AnyOf("asset_1", "asset_2", "contract_1", "contract_2", "correlation", "expiry");

    public static Market AddTo(Market market, TableReader table)
    {
        var header = table.RequireHeader("asset_1, asset_2 and correlation");
        Column[] assets = [header.Require("asset_1"), header.Require("asset_2")];
        Column[] contracts = [header.Find("contract_1"), header.Find("contract_2")];
        var correlation = header.Require("correlation");
        var expiry = header.Find(ColumnNames.Expiry);

        FirstValues<(Underlying First, Underlying Second, double? Expiry), double> entries = new();
        Dictionary<(Underlying, Underlying), bool> hasTerms = [];
        table.ForEachRow(row =>
        {
            var pair = assets.Zip(
                contracts, (asset, contract) => new Underlying(row.Text(asset) ?? throw row.Missing(asset)).At(row.Contract(contract)))
                .OrderBy(name => name.Key, StringComparer.Ordinal).ThenBy(name => name.Contract).ToArray();
            var years = row.Time(expiry) is { } time ? row.YearsTo(time) : (double?)null;
            var value = row.Correlation(correlation) ?? throw row.Missing(correlation);
            if (!hasTerms.TryAdd((pair[0], pair[1]), years is not null) && hasTerms[(pair[0], pair[1])] != years is not null)
            {
                throw row.Broken(expiry, $"must be given on every row of {pair[0]} and {pair[1]}, or on none");
            }

            if (years < 0)
            {
                table.Note($"skipped line {row.Line}, whose {expiry.Name} has passed.");
                return;
            }

            entries.Add(row, (pair[0], pair[1], years), value, $"the correlation of {pair[0]} and {pair[1]}");
        });
        return entries.All.Aggregate(
            market, (sum, entry) => sum.WithCorrelation(entry.Key.First, entry.Key.Second, entry.Value, entry.Key.Expiry));
    }
}
