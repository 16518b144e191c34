namespace Pricing.Cli;

/// <summary>A running sum for each currency, with how its rows fared.</summary>
/// <param name="zero">The sum of no rows.</param>
internal sealed class CurrencySums<T>(T zero)
{
    private readonly List<(string? Currency, T Sum, RowCount Count)> sums = [];
    private RowCount ofUnknownCurrency;

    /// <summary>In the order of their first rows. A book of no rows has one sum too.</summary>
    public IEnumerable<(string? Currency, T Sum, RowCount Count)> All =>
        sums.Count == 0 ? [(null, zero, ofUnknownCurrency)] : sums.Select(each => each with { Count = each.Count + ofUnknownCurrency });

    public void Add(string? currency, RowCount count, Func<T, T> add)
    {
        if (!sums.Exists(each => each.Currency == currency))
        {
            sums.Add((currency, zero, default));
        }

        var place = sums.FindIndex(each => each.Currency == currency);
        sums[place] = (currency, add(sums[place].Sum), sums[place].Count + count);
    }

    /// <summary>Rows that failed before their currency was known may be missing from any sum.</summary>
    public void AddOfUnknownCurrency(RowCount count) => ofUnknownCurrency += count;
}
