namespace Pricing.MarketData;

/// <summary>
/// Finds a file's assets that have no prices but are a slip away from one that has, since their rows would be lost. Tickers may truly
/// be a letter apart, so a name is an asset of its own if the file says the same thing of both.
/// </summary>
internal sealed class AssetSlips(Market market)
{
    /// <summary>Among shorter names another letter makes another ticker, as in CL and CO.</summary>
    private const int ShortestWithOtherLetter = 5;

    private const int ShortestWithSlip = 3;

    private readonly OrderedDictionary<string, (string Name, int Line, HashSet<object> Subjects)> named = [];

    /// <param name="row">The row.</param>
    /// <param name="asset">An asset that it names.</param>
    /// <param name="subject">What it says of it: the day, or the rest of the pair.</param>
    public void Add(TableRow row, Underlying asset, object subject)
    {
        if (!named.TryGetValue(asset.Key, out var entry))
        {
            named[asset.Key] = entry = (asset.Asset, row.Line, []);
        }

        entry.Subjects.Add(subject);
    }

    /// <exception cref="InputException">A name is a slip.</exception>
    public void Refuse(TableReader table)
    {
        var priced = market.Assets.Select(asset => new Underlying(asset)).ToList();
        foreach (var (name, line, subjects) in named.Values.Where(entry => market.State.Find(new(entry.Name)) is not { HasPrices: true }))
        {
            var meant = priced.Find(asset =>
                IsSlip(name, asset.Asset) && !(named.TryGetValue(asset.Key, out var other) && other.Subjects.Overlaps(subjects)));
            if (meant is not null)
            {
                throw table.Fail(
                    line,
                    $"the market has no prices for {CellText.Quote(name)}: did you mean {meant.Asset}? "
                        + "Correct the name. If it is another asset, give it a curve or a smile, or remove its rows.");
            }
        }
    }

    private static bool IsSlip(string typed, string known)
    {
        var (a, b) = (ColumnName.Key(typed), ColumnName.Key(known));

        // CL1 and CL2 are two series.
        if (a == b || !a.Where(char.IsDigit).SequenceEqual(b.Where(char.IsDigit)))
        {
            return a == b;
        }

        var hasOtherLetter = a.Length == b.Length && !a.Order().SequenceEqual(b.Order());
        var shortest = hasOtherLetter ? ShortestWithOtherLetter : ShortestWithSlip;
        return Math.Min(a.Length, b.Length) >= shortest && Math.Abs(a.Length - b.Length) <= 1 && ColumnName.Distance(a, b) == 1;
    }
}
