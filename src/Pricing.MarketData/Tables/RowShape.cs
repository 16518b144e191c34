using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>
/// Tells a row that was cut off, or whose cells have slipped sideways after an unquoted 1,500, from one with a harmless separator more
/// or less at its end.
/// </summary>
/// <param name="header">The header of a text file.</param>
/// <param name="sample">Its first rows.</param>
internal sealed class RowShape(Cells header, List<Cells> sample)
{
    /// <summary>Some exports end every row but the header with a separator.</summary>
    private readonly int usualCount = sample.Count > 0 && sample.TrueForAll(row => row.Count == sample[0].Count)
        ? Math.Max(sample[0].Count, header.Count)
        : header.Count;

    private int neededCount;

    /// <summary>From now on a row must reach every column that is read and that any row fills, and every label that most fill.</summary>
    /// <param name="readWidth">The number of columns up to the last that is read.</param>
    public void RefuseShortRows(int readWidth)
    {
        var widths = sample.Select(row => Math.Min(row.Width, header.Width)).DefaultIfEmpty().Order().ToList();
        neededCount = Math.Max(widths[(widths.Count - 1) / 2], Math.Min(widths[^1], readWidth));
    }

    /// <summary>None of a slipped row's numbers can be trusted.</summary>
    public void RefuseIfSlipped(Cells row)
    {
        if (row.Width > header.Count || (row.Count > usualCount && MayHoldSplitNumber(row)))
        {
            throw Slipped(row);
        }

        if (row.Count < neededCount)
        {
            throw CutOff(row);
        }
    }

    public bool IsShort(Cells row) => row.Count < header.Width && row.Count >= neededCount;

    private FaultException CutOff(Cells row) => Require.Refused(
        "the row",
        Invariant($"has {row.Count} cells, and stops before {CellText.Quote(header[neededCount - 1])}, which other rows fill. ")
            + "Complete it, or end it with a separator for each empty cell");

    private FaultException Slipped(Cells row) => Require.Refused(
        "the row",
        Invariant($"has {row.Count} cells, but the header has {header.Count}. Put quotes around a cell that holds the separator, ")
            + "such as \"1,5\"");

    private static bool MayHoldSplitNumber(Cells row)
    {
        for (var i = 1; i < row.Width; i++)
        {
            if (row[i - 1] is [.., >= '0' and <= '9'] && row[i - 1].AsSpan().TrimStart("-+($").IndexOfAnyExceptInRange('0', '9') < 0
                && row[i] is [>= '0' and <= '9', ..])
            {
                return true;
            }
        }

        return false;
    }
}
