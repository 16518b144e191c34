using System.Text;

namespace Pricing.MarketData;

/// <summary>The character between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Whichever the file's own numbers show.</summary>
    Detect,

    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>The order of the parts of a date such as 01/02/24.</summary>
public enum DateOrder
{
    /// <summary>Whichever the file's own dates show.</summary>
    Detect,

    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day.</summary>
    YearFirst,
}

/// <summary>What a file cannot say for itself. Where a file can be read in two ways, a reader names the option that settles it.</summary>
public sealed record ReadOptions
{
    /// <summary>Each parameter sets the property of its name.</summary>
    public ReadOptions(
        DateOnly? asOf = null,
        DecimalMark decimalMark = DecimalMark.Detect,
        DateOrder dateOrder = DateOrder.Detect,
        char? separator = null,
        Encoding? encoding = null,
        string? sheet = null,
        Action<string>? onNote = null)
    {
        AsOf = asOf;
        DecimalMark = decimalMark;
        DateOrder = dateOrder;
        Separator = separator;
        Encoding = encoding;
        Sheet = sheet;
        OnNote = onNote;
    }

    /// <summary>The day from which dates are turned into year fractions, by Actual/365 Fixed.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>Settles numbers such as 1,234.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>Settles dates such as 01/02/2024.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark. The default is UTF-8.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The name of the sheet to read from a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Receives remarks on the file as a whole, such as columns ignored and rows skipped.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>What messages call the settings that would cure a fault.</summary>
    internal SettingNames Names { get; init; } = SettingNames.Parameters;

    /// <summary>Gives the rows of a table that is held in memory under a path's name, or null if the path is a file's.</summary>
    internal Func<string, IRowSource?>? Tables { get; init; }

    /// <summary>The file's own name for each of ours that it spells differently.</summary>
    internal KeyValuePair<string, string>[] Map => ColumnMap.Entries;

    internal ColumnMap ColumnMap { get; private init; } = ColumnMap.None;

    /// <summary>Whether the file is a market's, or the rates of a file of quotes.</summary>
    internal bool IsBesideMainFile { get; private init; }

    /// <summary>These options for files that have other names for their columns.</summary>
    /// <param name="map">
    /// From our name to the file's, or to the column's number from 1. An empty name sets the column aside, but for one
    /// that a market's file needs.
    /// </param>
    public ReadOptions WithMap(IEnumerable<KeyValuePair<string, string>> map) => this with { ColumnMap = new([.. map]) };

    /// <summary>The sheet is meant for the main file only.</summary>
    internal ReadOptions ForAnotherFile() => this with { Sheet = null, IsBesideMainFile = true };
}
