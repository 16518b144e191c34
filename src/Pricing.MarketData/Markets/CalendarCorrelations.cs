namespace Pricing.MarketData;

/// <summary>The rows of a correlations file that give <c>months_apart</c>.</summary>
internal sealed class CalendarCorrelations(Header header)
{
    private const int MostRows = 5000;

    private readonly Column monthsApart = header.Find("months_apart");
    private readonly FirstValues<(Underlying Asset, int Months, double? Expiry), double> entries = new();
    private readonly Dictionary<(Underlying, int), bool> hasTerms = [];

    /// <summary>Takes a row, unless it gives no months apart.</summary>
    public bool TryAdd(TableRow row, Underlying first, Underlying second, double? expiry, double correlation)
    {
        if (row.Number(monthsApart) is not { } given)
        {
            return false;
        }

        if (first != second || first.Contract is not null)
        {
            throw row.Broken(monthsApart, "is only for an asset with itself, on a row that names no contract");
        }

        var months = double.IsInteger(given) && given is >= 1 and <= Market.MostMonthsApart
            ? (int)given
            : throw row.Broken(monthsApart, $"must be a whole number from 1 to {Market.MostMonthsApart}");
        var subject = $"{first} at {Wording.Counted(months, "month")} apart";
        hasTerms.TryAdd((first, months), expiry is not null);
        if (hasTerms[(first, months)] != expiry is not null)
        {
            throw Require.Refused("expiry", $"must be given on every row of {subject}, or on none");
        }

        entries.Add(row, (first, months, expiry), correlation, $"the correlation of {subject}");
        return true;
    }

    public Market AddTo(Market market, TableReader table)
    {
        if (entries.All.Count() > MostRows)
        {
            throw table.Fail(null, $"more than {MostRows} rows give {monthsApart.Name}, which is the limit.");
        }

        foreach (var ((asset, months, expiry), correlation) in entries.All)
        {
            if (expiry < 0)
            {
                table.Note($"skipped a correlation of {asset} at {Wording.Counted(months, "month")} apart, whose expiry has passed.");
                continue;
            }

            market = market.WithCalendarCorrelation(asset.Asset, months, correlation, expiry);
        }

        return market;
    }
}
