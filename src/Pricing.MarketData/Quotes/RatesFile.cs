namespace Pricing.MarketData;

/// <summary>Reads zero rates by expiry.</summary>
internal static class RatesFile
{
    private const int MostRates = 500;

    private const string KeepOne = "Keep the rates of one, or they would be blended into one curve.";

    public static Func<string, bool> IsKnown => ColumnName.AnyOf([.. RateNames, .. DiscountColumns.FactorNames, .. TermNames]);

    private static string[] RateNames => [.. DiscountColumns.RateNames, "zero_rate", "zero"];

    private static string[] TermNames => [.. ColumnNames.QuoteExpiry, "days", "months", "years", "date", "time_to_maturity"];

    /// <summary>Reads one curve: a column of expiries beside one of rates or discount factors, or a row above a row of rates.</summary>
    public static RateCurve Read(TableReader table, ExpiryUnit? unit)
    {
        table.RefuseSeveral(ColumnNames.Currency, KeepOne);
        return CurveOf(table, CellsOf(table), unit, infer: null);
    }

    /// <summary>Adds a curve for each currency. Bare expiries are years, unless they are plainly days or look like months.</summary>
    public static Market AddTo(Market market, TableReader table) => table.AtLine(null, () =>
    {
        var currency = table.Header.Find(ColumnNames.Currency);
        var all = CellsOf(table);
        foreach (var same in all.Points.GroupBy(point => point.Rate.Row.Currency(currency)))
        {
            market = market.WithRates(CurveOf(table, all with { Points = [.. same] }, unit: null, bare => UnitOf(table, bare)), same.Key);
        }

        return all.Points is [] ? throw NotOneEach(table) : market;
    });

    private static RateCells CellsOf(TableReader table)
    {
        var term = table.Header.Find(TermNames);
        var rate = table.Header.Find(RateNames);
        var factor = table.Header.Find(DiscountColumns.FactorNames);
        if (rate.IsPresent)
        {
            RequireContinuous(table);
        }

        return term.IsPresent && (rate.IsPresent || factor.IsPresent)
            ? Down(table, term, rate, factor)
            : Across(table) ?? throw Unknown(table, term);
    }

    private static RateCurve CurveOf(TableReader table, RateCells cells, ExpiryUnit? unit, Func<double[], ExpiryUnit>? infer)
    {
        var name = table.Header.FindLabel("curve");
        if (cells.Points.Select(point => point.Rate.Row.Text(name)).OfType<string>().Distinct().ToList() is [var first, var second, ..])
        {
            throw table.Header.Fail($"{name.Name} is both {CellText.Quote(first)} and {CellText.Quote(second)}. {KeepOne}");
        }

        var (label, factor) = (cells.Label, cells.Factor);
        var expiries = Array.ConvertAll(cells.Points, point => point.Expiry);
        var values = Array.ConvertAll(cells.Points, point => point.Rate);
        if (values.Count(cell => cell.Row.IsMissing(cell.Column) && cell.Row.IsMissing(factor)) is > 0 and var blanks)
        {
            table.Note($"skipped {Wording.Counted(blanks, "expiry cell")} without a rate.");
        }

        var points = ExpiryCells.Read(table, expiries, label, unit, table.Options.AsOf, infer)
            .Zip(values, (expiry, cell) => (expiry.Years, Rate: table.AtLine(cell.Row.Line, () => RateIn(cell, expiry.Years))))
            .Where(point => point.Rate is not null).Distinct().OrderBy(point => point.Years).ToList();
        return points.Count == 0 || points.DistinctBy(point => point.Years).Count() < points.Count
            ? throw NotOneEach(table)
            : new([.. points.Select(point => point.Years)], [.. points.Select(point => point.Rate!.Value)]);

        double? RateIn(TableCell cell, double years)
        {
            var ofFactor = RateOfFactor(cell.Row, factor, years);
            var given = Rate(cell.Row, cell.Column);
            return Math.Abs((given - ofFactor) * years ?? 0) <= DiscountColumns.Agreement
                ? given ?? ofFactor
                : throw cell.Row.Broken(factor, "the rate, compounded continuously, gives another. Keep only one of the two columns");
        }
    }

    private static InputException NotOneEach(TableReader table) =>
        table.Fail(null, "the file must give at least one rate, and only one for each expiry.");

    private static ExpiryUnit UnitOf(TableReader table, double[] bare)
    {
        const string Cure = "Write them as 30D, 3M or 1Y, or name the column days, months or years.";
        var unit = ExpiryCells.Evident(bare);
        if (unit is null && bare.Contains(12) && !bare.Contains(10))
        {
            throw table.Fail(null, $"the expiries may count months or years. {Cure}");
        }

        if (unit == ExpiryUnit.Days)
        {
            table.Note($"read the expiries as days. {Cure}");
        }

        return unit ?? ExpiryUnit.Years;
    }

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

    private static RateCells Down(TableReader table, Column term, Column rate, Column factor)
    {
        table.Header.Accept("curve");
        table.ReportUnknownColumns();
        TableRow[] rows = [.. table.Rows().Take(MostRates + 1)];
        if (rows.Length > MostRates)
        {
            throw table.Fail(null, FormattableString.Invariant($"the file has more than {MostRates} rates, which is the limit."));
        }

        var label = term.Unit is Unit.Days or Unit.Months ? $"{term.Unit}" : table.Header.Names[term.Index];
        return new(label, [.. rows.Select(row => (new TableCell(row, term), new TableCell(row, rate)))], factor);
    }

    /// <summary>The last two rows, if the upper has only tenors or dates, or the lower says that it has rates. Otherwise null.</summary>
    private static RateCells? Across(TableReader table)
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
        var points = places.Select(i => (new TableCell(top, new("expiry", i)), new TableCell(bottom, new("rate", i))));
        return isAlone && (isNamed || hasUnits)
            ? new(top.Cells[top.Cells.FirstFilled], [.. points], Column.Absent("discount_factor"))
            : null;
    }

    /// <param name="Label">What the file calls its expiries.</param>
    /// <param name="Points">Each expiry with its rate, which may be empty.</param>
    /// <param name="Factor">The column of discount factors in the rates' rows.</param>
    private sealed record RateCells(string Label, (TableCell Expiry, TableCell Rate)[] Points, Column Factor);
}
