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

/// <summary>What a file cannot say for itself. Whatever is left out is detected, and a reader says so when it cannot tell.</summary>
/// <param name="asOf">The day from which dates are turned into year fractions, by Actual/365 Fixed.</param>
/// <param name="decimalMark">Settles numbers such as 1,234.</param>
/// <param name="dateOrder">Settles dates such as 01/02/2024.</param>
/// <param name="separator">The character between the cells of a text file.</param>
/// <param name="encoding">The encoding of a text file that has no byte-order mark.</param>
/// <param name="sheet">The name of the sheet to read from a workbook.</param>
/// <param name="onNote">Receives remarks on the file as a whole, such as columns ignored and rows skipped.</param>
public sealed class ReadOptions(
    DateOnly? asOf = null,
    DecimalMark decimalMark = DecimalMark.Detect,
    DateOrder dateOrder = DateOrder.Detect,
    char? separator = null,
    Encoding? encoding = null,
    string? sheet = null,
    Action<string>? onNote = null)
{
    /// <summary>The day from which dates are turned into year fractions.</summary>
    public DateOnly? AsOf { get; } = asOf;

    /// <summary>Settles numbers such as 1,234.</summary>
    public DecimalMark DecimalMark { get; } = decimalMark;

    /// <summary>Settles dates such as 01/02/2024.</summary>
    public DateOrder DateOrder { get; } = dateOrder;

    /// <summary>The character between the cells of a text file.</summary>
    public char? Separator { get; } = separator;

    /// <summary>The encoding of a text file that has no byte-order mark.</summary>
    public Encoding? Encoding { get; } = encoding;

    /// <summary>The name of the sheet to read from a workbook.</summary>
    public string? Sheet { get; } = sheet;

    /// <summary>Receives remarks on the file as a whole.</summary>
    public Action<string>? OnNote { get; } = onNote;

    /// <summary>What messages call the settings that would cure a fault.</summary>
    internal SettingNames Names { get; private init; } = new(parameter => parameter);

    /// <summary>The file's own name for each of ours that it spells differently.</summary>
    internal KeyValuePair<string, string>[] Map { get; private init; } = [];

    /// <summary>These options for a file that has other names for its columns. They do not apply to a market's files.</summary>
    /// <param name="map">
    /// From our name to the file's, or to the column's number from 1. An empty name ignores the column that would be read.
    /// </param>
    public ReadOptions WithMap(IEnumerable<KeyValuePair<string, string>> map) => With(AsOf, Sheet, OnNote, Names, [.. map]);

    /// <summary>These options with another receiver of remarks.</summary>
    public ReadOptions WithNotes(Action<string>? onNote) => With(AsOf, Sheet, onNote, Names);

    /// <summary>These options with another day.</summary>
    public ReadOptions WithAsOf(DateOnly? asOf) => With(asOf, Sheet, OnNote, Names);

    /// <summary>These options for a program whose users know the settings by other names, such as flags.</summary>
    /// <param name="nameOf">Takes the name of a reader's parameter, such as <c>asOf</c>, and gives what a message should call it.</param>
    public ReadOptions WithSettingNames(Func<string, string> nameOf) => With(AsOf, Sheet, OnNote, new(Require.Given(nameOf)));

    /// <summary>For another file than the one that the sheet and the map are meant for.</summary>
    internal ReadOptions WithSheet(string? name) => With(AsOf, name, OnNote, Names, map: []);

    private ReadOptions With(
        DateOnly? day, string? sheetName, Action<string>? receiver, SettingNames names, KeyValuePair<string, string>[]? map = null) =>
        new(day, DecimalMark, DateOrder, Separator, Encoding, sheetName, receiver) { Names = names, Map = map ?? Map };
}
