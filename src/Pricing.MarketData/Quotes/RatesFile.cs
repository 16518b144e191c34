namespace Pricing.MarketData;

/// <summary>Reads zero rates by expiry.</summary>
internal static class RatesFile
{
    private const int MostRates = 500;

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. RateNames, .. TermNames]);

    private static string[] RateNames => [.. DiscountColumns.RateNames, "zero_rate", "zero"];

    private static string[] TermNames => [.. ColumnNames.QuoteExpiry, "days", "months", "years", "date", "term", "time_to_maturity"];

    /// <summary>Reads a column of expiries beside a column of rates, or a row of expiries above a row of rates.</summary>
    public static RateCurve Read(TableReader table, ExpiryUnit? unit, Func<double[], ExpiryUnit>? infer = null)
    {
        var term = table.Header.Find(TermNames);
        var rate = table.Header.Find(RateNames);
        var (label, expiries, values) = term.IsPresent && rate.IsPresent ? Down(table, term, rate) : Across(table);

        if (values.Count(cell => cell.Row.IsMissing(cell.Column)) is > 0 and var blanks)
        {
            table.Note($"skipped {Wording.Counted(blanks, "expiry cell")} without a rate.");
        }

        var points = ExpiryCells.Read(table, expiries, label, unit, table.Options.AsOf, infer)
            .Zip(values, (expiry, cell) => (expiry.Years, Rate: table.AtLine(cell.Row.Line, () => Rate(cell.Row, cell.Column))))
            .Where(point => point.Rate is not null).Distinct().OrderBy(point => point.Years).ToList();
        return points.Count == 0 || points.DistinctBy(point => point.Years).Count() < points.Count
            ? throw table.Fail(null, "the file must give at least one rate, and only one for each expiry.")
            : new([.. points.Select(point => point.Years)], [.. points.Select(point => point.Rate!.Value)]);
    }

    /// <summary>In a market, bare expiries are years as in its other files, unless they are plainly days or look like months.</summary>
    public static RateCurve ReadForMarket(TableReader table) => table.AtLine(null, () => Read(table, unit: null, bare =>
    {
        const string Cure = "Write them as 30D, 3M or 1Y, or name the column days, months or years.";
        var unit = ExpiryCells.Evident(bare)
            ?? (bare.Contains(12) && !bare.Contains(10)
                ? throw table.Fail(null, $"the expiries may count months or years. {Cure}")
                : ExpiryUnit.Years);
        if (unit == ExpiryUnit.Days)
        {
            table.Note($"read the expiries as days. {Cure}");
        }

        return unit;
    }));

    private static double? Rate(TableRow row, Column column) =>
        row.IsMissing(column) ? null
            : row.Rate(column) is >= -10 and <= 10 and var rate ? rate
            : throw row.Broken(column, "must lie between -1000% and 1000%");

    private static (string Label, TableCell[] Expiries, TableCell[] Rates) Down(TableReader table, Column term, Column rate)
    {
        TableRow[] rows = [.. table.Rows().Take(MostRates + 1)];
        if (rows.Length > MostRates)
        {
            throw table.Fail(null, FormattableString.Invariant($"the file has more than {MostRates} rates, which is the limit."));
        }

        var label = term.Unit is Unit.Days or Unit.Months ? $"{term.Unit}" : table.Header.Names[term.Index];
        return (label, [.. rows.Select(row => new TableCell(row, term))], [.. rows.Select(row => new TableCell(row, rate))]);
    }

    private static (string Label, TableCell[] Expiries, TableCell[] Rates) Across(TableReader table)
    {
        // The first of the rows with most numbers holds the expiries; titles have fewer.
        var rows = table.Preview.Where(row => row.Cells.Filled > 1 && FillerRows.UnitsIn(row.Cells) is null).ToList();
        var top = rows.MaxBy(row => ExpiryCells.After(row, -1).Length);
        if (top is null || rows.ElementAtOrDefault(rows.IndexOf(top) + 1) is not { } bottom)
        {
            throw table.Fail(null, "a file of rates must have columns expiry and rate, or a row of expiries above a row of rates.");
        }

        var places = ExpiryCells.After(top, -1);
        TableCell[] CellsOf(TableRow row, string name) => [.. places.Select(i => new TableCell(row, new(name, i)))];
        return (top.Cells[top.Cells.FirstFilled], CellsOf(top, "expiry"), CellsOf(bottom, "rate"));
    }
}
