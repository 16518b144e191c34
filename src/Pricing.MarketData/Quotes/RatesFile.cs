namespace Pricing.MarketData;

/// <summary>Reads zero rates by expiry.</summary>
internal static class RatesFile
{
    private const int MostRates = 500;

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. RateNames, .. DiscountColumns.FactorNames, .. TermNames]);

    private static string[] RateNames => [.. DiscountColumns.RateNames, "zero_rate", "zero"];

    private static string[] TermNames => [.. ColumnNames.QuoteExpiry, "days", "months", "years", "date", "time_to_maturity"];

    /// <summary>Reads a column of expiries beside one of rates or discount factors, or a row of expiries above a row of rates.</summary>
    public static RateCurve Read(TableReader table, ExpiryUnit? unit, Func<double[], ExpiryUnit>? infer = null)
    {
        var term = table.Header.Find(TermNames);
        var rate = table.Header.Find(RateNames);
        var factor = table.Header.Find(DiscountColumns.FactorNames);
        var isDown = term.IsPresent && (rate.IsPresent || factor.IsPresent);
        var hasFactors = isDown && !rate.IsPresent;
        if (rate.IsPresent)
        {
            RequireContinuous(table);
        }

        var (label, expiries, values) = isDown
            ? Down(table, term, hasFactors ? factor : rate)
            : Across(table) ?? throw Unknown(table, term);

        if (values.Count(cell => cell.Row.IsMissing(cell.Column)) is > 0 and var blanks)
        {
            table.Note($"skipped {Wording.Counted(blanks, "expiry cell")} without a rate.");
        }

        var points = ExpiryCells.Read(table, expiries, label, unit, table.Options.AsOf, infer)
            .Zip(values, (expiry, cell) => (expiry.Years, Rate: table.AtLine(cell.Row.Line, () => RateIn(cell, expiry.Years))))
            .Where(point => point.Rate is not null).Distinct().OrderBy(point => point.Years).ToList();
        return points.Count == 0 || points.DistinctBy(point => point.Years).Count() < points.Count
            ? throw table.Fail(null, "the file must give at least one rate, and only one for each expiry.")
            : new([.. points.Select(point => point.Years)], [.. points.Select(point => point.Rate!.Value)]);

        double? RateIn(TableCell cell, double years)
        {
            var ofFactor = isDown ? RateOfFactor(cell.Row, factor, years) : null;
            var given = hasFactors ? null : Rate(cell.Row, cell.Column);
            return Math.Abs((given - ofFactor) * years ?? 0) <= DiscountColumns.Agreement
                ? given ?? ofFactor
                : throw cell.Row.Broken(factor, "the rate, compounded continuously, gives another. Keep only one of the two columns");
        }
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

    /// <summary>A curve of factors often starts with today's, which is 1 at any rate.</summary>
    private static double? RateOfFactor(TableRow row, Column column, double years)
    {
        if (row.IsMissing(column))
        {
            return null;
        }

        var factor = DiscountColumns.FactorIn(row, column)!.Value;
        return years > 0 ? -Math.Log(factor) / years : null;
    }

    private static void RequireContinuous(TableReader table)
    {
        var kinds = table.SampleOf(table.Header.FindLabel("compounding").Index);
        if (kinds.FirstOrDefault(kind => !kind.StartsWith("cont", StringComparison.OrdinalIgnoreCase)) is { } other)
        {
            throw table.Header.Fail($"compounding is {CellText.Quote(other)}, but must be continuous. Or give discount_factor alone.");
        }
    }

    private static InputException Unknown(TableReader table, Column term)
    {
        var header = table.RequireHeader("expiry and rate, or expiry and discount_factor");
        return term.IsPresent ? header.Lacks("rate, nor discount_factor", "rate", "discount_factor") : header.Lacks("expiry", "expiry");
    }

    private static (string Label, TableCell[] Expiries, TableCell[] Rates) Down(TableReader table, Column term, Column rate)
    {
        table.RefuseSeveral(["currency", "ccy", "curve"], "Keep the rates of one, or they would be blended into one curve.");
        table.ReportUnknownColumns();
        TableRow[] rows = [.. table.Rows().Take(MostRates + 1)];
        if (rows.Length > MostRates)
        {
            throw table.Fail(null, FormattableString.Invariant($"the file has more than {MostRates} rates, which is the limit."));
        }

        var label = term.Unit is Unit.Days or Unit.Months ? $"{term.Unit}" : table.Header.Names[term.Index];
        return (label, [.. rows.Select(row => new TableCell(row, term))], [.. rows.Select(row => new TableCell(row, rate))]);
    }

    /// <summary>The last two rows, if the upper has only tenors or dates, or the lower says that it has rates. Otherwise null.</summary>
    private static (string Label, TableCell[] Expiries, TableCell[] Rates)? Across(TableReader table)
    {
        var rows = table.Preview.Where(row => row.Cells.Filled > 1 && FillerRows.UnitsIn(row.Cells) is null).ToList();
        if (rows is not [.., var top, var bottom] || ExpiryCells.After(top, -1) is not [var first, ..] places)
        {
            return null;
        }

        var name = ColumnName.Key(bottom.Cells[first - 1]);
        var isNamed = name.Contains("rate", StringComparison.Ordinal) || name.Contains("zero", StringComparison.Ordinal);
        var hasUnits = !Array.Exists(places, i => NumberText.Parse(top.Cells[i]).IsNumber && !ExpiryCells.IsDate(top, new("expiry", i)));
        var isAlone = rows.SkipLast(2).All(title => ExpiryCells.After(title, -1).Length < places.Length);
        TableCell[] CellsOf(TableRow row, string what) => [.. places.Select(i => new TableCell(row, new(what, i)))];
        return isAlone && (isNamed || hasUnits)
            ? (top.Cells[top.Cells.FirstFilled], CellsOf(top, "expiry"), CellsOf(bottom, "rate"))
            : null;
    }
}
