using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns of a file of shocks.</summary>
internal sealed class ShockColumns
{
    /// <summary>A bare number beyond these is more likely a per cent without its sign.</summary>
    private const double LeastShare = -1, MostShare = 4, MostVol = 0.99, MostCorrelation = 2, MostRate = 0.2;

    private readonly Column name, asset, contract, otherAsset, otherContract, currency;
    private readonly Column forward, forwardChange, vol, normalVol, correlation, rate;
    private readonly Column[] shocks;
    private readonly Sticky sticky;

    public ShockColumns(Header header, Sticky sticky)
    {
        this.sticky = sticky;
        name = header.Require("scenario", "name");
        asset = header.Find(ColumnNames.Asset);
        contract = header.Find(ColumnNames.Contract);
        otherAsset = header.Find("other_asset");
        otherContract = header.Find("other_contract");
        currency = header.Find("currency");
        forward = header.Find("forward", "forward_shift");
        forwardChange = header.Find("forward_change");
        vol = header.Find("vol", "vol_shift");
        normalVol = header.Find("normal_vol");
        correlation = header.Find("correlation", "correlation_shift");
        rate = header.Find("rate", "rate_shift");
        shocks = [forward, forwardChange, vol, normalVol, correlation, rate];
        if (!Array.Exists(shocks, column => column.IsPresent))
        {
            throw header.Lacks("forward, forward_change, vol, correlation or rate", Array.ConvertAll(shocks, column => column.Name));
        }
    }

    public static Func<string, bool> IsKnown => ColumnName.AnyOf(
        ["scenario", .. ColumnNames.Asset, .. ColumnNames.Contract, "forward", "forward_change", "vol", "correlation", "rate"]);

    public string NameIn(TableRow row) => row.Text(name) ?? throw row.Missing(name);

    /// <summary>A row's shifts. Those of zero are kept, so that the names that go with them are checked too.</summary>
    public Scenario Read(TableRow row)
    {
        if (!row.IsEmpty(asset) && Array.TrueForAll(shocks, row.IsMissing))
        {
            throw row.Broken(asset, "the row must also say how it moves. Write 0 if it does not");
        }

        var on = new ScenarioShift(row.Text(asset));
        List<ScenarioShift> shifts =
        [
            on with
            {
                Forward = Shift(row, forward, LeastShare, MostShare, $", or give an amount as {forwardChange.Name}"),
                Sticky = sticky,
                Vol = Shift(row, vol, -MostVol, MostVol) + Amount(row, normalVol),
                Correlation = Shift(row, correlation, -MostCorrelation, MostCorrelation),
                Other = OtherIn(row),
            },
        ];
        if (Amount(row, forwardChange) is not 0 and var amount)
        {
            shifts.Add(on with { ForwardChange = amount, Sticky = sticky });
        }

        var months = DeliveryPeriod.Parse(row.Text(contract)) is var (first, count)
            ? Enumerable.Range(0, count).Select(later => (ContractMonth?)first.Plus(later))
            : [row.Contract(contract)];
        return new Scenario([.. months.SelectMany(month => shifts.Select(shift => shift with { Contract = month }))]).Then(RatesIn(row));
    }

    private static double Amount(TableRow row, Column column) => row.IsMissing(column) ? 0 : row.Number(column)!.Value;

    private static double Shift(TableRow row, Column column, double least, double most, string otherCure = "")
    {
        if (row.IsMissing(column))
        {
            return 0;
        }

        var shift = row.Number(column, out var isPercent)!.Value;
        return isPercent || (shift >= least && shift <= most)
            ? shift
            : throw row.Broken(
                column, Invariant($"a bare shift must lie between {least} and {most}. Write a per cent as {shift}%{otherCure}"));
    }

    private Underlying? OtherIn(TableRow row)
    {
        if (row.IsEmpty(otherAsset) && row.IsMissing(otherContract))
        {
            return null;
        }

        var other = row.Text(otherAsset) ?? row.Text(asset) ?? throw row.Missing(otherAsset);
        return row.IsMissing(correlation)
            ? throw Require.Broken(correlation.Name, "empty", "must be given, since the row names a pair")
            : new Underlying(other).At(row.Contract(otherContract));
    }

    private Scenario RatesIn(TableRow row)
    {
        var shift = Shift(row, rate, -MostRate, MostRate);
        if (shift == 0)
        {
            return row.IsEmpty(currency) || !row.IsMissing(rate)
                ? Scenario.None
                : throw row.Broken(currency, $"must be empty, since it says only whose {rate.Name} moves");
        }

        return row.IsEmpty(asset) && row.IsMissing(contract)
            ? Scenario.Rates(shift, row.Text(currency))
            : throw row.Broken(rate, "rates belong to no asset or contract: give it a row of its own, with the same scenario");
    }
}
