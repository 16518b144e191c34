using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>Reads named scenarios, with one shock a row.</summary>
public static class ShocksFile
{
    /// <summary>
    /// Reads the scenarios by name, in the file's order. The rows of one name act together: first its shares, then its amounts.
    /// </summary>
    /// <param name="path">A text file or a workbook.</param>
    /// <param name="book">The valued book, whose market or positions must have every asset and contract that is named.</param>
    /// <param name="sticky">What smiles are held by as their forwards move.</param>
    /// <param name="options">What the file cannot say for itself.</param>
    /// <exception cref="InputException">The file, or any row of it, is unusable.</exception>
    public static IReadOnlyDictionary<string, Scenario> Read(
        string path, PortfolioValue book, Sticky sticky = Sticky.Moneyness, ReadOptions? options = null)
    {
        var revaluation = Require.Given(book).Revaluation();
        using var table = TableReader.Open(path, (options ?? new()) with { AsOf = book.Market.AsOf }, ShockColumns.IsKnown);
        var columns = new ShockColumns(table.RequireHeader("scenario, asset, contract and forward"), sticky);
        OrderedDictionary<string, (string Name, List<ScenarioShift> Shifts)> byKey = [];
        table.ForEachMarketRow(row =>
        {
            // Rows that were pasted from different places spell one name with other capitals or spaces.
            var name = columns.NameIn(row);
            var key = AssetName.Key(name);
            byKey.TryAdd(key, (name, []));
            byKey[key].Shifts.AddRange(revaluation.Checked(columns.Read(row)).Shifts);
        });

        OrderedDictionary<string, Scenario> scenarios = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, own) in byKey.Values)
        {
            scenarios[name] = new([.. own.OrderBy(shift => shift.ForwardChange != 0)]);
        }

        return scenarios.Count > 0 ? scenarios.AsReadOnly<string, Scenario>() : throw table.Fail(null, "the file has no scenarios.");
    }
}
