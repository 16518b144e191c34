namespace Pricing.Cli;

/// <summary>Prints a book's value, and then its vega in each quote.</summary>
internal static class QuoteTotals
{
    private static readonly string[] Columns =
    [
        "asset", "contract", "expiry", "expiry_date", "strike", "vol", "vega", "value", "status", "message",
    ];

    public static int Write(Invocation call, WholeBook book)
    {
        var vegas = ProgressBar.IfSlow(call.Terminal, "Moving each quote", progress => book.Value.VegaByQuote(progress, call.Cancellation));
        using var records = call.OpenRecords(Columns);
        book.WriteTotal(records, valueColumn: Array.IndexOf(Columns, "value"));
        foreach (var quote in vegas)
        {
            records.Text(quote.Underlying.Asset)
                .Text(quote.Underlying.Contract?.ToString())
                .Number(quote.Expiry)
                .Text(Dates.Iso(quote.ExpiryDate));
            records.Number(quote.Strike).Number(quote.Vol).Number(quote.Vega.IsOk ? quote.Vega.Value : null).Number(null);
            RowReport.WriteStatus(records, [], quote.Vega.IsOk ? null : Faults.Describe(quote.Vega.Fault));
        }

        records.Complete();
        return book.Count.Errors == 0 && vegas.All(quote => quote.Vega.IsOk) ? ExitCode.Ok : ExitCode.RowError;
    }
}
