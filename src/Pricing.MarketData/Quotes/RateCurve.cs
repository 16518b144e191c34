using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace Pricing.MarketData;

/// <summary>Zero rates by expiry: linear between the quoted ones, and flat beyond.</summary>
internal sealed class RateCurve
{
    private readonly double[] years;
    private readonly double[] rates;
    private readonly IInterpolation? line;

    private RateCurve(double[] years, double[] rates) => (this.years, this.rates, line) = (years, rates, years.Length > 1 ? Interpolate.Linear(years, rates) : null);

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. RateNames, .. TermNames]);

    private static string[] RateNames => [.. DiscountColumns.RateNames, "zero_rate", "zero"];

    private static string[] TermNames => [.. QuoteContext.ExpiryNames, "days", "months", "years", "date", "term", "time_to_maturity"];

    /// <summary>Reads a column of expiries beside a column of rates, or a row of expiries above a row of rates.</summary>
    public static RateCurve Read(TableReader table, ExpiryUnit? unit)
    {
        var (term, rate) = (table.Header.Find(TermNames), table.Header.Find(RateNames));
        var (label, expiries, values) = term.IsPresent && rate.IsPresent ? Down(table, term, rate) : Across(table);

        var points = ExpiryCells.Read(table, expiries, label, unit, table.Options.AsOf)
            .Zip(values, (expiry, cell) => (expiry.Years, Rate: table.AtLine(cell.Row.Line, () => cell.Row.IsMissing(cell.Column) ? null : cell.Row.Rate(cell.Column))))
            .Where(point => point.Rate is not null).Distinct().OrderBy(point => point.Years).ToList();
        return points.Count == 0 || points.DistinctBy(point => point.Years).Count() < points.Count
            ? throw table.Fail(null, "the file must give at least one rate, and only one for each expiry.")
            : new([.. points.Select(point => point.Years)], [.. points.Select(point => point.Rate!.Value)]);
    }

    public double At(double expiry) => line?.Interpolate(Math.Clamp(expiry, years[0], years[^1])) ?? rates[0];

    private static (string Label, (TableRow Row, Column Column)[] Expiries, (TableRow Row, Column Column)[] Rates) Down(TableReader table, Column term, Column rate)
    {
        // Only the rows of the preview outlive the next read.
        TableRow[] rows = [.. table.Rows().Take(TableLimits.PreviewRows)];
        return table.Preview.Count >= TableLimits.PreviewRows || rows.Any(row => row.Cells.Filled == 0)
            ? throw table.Fail(null, FormattableString.Invariant($"a file of rates must have fewer than {TableLimits.PreviewRows:N0} rows."))
            : (term.Unit is Unit.Days or Unit.Months ? $"{term.Unit}" : table.Header.Names[term.Index], [.. rows.Select(row => (row, term))], [.. rows.Select(row => (row, rate))]);
    }

    private static (string Label, (TableRow Row, Column Column)[] Expiries, (TableRow Row, Column Column)[] Rates) Across(TableReader table)
    {
        var numeric = table.Preview.Where(row => ExpiryCells.After(row, row.Cells.FirstFilled).Length > 0).ToList();
        if (numeric.Count == 0 || numeric.MaxBy(row => row.Cells.Filled) is not { } top || table.Preview.SkipWhile(row => row != top).Skip(1).FirstOrDefault(row => row.Cells.Filled > 1 && FillerRows.UnitsIn(row.Cells) is null) is not { } bottom)
        {
            throw table.Fail(null, "a file of rates must have columns expiry and rate, or a row of expiries above a row of rates.");
        }

        var places = ExpiryCells.After(top, -1);
        return (top.Cells[top.Cells.FirstFilled].ToString(), [.. places.Select(i => (top, new Column("expiry", i)))], [.. places.Select(i => (bottom, new Column("rate", i)))]);
    }
}
