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

    public void WriteTotal(RecordWriter records, int valueColumn)
    {
        records.Text("total").SkipTo(valueColumn).Number(Count.IsNothing ? null : Value.Value);
        RowReport.WriteStatus(records, Count.Warnings, Count.Error);
    }
}
