namespace Pricing.MarketData;

/// <summary>Recognises the rows that people put in a table and that are not data.</summary>
internal sealed class FillerRows(Cells? header, IReadOnlyList<Cells> sample)
{
    private static readonly string[] RemarkStarts =
    [
        "#", "```", "* ", "source:", "sources:", "note:", "notes:", "disclaimer", "copyright", "©",
        "exported ", "generated ", "downloaded ", "end of ",
    ];

    private int filledAbove;
    private bool isTotalAName;

    /// <summary>The units of a row that stands right under the header and names nothing else, or null.</summary>
    public static Unit[]? UnitsIn(Cells row)
    {
        var units = new Unit[row.Count];
        var named = 0;
        for (var i = 0; i < row.Count; i++)
        {
            if (row[i].ContainsAnyInRange('0', '9'))
            {
                return null;
            }

            if (row[i].Length > 0 && Units.Parse(row[i]) is { } unit)
            {
                (units[i], named) = (unit, named + 1);
            }
        }

        return 2 * named > row.Filled ? units : null;
    }

    /// <summary>What the row is, or null when it is data. Call it once for each row, in order.</summary>
    public string? Describe(Cells row)
    {
        var first = row[row.FirstFilled];
        var kind = IsRemark(row, first) ? "a remark" : IsHeaderAgain(row) ? "the header again" : IsTotal(row) ? "a row of totals" : null;
        filledAbove = kind is null ? row.Filled : filledAbove;
        return kind;
    }

    private static bool IsTotalLabel(string text) => text is [.., not (>= '0' and <= '9')] && ColumnName.Key(text)
        is "total" or "totals" or "subtotal" or "grandtotal" or "booktotal" or "sum" or "summe" or "gesamt" or "totaal" or "totale";

    private bool IsRemark(Cells row, string first)
    {
        if (row.Filled > 1)
        {
            return first.StartsWith("# ", StringComparison.Ordinal) && row.Count != header?.Count;
        }

        var isRule = first.Length >= 3 && first.Trim('-', '=', '_').Length == 0;
        return isRule || Array.Exists(RemarkStarts, start => first.StartsWith(start, StringComparison.OrdinalIgnoreCase));
    }

    private bool IsHeaderAgain(Cells row)
    {
        var same = 0;
        while (same < row.Width && row[same].Equals(header?[same], StringComparison.OrdinalIgnoreCase))
        {
            same++;
        }

        return same == row.Width && same == header?.Width;
    }

    /// <summary>Total is also a company, so the label is not enough: the rest must be numbers, and few of them or sums.</summary>
    private bool IsTotal(Cells row)
    {
        if (isTotalAName || !IsTotalLabel(row[row.FirstFilled]))
        {
            return false;
        }

        var holdsSum = row.Line > sample[^1].Line;
        for (var i = row.FirstFilled + 1; i < row.Width; i++)
        {
            if (!CellText.IsPlaceholder(row[i]) && !NumberText.Parse(row[i]).IsNumber)
            {
                return false;
            }

            holdsSum = holdsSum || IsSumOfRowsAbove(row, i);
        }

        isTotalAName = !holdsSum && 2 * row.Filled > filledAbove && row.Filled > 2;
        return !isTotalAName;
    }

    private bool IsSumOfRowsAbove(Cells row, int column)
    {
        static double Value(ReadOnlySpan<char> cell) =>
            NumberText.Parse(cell) is var number ? number.WithPoint ?? number.WithComma ?? 0 : 0;

        var total = Value(row[column]);
        var sum = 0.0;
        var terms = 0;
        for (var i = sample.Count - 1; i >= 0 && total != 0; i--)
        {
            var above = sample[i];
            if (above.Line < row.Line && above.Line > (header?.Line ?? 0) && !IsTotalLabel(above[above.FirstFilled]))
            {
                sum += Value(above[column]);
                terms++;
                if (terms > 1 && Math.Abs(sum - total) <= 1e-9 * Math.Abs(total))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
