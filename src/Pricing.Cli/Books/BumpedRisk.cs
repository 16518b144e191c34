namespace Pricing.Cli;

/// <summary>Prints the risks that are found by moving one quote or one mark at a time, for each currency of a book.</summary>
internal sealed class BumpedRisk(Invocation call, GroupedBook book)
{
    /// <summary>Prints the book's value, and then its vega in each quote.</summary>
    public int PrintByQuote()
    {
        var parts = Parts("Moving each quote", (part, run) => part.VegaByQuote(run));
        using var records = call.OpenRecords(
            book.Columns([], ["asset", "contract", "expiry", "expiry_date", "strike", "vol", "vega", "value"]));
        foreach (var (part, vegas) in parts)
        {
            WriteTotal(records, part);
            foreach (var quote in vegas)
            {
                records.Currency(part.Currency).Underlying(quote.Underlying).Number(quote.Expiry).Text(Dates.Iso(quote.ExpiryDate));
                records.Number(quote.Strike).Number(quote.Vol);
                EndWith(records, quote.Vega, []);
            }
        }

        return records.Complete();
    }

    /// <summary>Prints the book's value, and then how each mark is met and what the book gains as it rises.</summary>
    public int PrintByMark(Market market, IReadOnlyList<PairFit> fits)
    {
        var parts = Parts("Moving each mark", (part, run) => part.RiskByMark(run));
        var fitOf = fits.SelectMany(pair => pair.Marks.Select(fit => (pair.Expiry, Fit: fit))).ToLookup(each => each.Fit.Mark);
        string[] figures =
        [
            "id", "asset_1", "contract_1", "asset_2", "contract_2", "expiry", "strike", "price", "tolerance", "fitted_price", "normal_vol",
            "sensitivity", "value",
        ];
        using var records = call.OpenRecords(book.Columns([], figures));
        foreach (var (part, slopes) in parts)
        {
            WriteTotal(records, part);
            foreach (var (mark, slope) in market.Marks.Zip(slopes))
            {
                var (expiry, fit) = fitOf[mark].First();
                WriteMark(records.Currency(part.Currency), mark, expiry).Number(fit.Price).Number(fit.NormalVol);
                EndWith(records, slope, fit.Warning is { } doubt ? [doubt.Message] : []);
            }
        }

        return records.Complete();
    }

    private static RecordWriter WriteMark(RecordWriter records, Mark mark, double? expiry)
    {
        records.Text(mark.Id);
        foreach (var leg in mark.Contract.Legs.Where(leg => leg.Weight != 0))
        {
            records.Underlying(leg.Underlying);
        }

        return records.Number(expiry).Number(mark.Contract.Strike).Number(mark.Price).Number(mark.Tolerance);
    }

    private static void EndWith(RecordWriter records, Result<double> slope, string[] warnings) =>
        records.Number(slope.IsOk ? slope.Value : null).End(warnings, slope.IsOk ? null : Faults.Describe(slope.Fault));

    /// <summary>Each currency that has a position with a value, or else the whole book.</summary>
    private List<(PortfolioValue Part, T Risks)> Parts<T>(string work, Func<PortfolioValue, RunOptions, T> find) =>
    [
        .. book.Value.ByCurrency().Where(part => part.Errors < part.Positions.Count).DefaultIfEmpty(book.Value)
            .Select(part => (part, call.WithBar(work, run => find(part, run)))),
    ];

    private void WriteTotal(RecordWriter records, PortfolioValue part)
    {
        var count = book.Whole.Count;
        records.Currency(part.Currency).Text("total").SkipTo("value").Number(count.IsNothing ? null : part.Value);
        records.End(count.Warnings, count.ErrorOf(part.Value));
    }
}
