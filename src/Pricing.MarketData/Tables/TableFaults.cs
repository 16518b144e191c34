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

    /// <summary>Refuses a file whose rows an unread column of one of these names tells apart, since they would be blended.</summary>
    public static void RefuseSeveral(this TableReader table, string[] names, string cure)
    {
        foreach (var column in table.Header.Where(ColumnName.AnyOf(names)))
        {
            if (table.SampleOf(column.Index).Take(2).ToList() is [var first, var second])
            {
                throw table.Header.Fail($"{column.Name} is both {CellText.Quote(first)} and {CellText.Quote(second)}. {cure}");
            }
        }
    }

    /// <summary>Reads a market's rows, once the columns are looked up.</summary>
    public static void ForEachMarketRow(this TableReader table, Action<TableRow> read, int mostRows = TableLimits.MarketRows)
    {
        table.RefuseSlips();
        table.ReportUnknownColumns();
        table.ForEachRow(mostRows, read);
    }
}
