using System.Collections.Concurrent;

namespace Pricing.MarketData;

/// <summary>The user's names for our columns. One map serves every file of a run, and each file takes the entries that are its.</summary>
internal sealed class ColumnMap(KeyValuePair<string, string>[] entries)
{
    private readonly ConcurrentDictionary<string, bool> served = [];

    public static ColumnMap None { get; } = new([]);

    /// <summary>From our name to the file's. An empty one sets the column aside.</summary>
    public KeyValuePair<string, string>[] Entries => entries;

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
