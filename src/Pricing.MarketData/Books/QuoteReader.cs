namespace Pricing.MarketData;

/// <summary>One row of a quotes file. Its quote means nothing when it has an error.</summary>
internal sealed record QuoteRow(string Id, PriceQuote Quote, IReadOnlyList<string> Warnings, string? Error = null);

/// <summary>Streams a file of vanilla option prices.</summary>
internal sealed class QuoteReader : IDisposable
{
    private readonly TableReader table;
    private readonly ContractColumns contract;
    private readonly ForwardColumns forward;
    private readonly Column price;
    private readonly List<string> misspellings;

    /// <exception cref="InputException">The file is unusable.</exception>
    public QuoteReader(string path, ReadOptions options)
    {
        table = TableReader.Open(path, options, ColumnName.AnyOf([.. ContractColumns.Names, "forward", "spot", "yield", "price"]));
        try
        {
            var header = table.RequireHeader("expiry, forward, strike and price");
            (contract, forward, price) = (new(header), new(header, ""), header.Require("price"));
            header.Require(ContractColumns.StrikeNames);
            misspellings = forward.Forward.IsPresent || forward.Spot.IsPresent ? table.ReportUnknownColumns() : throw header.Lacks("forward", "forward", "spot");
        }
        catch (InputException)
        {
            table.Dispose();
            throw;
        }
    }

    public IEnumerable<QuoteRow> Rows()
    {
        var number = 0L;
        foreach (var row in table.Rows())
        {
            yield return Read(row, contract.Id(row, ++number));
        }
    }

    public void Dispose() => table.Dispose();

    private QuoteRow Read(TableRow row, string id)
    {
        try
        {
            var terms = contract.Read(row);
            var quote = new PriceQuote(
                terms.Type,
                forward.Read(row, terms.Discount.Rate, terms.Expiry)?.Forward ?? throw forward.Missing(),
                terms.Strike switch { null => throw row.Missing(contract.Strike), > 0 and var strike => strike, _ => throw row.Broken(contract.Strike, "must be positive") },
                terms.Expiry > 0 ? terms.Expiry : throw row.Broken(contract.Expiry, "must be positive for a price to have a vol"),
                row.Number(price) ?? throw row.Missing(price),
                terms.Discount.Factor);
            return new(id, quote, misspellings);
        }
        catch (ArgumentException fault)
        {
            return new(id, default, misspellings, fault.Message);
        }
    }
}
