namespace Pricing.MarketData;

/// <summary>An option with the model to price it under.</summary>
internal sealed record ModelCase(Model Model, SpreadOption Option, double[] Forwards, double Quantity, double DiscountFactor)
{
    public bool HasExactPrice { get; } = Model.HasExactPrice(Option, Forwards);
}

/// <summary>One row of a cases file. It has either a case or an error.</summary>
internal sealed record CaseRow(string Id, ModelCase? Case, IReadOnlyList<string> Warnings, string? Error = null);

/// <summary>Streams a file of book rows of one or two legs, with a model in place of their vols.</summary>
internal sealed class CaseReader : IDisposable
{
    private readonly TableReader table;
    private readonly ContractColumns contract;
    private readonly ModelColumns model;
    private readonly ForwardColumns[] forwards;
    private readonly Column[] weights, thirdLeg;
    private readonly List<string> misspellings;

    /// <exception cref="InputException">The file is unusable.</exception>
    public CaseReader(string path, ReadOptions options)
    {
        table = TableReader.Open(path, options, ColumnName.AnyOf([.. ContractColumns.Names, .. ModelColumns.Names, "forward_1", "forward_2", "spot_1", "spot_2"]));
        try
        {
            var header = table.RequireHeader("expiry, forward_1, v0 and nu");
            (contract, model) = (new(header), new(header));
            forwards = [new(header, "_1"), new(header, "_2")];
            weights = [header.Find("weight_1"), header.Find("weight_2")];
            thirdLeg = [header.Find("forward_3"), header.Find("spot_3")];
            misspellings = forwards[0].Forward.IsPresent || forwards[0].Spot.IsPresent ? table.ReportUnknownColumns() : throw header.Lacks("forward_1", "forward_1", "spot_1");
        }
        catch (InputException)
        {
            table.Dispose();
            throw;
        }
    }

    public IEnumerable<CaseRow> Rows() => table.Rows().Select((row, index) => Read(row, contract.Id(row, index + 1)));

    public void Dispose() => table.Dispose();

    private CaseRow Read(TableRow row, string id)
    {
        List<string> warnings = [.. misspellings];
        try
        {
            return new(id, ReadCase(row, warnings), warnings);
        }
        catch (ArgumentException fault)
        {
            return new(id, null, warnings, fault.Message);
        }
    }

    private ModelCase ReadCase(TableRow row, List<string> warnings)
    {
        if (Array.Find(thirdLeg, column => !row.IsMissing(column)) is { } extra)
        {
            throw row.Broken(extra, "must be empty, since a case has at most two legs. The library takes any number");
        }

        var terms = contract.Read(row);
        var legs = forwards[1].IsGiven(row) || !row.IsMissing(weights[1]) || model.GivesSecondLeg(row) ? 2 : 1;
        var levels = Array.ConvertAll(forwards[..legs], leg => leg.Read(row, terms.Discount.Rate, terms.Expiry)?.Forward ?? throw leg.Missing());
        var strike = terms.Strike ?? (legs == 2 ? 0 : throw row.Missing(contract.Strike));
        var option = SpreadOption.FromWeights(terms.Expiry, strike, weights[..legs].Select((weight, leg) => row.Fraction(weight) ?? (leg == 0 ? 1 : -1)), terms.Type);
        return new(model.Read(row, legs, warnings), option, levels, terms.Quantity, terms.Discount.Factor);
    }
}
