namespace Pricing.MarketData;

/// <summary>A table's column names. It remembers which ones a reader asked for, and so knows the rest to be unknown.</summary>
internal sealed class Header
{
    private readonly string file;
    private readonly string[] keys;
    private readonly Unit[] units;
    private readonly bool[] used;
    private readonly List<string[]> lacking = [];

    public Header(string file, Cells? row, Unit[]? unitsRow)
    {
        this.file = file;
        Line = row?.Line;
        Names = row?.ToArray() ?? [];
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

    /// <summary>The column of the first of these names that the file has. Messages call it by the first name.</summary>
    /// <exception cref="InputException">The file has that column twice.</exception>
    public Column Find(params string[] names)
    {
        var found = FindAll(names);
        if (found.Count > 1)
        {
            throw new InputException(file, Line, FormattableString.Invariant(
                $"columns {found[0].Index + 1} and {found[1].Index + 1} are both named {names[0]}. Rename or remove one."));
        }

        return found.Count == 1 ? found[0] : new(names[0], -1);
    }

    /// <summary>
    /// Every column that has one of these names. No other column is taken for a slip for them, since they are common words.
    /// </summary>
    public Column[] Any(params string[] names)
    {
        var isWanted = ColumnName.AnyOf(names);
        return [.. Enumerable.Range(0, keys.Length).Where(i => isWanted(keys[i])).Select(i => At(i))];
    }

    /// <summary>The column whose name is a stem and then two numbers apart, in either order.</summary>
    /// <exception cref="InputException">The file has that column twice.</exception>
    public Column FindNumbered(string name, string stem, int first, int second)
    {
        int[] found = [.. Enumerable.Range(0, keys.Length).Where(i => ColumnName.Stem(keys[i]) == stem && HasNumbers(Names[i]))];
        return found.Length <= 1
            ? found is [var only] ? At(only, name) : new(name, -1)
            : throw Fail($"columns {found[0] + 1} and {found[1] + 1} are both named {name}. Rename or remove one.");

        bool HasNumbers(string text) =>
            string.Concat(text.Select(c => char.IsAsciiDigit(c) ? c : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var a, var b]
            && ((a, b) == ($"{first}", $"{second}") || (b, a) == ($"{first}", $"{second}"));
    }

    /// <summary>Every column of the first of these names that the file has, from left to right.</summary>
    public List<Column> FindAll(params string[] names)
    {
        List<Column> found = [];
        for (var n = 0; n < names.Length && found.Count == 0; n++)
        {
            var key = ColumnName.Key(names[n]);
            for (var i = 0; i < keys.Length; i++)
            {
                if (keys[i] == key)
                {
                    found.Add(At(i, names[0]));
                }
            }
        }

        if (found.Count == 0)
        {
            lacking.Add(names);
        }

        return found;
    }

    /// <summary>Counts these columns as known, though nothing reads them.</summary>
    public void Accept(params string[] names)
    {
        var isAccepted = ColumnName.AnyOf(names);
        for (var i = 0; i < keys.Length; i++)
        {
            used[i] |= isAccepted(keys[i]);
        }
    }

    /// <summary>As <see cref="Find"/>, for a column without which no row can be answered.</summary>
    public Column Require(params string[] names) => Find(names) is { IsPresent: true } column ? column : throw Lacks(names[0], names);

    /// <summary>The error for a file that lacks <paramref name="what"/>, which one of these columns would give.</summary>
    public InputException Lacks(string what, params string[] names)
    {
        for (var i = 0; i < keys.Length; i++)
        {
            foreach (var name in names)
            {
                if (IsSlip(i, name))
                {
                    return new(
                        file, Line, $"there is no column {what}. Column {CellText.Quote(Names[i])} is unknown: did you mean {name}?");
                }
            }
        }

        return new(file, Line, $"there is no column {what}. The columns are: {List(Names.Where(name => name.Length > 0))}.");
    }

    public InputException Fail(string reason) => new(file, Line, reason);

    /// <summary>The column at an index from 0, for layouts that go by position.</summary>
    public Column At(int index, string? name = null)
    {
        var isNamed = index < keys.Length;
        if (isNamed)
        {
            used[index] = true;
        }

        return new(
            name ?? (isNamed && keys[index].Length > 0 ? Names[index] : FormattableString.Invariant($"column {index + 1}")),
            index,
            isNamed ? units[index] : Unit.Plain);
    }

    /// <summary>The columns that no reader asked for, as one line, or null when there are none.</summary>
    public string? DescribeUnknown()
    {
        List<string> unknown = [];
        for (var i = 0; i < keys.Length; i++)
        {
            if (!used[i] && Names[i].Length > 0)
            {
                unknown.Add(Names[i]);
            }
        }

        return unknown.Count == 0 ? null : $"ignored the unknown column{(unknown.Count == 1 ? "" : "s")} {List(unknown)}.";
    }

    /// <summary>Each unknown column that looks like a slip for one that the file lacks.</summary>
    public IEnumerable<(string Typed, string Wanted)> Slips() =>
        from i in Enumerable.Range(0, keys.Length)
        let wanted = lacking.Find(names => IsSlip(i, names[0]))
        where wanted is not null
        select (Names[i], wanted[0]);

    /// <summary>A warning for each of the <see cref="Slips"/>.</summary>
    public List<string> Misspellings() =>
        [.. Slips().Select(slip => $"column {CellText.Quote(slip.Typed)} is unknown and was ignored: did you mean {slip.Wanted}?")];

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => name.Length > 60 ? CellText.Quote(name) : name));

    /// <summary>A wanted name with a remark after it, as in <c>Rate (cont.)</c> or <c>rate_pct</c>, counts too.</summary>
    private bool IsSlip(int index, string name)
    {
        if (used[index])
        {
            return false;
        }

        string typed = keys[index], wanted = ColumnName.Key(name);
        var bracket = Names[index].AsSpan().IndexOfAny('(', '[');
        return ColumnName.IsSlipFor(typed, wanted)
            || (bracket > 0 && ColumnName.Key(Names[index].AsSpan(0, bracket)) == wanted)
            || (typed.Length > wanted.Length + 1 && typed.StartsWith(wanted, StringComparison.Ordinal)
                && Units.Parse(typed[wanted.Length..]) is not null);
    }
}
