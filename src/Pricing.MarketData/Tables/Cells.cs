using System.Runtime.CompilerServices;

namespace Pricing.MarketData;

/// <summary>What a workbook knows of a cell. Every cell of a text file is <see cref="Text"/>.</summary>
internal enum CellKind : byte
{
    Text,

    /// <summary>A stored number, written with a decimal point whatever the notation of the text cells.</summary>
    Number,

    /// <summary>A stored number that is shown as a percentage.</summary>
    Percent,
}

/// <summary>The trimmed cells of one row, in a buffer that the next row can reuse.</summary>
internal sealed class Cells
{
    private char[] text = new char[128];
    private Cell[] cells = new Cell[16];

    /// <summary>The line of the text file or the row of the sheet, from 1.</summary>
    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>How many cells are not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>The index of the first cell that is not empty.</summary>
    public int FirstFilled { get; private set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; private set; }

    public int Characters { get; private set; }

    /// <summary>A cell's text, which is empty outside the row.</summary>
    public ReadOnlySpan<char> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)index < (uint)Count ? text.AsSpan(cells[index].Start, cells[index].Length) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmptyAt(int index) => (uint)index >= (uint)Count || cells[index].Length == 0;

    public CellKind KindOf(int index) => (uint)index < (uint)Count ? cells[index].Kind : CellKind.Text;

    public void Start(int line) => (Line, Count, Filled, FirstFilled, Width, Characters) = (line, 0, 0, 0, 0, 0);

    public void Add(ReadOnlySpan<char> cell, CellKind kind = CellKind.Text)
    {
        cell = cell is [] or [> ' ' and <= '~'] or [> ' ' and <= '~', .., > ' ' and <= '~'] ? cell : Trim(cell);
        var start = Characters;
        if (start + cell.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (start + cell.Length));
        }

        if (Count == cells.Length)
        {
            Array.Resize(ref cells, 2 * Count);
        }

        cell.CopyTo(text.AsSpan(start));
        cells[Count++] = new(start, cell.Length, kind);
        Characters += cell.Length;
        if (!cell.IsEmpty)
        {
            FirstFilled = Filled++ == 0 ? Count - 1 : FirstFilled;
            Width = Count;
        }
    }

    public string[] ToArray()
    {
        var all = new string[Count];
        for (var i = 0; i < Count; i++)
        {
            all[i] = this[i].ToString();
        }

        return all;
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    // NULs, end-of-file marks, zero-width spaces and byte-order marks are left behind by exports and by joining files.
    private static bool IsPadding(char c) =>
        c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\u200B' or '\u200E' or '\u200F' or '\uFEFF');

    private readonly record struct Cell(int Start, int Length, CellKind Kind);
}
