using System.Globalization;

namespace Pricing.Cli;

/// <summary>
/// How one column of a table is printed, as decided from its first cells: text to the left, numbers to the right with equal decimals.
/// </summary>
internal sealed class TableColumn
{
    private const int Digits = 6;
    private const int MostDecimals = 7;
    private const int WidestText = 60;

    private readonly bool isNumeric;
    private readonly int decimals;

    /// <param name="index">The column's place in a record.</param>
    /// <param name="name">Its name.</param>
    /// <param name="cells">Its first cells, each a string, a double or null.</param>
    public TableColumn(int index, string name, List<object?> cells)
    {
        Index = index;
        Name = name;
        Heading = ("", name);
        IsEmpty = cells.TrueForAll(cell => cell is null or "");
        isNumeric = cells.Exists(cell => cell is double);
        decimals = DecimalsFor(cells);
        foreach (var cell in cells)
        {
            CellWidth = Math.Max(CellWidth, Math.Min(ScreenText.Width(Show(cell)), WidestText));
        }
    }

    public int Index { get; }

    public string Name { get; }

    public bool IsEmpty { get; }

    public (string Upper, string Lower) Heading { get; private set; }

    public int Width => Math.Max(CellWidth, Math.Max(Heading.Upper.Length, Heading.Lower.Length));

    private int CellWidth { get; }

    /// <summary>Breaks a name that is wider than its cells after an underscore, onto two lines.</summary>
    public void FoldHeading()
    {
        for (var cut = Name.IndexOf('_') + 1; cut > 0 && Name.Length - cut > 2; cut = Name.IndexOf('_', cut) + 1)
        {
            if (Math.Max(CellWidth, Math.Max(cut, Name.Length - cut)) < Width)
            {
                Heading = (Name[..cut], Name[cut..]);
            }
        }
    }

    public string Pad(object? cell)
    {
        var text = Show(cell);
        var padding = new string(' ', Math.Max(0, Width - ScreenText.Width(text)));
        return isNumeric ? padding + text : text + padding;
    }

    /// <summary>Enough for six digits of the largest number and three of the smallest, but none that every number leaves zero.</summary>
    private static int DecimalsFor(List<object?> cells)
    {
        var largest = 0.0;
        var smallest = double.MaxValue;
        var exact = 0;
        foreach (var cell in cells)
        {
            if (cell is double number && Math.Abs(number) is var size and > 0)
            {
                largest = Math.Max(largest, size);
                smallest = size < 1e-5 ? smallest : Math.Min(smallest, size);
                while (exact < MostDecimals && Math.Abs(Math.Round(size, exact) - size) > 1e-12 * size)
                {
                    exact++;
                }
            }
        }

        static int Needed(double size, int digits) => digits - 1 - (int)Math.Floor(Math.Log10(size));
        return largest == 0
            ? 0
            : Math.Min(exact, Math.Max(2, Math.Max(Needed(largest, largest < 1 ? Digits - 1 : Digits), Needed(smallest, 3))));
    }

    private string Show(object? cell)
    {
        if (cell is not double number)
        {
            return ScreenText.Harmless((string?)cell ?? "");
        }

        // A number that the column's decimals would blur, as a later row's may be, is printed with its own.
        var size = Math.Abs(number);
        var isClear = size >= 100 || Math.Abs(Math.Round(size, decimals) - size) <= 0.005 * size;
        var format = size >= 1e12 || (!isClear && size < 1e-4) ? "0.00e+0" : isClear ? $"F{decimals}" : "G4";
        return number.ToString(format, CultureInfo.InvariantCulture);
    }
}
