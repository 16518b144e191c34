namespace Pricing.MarketData;

/// <summary>
/// Finds a file's assets that are a slip away from a known one, since their rows would be lost. Tickers may truly be a letter
/// apart, so a name is an asset of its own if the file says the same thing of both.
/// </summary>
internal sealed class AssetSlips
{
    /// <summary>Among shorter names another letter makes another ticker, as in CL and CO.</summary>
    private const int ShortestWithOtherLetter = 5;

    private const int ShortestWithSlip = 3;

    private readonly OrderedDictionary<string, (string Name, int Line, HashSet<object> Subjects)> named = [];

    /// <param name="row">The row.</param>
    /// <param name="asset">An asset that it names.</param>
    /// <param name="subject">What it says of it: the day, the contract, or the rest of the pair.</param>
    public void Add(TableRow row, Underlying asset, object subject)
    {
        if (!named.TryGetValue(asset.Key, out var entry))
        {
            named[asset.Key] = entry = (asset.Asset, row.Line, []);
        }

        entry.Subjects.Add(subject);
    }

    /// <summary>Refuses a name without prices that is a slip for one with.</summary>
    public void RefuseUnpriced(TableReader table, Market market) =>
        Refuse(table, market.Assets, "has no prices in the market", "give it a curve or a smile, or remove its rows");

    /// <summary>Refuses a name that stands once, and is a slip for one that stands more often.</summary>
    public void RefuseLone(TableReader table) => Refuse(
        table,
        [.. named.Values.Where(entry => entry.Subjects.Count > 1).Select(entry => entry.Name)],
        "has only this contract",
        "give it a second");

    private void Refuse(TableReader table, IReadOnlyList<string> known, string sign, string cure)
    {
        var assets = known.Select(asset => new Underlying(asset)).ToList();
        var keys = assets.Select(asset => asset.Key).ToHashSet();
        foreach (var (_, (name, line, subjects)) in named.Where(entry => !keys.Contains(entry.Key)))
        {
            var meant = assets.Find(asset =>
                IsSlip(name, asset.Asset) && !(named.TryGetValue(asset.Key, out var other) && other.Subjects.Overlaps(subjects)));
            if (meant is not null)
            {
                throw table.Fail(line, $"{CellText.Quote(name)} {sign}: did you mean {meant.Asset}? If it is another asset, {cure}.");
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
