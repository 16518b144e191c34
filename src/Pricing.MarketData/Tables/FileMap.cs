namespace Pricing.MarketData;

/// <summary>The entries of a <see cref="ColumnMap"/> that are one file's.</summary>
internal sealed class FileMap
{
    private readonly ReadOptions options;
    private readonly Func<string, bool> isOurs;
    private readonly KeyValuePair<string, string>[] entries;
    private readonly string[] theirKeys;
    private List<string> lacking = [];

    /// <param name="options">The file's.</param>
    /// <param name="isOurs">Tests whether the file's reader knows a key.</param>
    public FileMap(ReadOptions options, Func<string, bool> isOurs)
    {
        this.options = options;
        this.isOurs = isOurs;
        entries = Array.FindAll(options.Map, IsForThisFile);
        theirKeys = [.. entries.Select(entry => ColumnName.Parse(entry.Value).Key).Where(key => key.Length > 0)];
    }

    /// <summary>Whether a key is one of ours, or the user's name for one.</summary>
    public bool IsKnown(string key) => isOurs(key) || theirKeys.Contains(key);

    public void ApplyTo(Header header) =>
        lacking = header.Map(Array.FindAll(entries, entry => !(options.IsBesideMainFile && TakesKnownColumn(entry, header))));

    /// <summary>The main file is read last, so it tells of the entries that have served no file.</summary>
    /// <exception cref="InputException">An entry gives one of its columns a name that is not read.</exception>
    public void Check(Header header, Action<string> note)
    {
        if (options.IsBesideMainFile)
        {
            options.ColumnMap.Served(header.Mapped);
            return;
        }

        foreach (var entry in entries.Where(entry => lacking.Contains(entry.Value) && !options.ColumnMap.HasServed(entry.Key)))
        {
            note($"warning: {options.Names.Map} names {CellText.Quote(entry.Value)}, but this file has no such column.");
        }

        if (header.UnreadOfMap.FirstOrDefault() is { } ours)
        {
            throw header.Fail($"{options.Names.Map} names {CellText.Quote(ours)}, but no column of that name is read from this file.");
        }
    }

    private bool IsForThisFile(KeyValuePair<string, string> entry)
    {
        var isRead = isOurs(ColumnName.Key(entry.Key));
        if (!options.IsBesideMainFile)
        {
            return isRead || !options.ColumnMap.HasServed(entry.Key);
        }

        // Setting aside a book's own column named contract must not take the curves' contracts.
        return entry.Value.Length > 0 ? isRead : !isRead;
    }

    /// <summary>Every file has a column of a given number, so beside the main file a number only names one that is unknown.</summary>
    private bool TakesKnownColumn(KeyValuePair<string, string> entry, Header header) =>
        int.TryParse(entry.Value, out var number)
        && (header.Keys.Contains(ColumnName.Key(entry.Key)) || isOurs(header.Keys.ElementAtOrDefault(number - 1) ?? ""));
}
