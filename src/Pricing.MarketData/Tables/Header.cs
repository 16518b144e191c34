namespace Pricing.MarketData;

/// <summary>A table's column names. It remembers which ones a reader asked for, and so knows the rest to be unknown.</summary>
internal sealed class Header
{
    private readonly string file;
    private readonly SettingNames settings;
    private readonly string[] keys;
    private readonly Unit[] units;
    private readonly bool[] used;
    private readonly List<string> lacking = [];
    private readonly HashSet<string> renamed = [];
    private readonly HashSet<string> read = [];
    private readonly List<Column> mapped = [];

    public Header(string file, int? line, string[] names, Unit[]? unitsRow, SettingNames settings)
    {
        this.settings = settings;
        this.file = file;
        Line = line;
        Names = names;
        keys = new string[Names.Count];
        units = new Unit[Names.Count];
        used = new bool[Names.Count];
        for (var i = 0; i < keys.Length; i++)
        {
            (keys[i], units[i]) = ColumnName.Parse(Names[i]);
            units[i] = units[i] == Unit.Plain && i < unitsRow?.Length ? unitsRow[i] : units[i];
        }
    }

    public int? Line { get; }

    /// <summary>The names as they are written.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The names as <see cref="ColumnName.Key"/> gives them, without their units.</summary>
    public IReadOnlyList<string> Keys => keys;

    /// <summary>The columns that no reader has asked for.</summary>
    public IEnumerable<int> Unread => Enumerable.Range(0, keys.Length).Where(i => !used[i]);

    /// <summary>The number of columns up to the last that a reader has asked for.</summary>
    public int ReadWidth => Array.LastIndexOf(used, true) + 1;

    /// <summary>Our names that the user has given to columns of this file.</summary>
    public IEnumerable<string> Mapped => mapped.Select(entry => entry.Name);

    /// <summary>Our names, among those that the user mapped, that no reader has asked for.</summary>
    public IEnumerable<string> UnreadOfMap => mapped.Where(entry => !used[entry.Index]).Select(entry => entry.Name);

    /// <summary>Applies the user's names for ours, and returns those that the file lacks.</summary>
    public List<string> Map(KeyValuePair<string, string>[] map)
    {
        var places = Array.ConvertAll(map, entry => PlacesOf(entry.Value));
        for (var i = 0; i < map.Length; i++)
        {
            if (places[i].Length > 0 || map[i].Value.Length == 0)
            {
                Rename(map[i].Key, places[i]);
                mapped.AddRange(places[i].Select(place => new Column(map[i].Key, place)));
            }
        }

        return [.. map.Where((entry, i) => places[i].Length == 0 && entry.Value.Length > 0).Select(entry => entry.Value)];
    }

    /// <summary>Gives a vendor's column our name, unless the user or an earlier call has settled that name.</summary>
    public void Alias(string ours, string theirs)
    {
        var key = ColumnName.Key(theirs);
        if (!renamed.Contains(ColumnName.Key(ours)) && !renamed.Contains(key) && keys.Contains(key))
        {
            Rename(ours, PlacesWhere(other => other == key));
        }
    }

    /// <summary>The column of the first of these names that the file has. Messages call it by the first name.</summary>
    /// <exception cref="InputException">The file has that column twice.</exception>
    public Column Find(params string[] names) => Only(FindAll(names), names[0]);

    /// <summary>As <see cref="Find"/>, for a column that changes no answer here, so that a name like it is no slip.</summary>
    public Column FindLabel(params string[] names) => Only(Spelt(names), names[0]);

    /// <summary>Every column whose key passes a test, from left to right.</summary>
    public List<Column> Where(Func<string, bool> isWanted, string? name = null) => [.. PlacesWhere(isWanted).Select(i => At(i, name))];

