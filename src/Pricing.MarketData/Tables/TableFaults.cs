namespace Pricing.MarketData;

/// <summary>For readers of files that one bad row spoils.</summary>
internal static class TableFaults
{
    /// <summary>Turns the refusal of a value into the refusal of the file, at a line.</summary>
    public static T AtLine<T>(this TableReader table, int? line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
        {
            throw table.Fail(line, fault.Message);
        }
    }

    /// <summary>Reads every row, up to a limit.</summary>
    public static void ForEachRow(this TableReader table, int mostRows, Action<TableRow> read)
    {
        foreach (var (index, row) in table.Rows().Index())
        {
            if (index == mostRows)
            {
                throw table.Fail(row.Line, FormattableString.Invariant($"the file has more than {mostRows:N0} rows, which is the limit."));
            }

            table.AtLine(row.Line, () =>
            {
                read(row);
                return true;
            });
        }
    }

    /// <summary>Reads a market's rows, once the columns are looked up. A slip in a name is refused, since no price would show it.</summary>
    public static void ForEachMarketRow(this TableReader table, Action<TableRow> read)
    {
        if (table.Header.Slips().ToList() is [var (typed, wanted), ..])
        {
            throw table.Header.Fail($"column {CellText.Quote(typed)} is unknown: did you mean {wanted}? Rename or remove it.");
        }

        table.ReportUnknownColumns();
        table.ForEachRow(TableLimits.MarketRows, read);
    }
}
