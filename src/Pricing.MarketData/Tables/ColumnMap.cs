using System.Collections.Concurrent;

namespace Pricing.MarketData;

/// <summary>The user's names for our columns. One map serves every file of a run, and each file takes the entries that are its.</summary>
internal sealed class ColumnMap(KeyValuePair<string, string>[] entries)
{
    private readonly ConcurrentDictionary<string, bool> served = [];

    public static ColumnMap None { get; } = new([]);

    /// <summary>From our name to the file's. An empty one sets the column aside.</summary>
    public KeyValuePair<string, string>[] Entries => entries;

    /// <summary>The entries for one file.</summary>
    /// <param name="isKnown">Tests whether the file's reader knows a key.</param>
    /// <param name="isBesideMainFile">Whether it is a market's file, which is read before the main one.</param>
    public KeyValuePair<string, string>[] For(Func<string, bool> isKnown, bool isBesideMainFile) => Array.FindAll(entries, entry =>
    {
        var isOurs = isKnown(ColumnName.Key(entry.Key));
        if (!isBesideMainFile)
        {
            // An entry that no file has used stays, so that the main file tells of it.
            return isOurs || !HasServed(entry.Key);
        }

        // Setting aside a book's own column named contract must not take the curves' contracts.
        return entry.Value.Length > 0 ? isOurs : !isOurs;
    });

    /// <summary>Records that a file beside the main one has columns for these names of ours.</summary>
    public void Served(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            served[name] = true;
        }
    }

    public bool HasServed(string name) => served.ContainsKey(name);
}
