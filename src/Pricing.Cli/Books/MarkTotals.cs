namespace Pricing.Cli;

/// <summary>Prints a book's value, and then how each mark is met and what the book gains as it rises.</summary>
internal static class MarkTotals
{
    private static readonly string[] Columns =
    [
        "id", "asset_1", "contract_1", "asset_2", "contract_2", "expiry", "strike", "price", "tolerance", "fitted_price", "normal_vol",
        "sensitivity", "value", "status", "message",
    ];

    public static int Write(Invocation call, WholeBook book, Market market, IReadOnlyList<PairFit> fits)
    {
        var slopes = ProgressBar.IfSlow(call.Terminal, "Moving each mark", progress => book.Value.RiskByMark(progress, call.Cancellation));
        var fitOf = fits.SelectMany(pair => pair.Marks.Select(fit => (pair.Expiry, Fit: fit))).ToLookup(each => each.Fit.Mark);
        using var records = call.OpenRecords(Columns);
        book.WriteTotal(records, valueColumn: Array.IndexOf(Columns, "value"));
        foreach (var (mark, slope) in market.Marks.Zip(slopes))
        {
            var (expiry, fit) = fitOf[mark].First();
            records.Text(mark.Id);
            foreach (var name in mark.Contract.Legs.Where(leg => leg.Weight != 0).Select(leg => leg.Underlying!))
            {
                records.Text(name.Asset).Text(name.Contract?.ToString());
            }

            records.Number(expiry).Number(mark.Contract.Strike).Number(mark.Price).Number(mark.Tolerance);
            records.Number(fit.Price).Number(fit.NormalVol).Number(slope.IsOk ? slope.Value : null).Number(null);
            var error = slope.IsOk ? null : Faults.Describe(slope.Fault);
            RowReport.WriteStatus(records, fit.Warning is { } doubt ? [doubt.Message] : [], error);
        }

        records.Complete();
        return book.Count.Errors == 0 && slopes.All(slope => slope.IsOk) ? ExitCode.Ok : ExitCode.RowError;
    }
}