    /// <summary>The column whose name is a stem and then two numbers apart, in either order.</summary>
    /// <exception cref="InputException">The file has that column twice.</exception>
    public Column FindNumbered(string name, string stem, int first, int second)
    {
        var found = PlacesWhere(key => ColumnName.Stem(key) == stem).Where(i => HasNumbers(Names[i]));
        return Only([.. found.Select(i => At(i, name))], name);

        bool HasNumbers(string text) =>
            string.Concat(text.Select(c => char.IsAsciiDigit(c) ? c : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var a, var b]
            && ((a, b) == ($"{first}", $"{second}") || (b, a) == ($"{first}", $"{second}"));
    }

    /// <summary>Every column of the first of these names that the file has, from left to right.</summary>
    public List<Column> FindAll(params string[] names)
    {
        var found = Spelt(names);
        if (found.Count == 0)
        {
            lacking.Add(names[0]);
        }

        return found;
    }

    /// <summary>Whether a reader has found a column for this name of ours, under any spelling.</summary>
    public bool Reads(string name) => read.Contains(name);

    /// <summary>Counts these columns as known, though nothing reads them.</summary>
    public void Accept(params string[] names) => Where(ColumnName.AnyOf(names));

    /// <summary>As <see cref="Find"/>, for a column without which no row can be answered.</summary>
    public Column Require(params string[] names) => Find(names) is { IsPresent: true } column ? column : throw Lacks(names[0], names);

    /// <summary>The error for a file that lacks <paramref name="what"/>, which one of these columns would give.</summary>
    public InputException Lacks(string what, params string[] names)
    {
        if (SlipsFor(names).ToList() is [var (typed, wanted), ..])
        {
            return Fail($"there is no column {what}. Column {CellText.Quote(typed)} is unknown: did you mean {wanted}?");
        }

        var cure = names is [var first, ..] ? $" If one is {first}, give {settings.Map} {first}=NAME." : "";
        return Fail($"there is no column {what}. The columns are: {List(Names.Where(name => name.Length > 0))}.{cure}");
    }

    public InputException Fail(string reason) => new(file, Line, reason);

    /// <summary>The column at an index from 0, for layouts that go by position.</summary>
    public Column At(int index, string? name = null)
    {
        var isNamed = index < keys.Length;
        if (isNamed)
        {
            used[index] = true;
            read.Add(name ?? keys[index]);
        }

        return new(
            name ?? (isNamed && keys[index].Length > 0 ? Names[index] : FormattableString.Invariant($"column {index + 1}")),
            index,
            isNamed ? units[index] : Unit.Plain);
    }

    /// <summary>The columns that no reader asked for, as one line, or null when there are none.</summary>
    public string? DescribeUnknown()
    {
        var unknown = Unread.Select(i => Names[i]).Where(name => name.Length > 0).ToList();
        return unknown.Count == 0 ? null : $"ignored the unknown column{(unknown.Count == 1 ? "" : "s")} {List(unknown)}.";
    }

    /// <summary>Each unknown column that looks like a slip for one that the file lacks.</summary>
    public IEnumerable<(string Typed, string Wanted)> Slips() => SlipsFor(lacking);

    /// <summary>The error for an unknown column that would leave a default in force, if it was meant for one of ours.</summary>
    public InputException Doubts(string theirs, string ours) => Fail(
        $"column {CellText.Quote(theirs)} is unknown: did you mean {ours}? Then rename it, or give {settings.Mapping(ours, theirs)}. "
        + $"If it is only a label, set it aside with {settings.Hiding(theirs)}.");

    /// <summary>A warning for each of the <see cref="Slips"/>.</summary>
    public List<string> Misspellings() =>
        [.. Slips().Select(slip => $"column {CellText.Quote(slip.Typed)} is unknown and was ignored: did you mean {slip.Wanted}?")];

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => name.Length > 60 ? CellText.Quote(name) : name));

    /// <summary>A name that was mapped wins over its other spellings. Setting the first aside hides them all.</summary>
    private List<Column> Spelt(string[] names)
    {
        var spellings = Array.ConvertAll(names, name => ColumnName.Key(name));
        var chosen = Array.Find(spellings, key => renamed.Contains(key) && (key == spellings[0] || keys.Contains(key)))
            ?? Array.Find(spellings, keys.Contains);
        return Where(key => key == chosen, names[0]);
    }

    private Column Only(List<Column> found, string name) => found is [var first, var second, ..]
        ? throw Fail($"columns {first.Index + 1} and {second.Index + 1} are both named {name}. Rename or remove one.")
        : found.FirstOrDefault(Column.Absent(name));

    private IEnumerable<(string Typed, string Wanted)> SlipsFor(IEnumerable<string> names) =>
        from i in Unread
        where keys[i].Length > 0
        let wanted = names.FirstOrDefault(name => IsSlip(i, name))
        where wanted is not null
        select (Names[i], wanted);

    private int[] PlacesWhere(Func<string, bool> isWanted) => [.. Enumerable.Range(0, keys.Length).Where(i => isWanted(keys[i]))];

    private int[] PlacesOf(string name)
    {
        var key = ColumnName.Parse(name).Key;
        var named = PlacesWhere(other => key.Length > 0 && other == key);
        return named is [] && int.TryParse(name, out var number) && number >= 1 && number <= keys.Length ? [number - 1] : named;
    }

    /// <summary>Any column that had the name loses it.</summary>
    private void Rename(string ours, int[] places)
    {
        var key = ColumnName.Parse(ours).Key;
        renamed.Add(key);
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = places.Contains(i) ? key : keys[i] == key ? "" : keys[i];
        }
    }

    /// <summary>A wanted name with a remark after it, as in <c>Rate (cont.)</c> or <c>rate_pct</c>, counts too.</summary>
    private bool IsSlip(int index, string name)
    {
        string typed = keys[index], wanted = ColumnName.Key(name);
        var bracket = Names[index].AsSpan().IndexOfAny('(', '[');
        var remark = typed.StartsWith(wanted, StringComparison.Ordinal) ? typed[wanted.Length..] : "";
        return ColumnName.IsSlipFor(typed, wanted)
            || (bracket > 0 && ColumnName.Key(Names[index].AsSpan(0, bracket)) == wanted)
            || (remark is { Length: > 1 } and not ("currency" or "ccy" or "unit" or "units") && Units.Parse(remark) is not null);
    }
}
