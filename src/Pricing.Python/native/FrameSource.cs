using System.Globalization;
using Pricing.MarketData;

namespace Pricing.Native;

/// <summary>
/// A DataFrame as a sheet: its numbers are numbers, whatever notation its texts have.
/// The names are line 0, so that lines count rows from 1.
/// </summary>
internal sealed class FrameSource : IRowSource
{
    private readonly FrameColumn[] columns;
    private int line = -1;

    public FrameSource(string name, Request[] given) => columns = given.Length <= TableLimits.Columns
        ? Array.ConvertAll(given, FrameColumn.Of)
        : throw new InputException(name, null, TableLimits.TooManyColumns);

    public char? Separator => null;

    public Cells? Read()
    {
        if (columns.Length == 0 || ++line > columns[0].Numbers.Length)
        {
            return null;
        }

        if (line == 0)
        {
            return new(line, Array.ConvertAll(columns, column => column.Name));
        }

        var texts = new string[columns.Length];
        var kinds = new CellKind[columns.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            (texts[i], kinds[i]) = columns[i].At(line - 1);
        }

        return new(line, texts, kinds);
    }

    public void Dispose()
    {
    }

    /// <summary>A cell holds its text where its number is NaN. A column of numbers alone has no texts.</summary>
    private sealed record FrameColumn(string Name, double[] Numbers, string[]? Texts)
    {
        public static FrameColumn Of(Request column) =>
            new(column.Text("name"), column.Numbers("numbers"), column.Has("texts") ? column.Texts("texts") : null);

        public (string Text, CellKind Kind) At(int row) => double.IsNaN(Numbers[row])
            ? (Texts?[row] ?? "", CellKind.Text)
            : (Numbers[row].ToString(CultureInfo.InvariantCulture), CellKind.Number);
    }
}
