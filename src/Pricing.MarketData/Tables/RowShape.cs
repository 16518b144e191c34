using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>
/// Tells a row whose cells have slipped sideways, after an unquoted 1,500, from one with a harmless extra separator at its end.
/// </summary>
/// <param name="header">The header of a text file.</param>
/// <param name="sample">Its first rows.</param>
internal sealed class RowShape(Cells header, List<Cells> sample)
{
    /// <summary>Some exports end every row but the header with a separator.</summary>
    private readonly int usualCount = sample.Count > 0 && sample.TrueForAll(row => row.Count == sample[0].Count)
        ? Math.Max(sample[0].Count, header.Count)
        : header.Count;

    /// <summary>None of a slipped row's numbers can be trusted.</summary>
    public void RefuseIfSlipped(Cells row)
    {
        if (row.Width > header.Count || (row.Count > usualCount && MayHoldSplitNumber(row)))
        {
            throw Slipped(row);
        }
    }

    public bool IsShort(Cells row) => row.Count < header.Width;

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
