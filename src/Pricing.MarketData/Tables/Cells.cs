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

/// <summary>The trimmed cells of one row.</summary>
internal sealed class Cells
{
    private readonly string[] texts;
    private readonly CellKind[] kinds;

    /// <summary>It takes over the arrays.</summary>
    public Cells(int line, string[] texts, CellKind[]? kinds = null)
    {
        this.texts = texts;
        this.kinds = kinds ?? [];
        Line = line;
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = Trim(texts[i]);
            if (texts[i].Length > 0)
            {
                FirstFilled = Filled == 0 ? i : FirstFilled;
                Filled++;
                Width = i + 1;
            }
        }
    }

    /// <summary>The line of the text file or the row of the sheet, from 1.</summary>
    public int Line { get; }

    public int Count => texts.Length;

    /// <summary>How many cells are not empty.</summary>
    public int Filled { get; }

    /// <summary>The index of the first cell that is not empty.</summary>
    public int FirstFilled { get; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; }

    /// <summary>A cell's text, which is empty outside the row.</summary>
    public string this[int index] => index >= 0 && index < texts.Length ? texts[index] : "";

    public CellKind KindOf(int index) => index >= 0 && index < kinds.Length ? kinds[index] : CellKind.Text;

    public string[] ToArray() => [.. texts];

    private static string Trim(string cell)
    {
        var rest = cell.AsSpan();
        while (!rest.IsEmpty && IsPadding(rest[0]))
        {
            rest = rest[1..];
        }

        while (!rest.IsEmpty && IsPadding(rest[^1]))
        {
            rest = rest[..^1];
        }

        return rest.Length == cell.Length ? cell : rest.ToString();
    }

    // NULs, end-of-file marks, zero-width spaces and byte-order marks are left behind by exports and by joining files.
    private static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\u200B' or '\u200E' or '\u200F' or '\uFEFF';
}
