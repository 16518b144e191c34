namespace Pricing.MarketData;

/// <summary>
/// Settles 1,234 and 01/02/2024: by the user's word, else by the cells of the column that can be read in one way only, else by those of the
/// file.
/// </summary>
internal sealed class Notation(IReadOnlyList<Cells> sample, char? separator, ReadOptions options)
{
    private const int WholeFile = -1;
    private const int Majority = 10;

    private readonly Dictionary<int, Votes> marks = [];
    private readonly Dictionary<int, Votes> orders = [];

    public ReadOptions Options => options;

    /// <summary>The order in which the file's vendor writes dates, for when its own cells do not tell.</summary>
    public DateOrder UsualOrder { get; set; }

    /// <summary>The decimal mark of a column's ambiguous numbers, or <see cref="DecimalMark.Detect"/> when nothing tells.</summary>
    public DecimalMark MarkOf(int column, bool hasPoint)
    {
        if (options.DecimalMark != DecimalMark.Detect)
        {
            return options.DecimalMark;
        }

        var votes = Poll(
            marks,
            column,
            static cell => NumberText.Parse(cell) is var number ? (number.WithPoint is not null, number.WithComma is not null) : default);

        // Spreadsheets write semicolons or tabs where the comma is the decimal mark, so those put a point in doubt.
        var isCustomary = votes.IsEmpty && hasPoint && separator is not (';' or '\t');
        return votes.FavoursFirst || isCustomary ? DecimalMark.Point : votes.FavoursSecond ? DecimalMark.Comma : DecimalMark.Detect;
    }

    /// <summary>The order of a column's dates, or <see cref="DateOrder.Detect"/> when nothing tells.</summary>
    public DateOrder OrderOf(int column)
    {
        if (options.DateOrder != DateOrder.Detect)
        {
            return options.DateOrder;
        }

        var votes = Poll(
            orders,
            column,
            static cell => DateText.Parse(cell) is var date ? (date.DayFirst is not null, date.MonthFirst is not null) : default);
        return votes.FavoursFirst ? DateOrder.DayFirst : votes.FavoursSecond ? DateOrder.MonthFirst : UsualOrder;
    }

    private Votes Poll(Dictionary<int, Votes> known, int column, Func<ReadOnlySpan<char>, (bool First, bool Second)> readings)
    {
        if (known.TryGetValue(column, out var votes))
        {
            return votes;
        }

        var (first, second) = (0, 0);
        foreach (var row in sample)
        {
            for (var i = Math.Max(column, 0); i < (column == WholeFile ? row.Width : column + 1); i++)
            {
                var fits = row.KindOf(i) == CellKind.Text ? readings(row[i]) : default;
                first += fits is (true, false) ? 1 : 0;
                second += fits is (false, true) ? 1 : 0;
            }
        }

        return known[column] = first + second == 0 && column != WholeFile ? Poll(known, WholeFile, readings) : new(first, second);
    }

    /// <summary>A stray cell does not overturn a whole column, but a real mixture settles nothing.</summary>
    private sealed record Votes(int First, int Second)
    {
        public bool IsEmpty => First + Second == 0;

        public bool FavoursFirst => First > Majority * Second;

        public bool FavoursSecond => Second > Majority * First;
    }
}
