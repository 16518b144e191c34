using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>Sums a book: its value and theta, each asset's Greeks, and the cross Greeks of each pair of assets, all times the rows' quantities.</summary>
/// <param name="hasGreeks">Whether the rows carry Greeks.</param>
/// <param name="note">Takes the messages of single rows, for which the totals have no place.</param>
internal sealed class BookTotals(bool hasGreeks, Action<string> note)
{
    private const int MostNotes = 20;

    private readonly OrderedDictionary<string, AssetTotal> assets = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<(AssetTotal First, AssetTotal Second), PairTotal> pairs = [];
    private double value, theta;
    private long rows, errors, warned;

    public string[] Columns => hasGreeks
        ? ["asset", "other_asset", "rows", "value", "theta", "delta", "gamma", "vega", "skew_sensitivity", "cross_gamma", "correlation_sensitivity", "status", "message"]
        : ["rows", "value", "status", "message"];

    public void Add(PricedRow answer)
    {
        if (answer.Error is not null)
        {
            Report(++errors, answer.Row, "error: " + answer.Error);
            return;
        }

        if (answer.Warnings.Count > 0)
        {
            Report(++warned, answer.Row, "warning: " + RowReport.Join(answer.Warnings));
        }

        (rows, value) = (rows + 1, value + answer.Value!.Value);
        if (answer.Greeks is { } greeks)
        {
            AddGreeks(answer.Row, greeks);
        }
    }

    /// <summary>Prints the totals and returns the exit code.</summary>
    public int Write(RecordWriter records)
    {
        var error = errors > 0 ? $"{errors} of {rows + errors} rows have errors and are left out; see standard error." : double.IsFinite(value) ? null : "the value must be finite, but overflows.";
        string[] warnings = warned > 0 ? [$"{warned} of {rows + errors} rows have warnings; see standard error."] : [];
        var isNothing = rows == 0 && errors > 0;
        (hasGreeks ? records.Text("total").Text(null) : records).Number(rows).Number(isNothing ? null : value);
        End(hasGreeks ? records.Number(isNothing ? null : theta) : records, warnings, error);
        foreach (var asset in assets.Values)
        {
            records.Text(asset.Name).Text(null).Number(asset.Rows).SkipTo(5).Number(asset.Delta).Number(asset.Gamma).Number(asset.Vega).Number(asset.Skew);
            End(records, [.. asset.Warnings(), .. IfNotFinite(asset.Gamma)]);
        }

        foreach (var ((first, second), pair) in pairs)
        {
            // Between two legs on one asset, the cross-gamma is part of that asset's gamma.
            End(records.Text(first.Name).Text(second.Name).Number(pair.Rows).SkipTo(9).Number(first == second ? null : pair.CrossGamma).Number(pair.Correlation), IfNotFinite(pair.CrossGamma));
        }

        records.Complete();
        return error is null ? ExitCode.Ok : ExitCode.RowError;
    }

    private static string[] IfNotFinite(double gamma) =>
        double.IsFinite(gamma) ? [] : ["a position is at its kink, so the gamma is not finite and is left empty."];

    private void End(RecordWriter records, IReadOnlyList<string> warnings, string? error = null) => RowReport.WriteStatus(records.SkipTo(Columns.Length - 2), warnings, error);

    private void Report(long count, BookRow row, string message)
    {
        if (count <= MostNotes)
        {
            note($"row {row.Id} (line {row.Line}): {message}");
        }
        else if (count == MostNotes + 1)
        {
            note("further messages of this kind are not shown. Run without --totals to see them all.");
        }
    }

    private void AddGreeks(BookRow row, Greeks greeks)
    {
        greeks = greeks.Times(row.Quantity);
        var totals = Array.ConvertAll(row.Legs, TotalOf);
        theta += greeks.Theta;
        for (var i = 0; i < totals.Length; i++)
        {
            totals[i].Add(row.Legs[i], greeks, i, isNewRow: Array.IndexOf(totals, totals[i]) == i);
            for (var j = i + 1; j < totals.Length; j++)
            {
                var key = pairs.ContainsKey((totals[j], totals[i])) ? (totals[j], totals[i]) : (totals[i], totals[j]);
                var pair = pairs.TryGetValue(key, out var known) ? known : pairs[key] = new();
                pair.Rows++;
                pair.CrossGamma += greeks.CrossGamma(i, j);
                pair.Correlation += greeks.CorrelationSensitivity(i, j);
                totals[i].Gamma += totals[i] == totals[j] ? 2 * greeks.CrossGamma(i, j) : 0;
            }
        }
    }

    private AssetTotal TotalOf(BookLeg leg)
    {
        var name = leg.Asset ?? $"leg {leg.Index + 1}";
        return assets.TryGetValue(name, out var total) ? total : assets[name] = new(name);
    }

    private sealed class PairTotal
    {
        public long Rows { get; set; }

        public double CrossGamma { get; set; }

        public double Correlation { get; set; }
    }

    private sealed class AssetTotal(string name)
    {
        private bool hasSpot, hasForward, hasNormalVol, hasBlackVol;

        public string Name => name;

        public long Rows { get; private set; }

        public double Delta { get; private set; }

        public double Gamma { get; set; }

        public double Vega { get; private set; }

        public double? Skew { get; private set; }

        public void Add(BookLeg leg, Greeks greeks, int place, bool isNewRow)
        {
            Rows += isNewRow ? 1 : 0;
            Delta += greeks.Delta(place);
            Gamma += greeks.Gamma(place);
            Vega += greeks.Vega(place);
            Skew = leg.Smile is null ? Skew : (Skew ?? 0) + greeks.SkewSensitivity(place);
            (hasSpot, hasForward) = (hasSpot || leg.Level.Spot is not null, hasForward || leg.Level.Spot is null);
            (hasNormalVol, hasBlackVol) = (hasNormalVol || leg.Smile is null, hasBlackVol || leg.Smile is not null);
        }

        public List<string> Warnings()
        {
            List<string> warnings = hasSpot && hasForward ? ["delta and gamma add amounts per unit of spot and per unit of forward."] : [];
            return hasNormalVol && hasBlackVol ? [.. warnings, "vega adds amounts per unit of normal vol and per unit of Black vol."] : warnings;
        }
    }
}
