namespace Pricing.MarketData;

/// <summary>A file's values by their keys. A row may be repeated, but may not contradict an earlier one.</summary>
internal sealed class FirstValues<TKey, TValue>
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, (TValue Value, int Line)> known = [];

    public IEnumerable<(TKey Key, TValue Value)> All => known.Select(entry => (entry.Key, entry.Value.Value));

    /// <param name="row">The row.</param>
    /// <param name="key">What it is about.</param>
    /// <param name="value">What it says.</param>
    /// <param name="subject">The key, for a message.</param>
    /// <param name="mayDiffer">Whether a later value is passed over, even if it differs.</param>
    public void Add(TableRow row, TKey key, TValue value, string subject, bool mayDiffer = false)
    {
        if (!known.TryAdd(key, (value, row.Line)) && !mayDiffer && !Equals(known[key].Value, value))
        {
            throw Require.Refused(subject, $"is given on line {known[key].Line} too, with another value");
        }
    }
}
