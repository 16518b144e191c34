using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Reads correlations that stand in a square, or in either half of one, with the assets along both edges.</summary>
internal static class CorrelationMatrix
{
    /// <summary>How far the two halves may differ, and the diagonal lie from 1, as they do when a program has computed them.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The place in the preview of the row that names the assets across, or null if the file is no matrix.</summary>
    public static int? TopOf(TableReader table)
    {
        for (var top = 0; top < Math.Min(table.Preview.Count - 1, TableLimits.TitleRows); top++)
        {
            var below = table.Preview[top + 1].Cells;
            var across = table.Preview[top].Cells.ToArray().Skip(below.FirstFilled + 1).Where(name => name.Length > 0).ToList();
            if (across.Count > 1 && across.Exists(name => new Underlying(name) == new Underlying(below[below.FirstFilled])))
            {
                return top;
            }
        }

        return null;
    }

    /// <summary>The diagonal says nothing of an asset's contracts with each other, so it is left out.</summary>
    public static Market AddTo(Market market, TableReader table, int top)
    {
        var header = table.UseHeader(top);
        var label = header.At(table.Preview[top + 1].Cells.FirstFilled, "asset");
        var across = Enumerable.Range(0, header.Names.Count).Where(i => i > label.Index && header.Names[i].Length > 0)
            .Select(i => (Asset: new Underlying(header.Names[i]), Column: header.At(i, $"the correlation with {header.Names[i]}")))
            .ToList();
        OrderedDictionary<(Underlying First, Underlying Second), double> pairs = [];
        var slips = new AssetSlips();
        table.ReportUnknownColumns();
        table.ForEachRow(TableLimits.MarketRows, row =>
        {
            var own = new Underlying(row.Text(label) ?? throw row.Missing(label));
            if (!across.Exists(other => other.Asset == own))
            {
                throw row.Broken(label, "must be one of the assets along the top of the matrix");
            }

            slips.Add(row, own, subject: "a row");
            foreach (var (other, column) in across.Where(each => !row.IsMissing(each.Column)))
            {
                var value = row.Correlation(column)!.Value;
                var pair = pairs.ContainsKey((other, own)) ? (other, own) : (own, other);
                var expected = other == own ? 1 : pairs.GetValueOrDefault(pair, value);
                pairs[pair] = Math.Abs(value - expected) <= Rounding
                    ? expected
                    : throw row.Broken(column, Invariant($"must be {expected}: a matrix is symmetric, with a diagonal of 1"));
            }
        });
        slips.RefuseUnpriced(table, market);
        return pairs.Where(pair => pair.Key.First != pair.Key.Second)
            .Aggregate(market, (sum, pair) => sum.WithCorrelation(pair.Key.First, pair.Key.Second, pair.Value));
    }
}
