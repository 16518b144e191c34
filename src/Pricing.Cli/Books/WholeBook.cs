using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A book valued all at once, for the answers that need every row together. Its rows' messages go to standard error.</summary>
internal sealed record WholeBook(PortfolioValue Value, RowCount Count)
{
    public static WholeBook Price(Invocation call, RowFile<Position> file, Market market, Method? method)
    {
        PortfolioValue? value = null;
        var rows = RowAnswer.Valued([.. file.Rows()], portfolio =>
            value = ProgressBar.IfSlow(call.Terminal, "Pricing", progress => portfolio.Price(market, method, progress, call.Cancellation)));
        return new(value!, new RowNotes(call.Note).AddAll(rows));
    }

    /// <summary>Prints the book's value, and then its vega in each quote.</summary>
    public int PrintByQuote(Invocation call)
    {
        var vegas = ProgressBar.IfSlow(call.Terminal, "Moving each quote", progress => Value.VegaByQuote(progress, call.Cancellation));
        using var records = call.OpenRecords(
            ["asset", "contract", "expiry", "expiry_date", "strike", "vol", "vega", "value", "status", "message"]);
        WriteTotal(records);
        foreach (var quote in vegas)
        {
            records.Underlying(quote.Underlying).Number(quote.Expiry).Text(Dates.Iso(quote.ExpiryDate));
            records.Number(quote.Strike).Number(quote.Vol);
            EndWith(records, quote.Vega, []);
        }

        return records.Complete();
    }

    /// <summary>Prints the book's value, and then how each mark is met and what the book gains as it rises.</summary>
    public int PrintByMark(Invocation call, Market market, IReadOnlyList<PairFit> fits)
    {
        var slopes = ProgressBar.IfSlow(call.Terminal, "Moving each mark", progress => Value.RiskByMark(progress, call.Cancellation));
        var fitOf = fits.SelectMany(pair => pair.Marks.Select(fit => (pair.Expiry, Fit: fit))).ToLookup(each => each.Fit.Mark);
        using var records = call.OpenRecords(
        [
            "id", "asset_1", "contract_1", "asset_2", "contract_2", "expiry", "strike", "price", "tolerance", "fitted_price", "normal_vol",
            "sensitivity", "value", "status", "message",
        ]);
        WriteTotal(records);
        foreach (var (mark, slope) in market.Marks.Zip(slopes))
        {
            var (expiry, fit) = fitOf[mark].First();
            records.Text(mark.Id);
            foreach (var leg in mark.Contract.Legs.Where(leg => leg.Weight != 0))
            {
                records.Underlying(leg.Underlying);
            }

            records.Number(expiry).Number(mark.Contract.Strike).Number(mark.Price).Number(mark.Tolerance);
            records.Number(fit.Price).Number(fit.NormalVol);
            EndWith(records, slope, fit.Warning is { } doubt ? [doubt.Message] : []);
        }

        return records.Complete();
    }

    private static void EndWith(RecordWriter records, Result<double> slope, string[] warnings) =>
        records.Number(slope.IsOk ? slope.Value : null).End(warnings, slope.IsOk ? null : Faults.Describe(slope.Fault));

    private void WriteTotal(RecordWriter records) =>
        records.Text("total").SkipTo("value").Number(Count.Errors > 0 ? null : Value.Value).End(Count.Warnings, Count.ErrorOf(Value.Value));
}
