using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns <c>correlation</c> and <c>correlation_ij</c> of a book.</summary>
internal sealed class CorrelationColumns
{
    private readonly Column plain;
    private readonly List<Pair> pairs = [];

    public CorrelationColumns(Header header, int legs)
    {
        plain = header.Find("correlation");
        for (var i = 1; i <= legs; i++)
        {
            for (var j = i + 1; j <= legs; j++)
            {
                pairs.Add(new(i - 1, j - 1, header.Find(Invariant($"correlation_{i}{j}"), Invariant($"correlation_{j}{i}"))));
            }
        }
    }

    /// <summary>The correlations of the legs that count.</summary>
    public Correlation Read(TableRow row, BookLeg[] legs)
    {
        if (legs.Length <= 2)
        {
            return legs.Length == 1 ? Correlation.OneLeg : Correlation.FromPair(OfTwoLegs(row, ColumnOf(legs[0], legs[1])));
        }

        var needed = PairsAmong(legs);
        double[] values = [.. needed.Select(pair => Value(row, pair.Column))];
        return Matrix(needed, () => Correlation.FromUpperTriangle(values));
    }

    /// <summary>The correlations with a stand-in for the one that is sought, and that one's place among the legs that count.</summary>
    public (Correlation Correlation, int First, int Second) ReadAllButOne(TableRow row, BookLeg[] legs)
    {
        if (legs.Length <= 2)
        {
            return legs.Length == 2 ? (Correlation.FromPair(0), 0, 1) : throw new RowException("the row has one leg, but a correlation needs two of non-zero weight.");
        }

        var needed = PairsAmong(legs);
        var empty = needed.FindAll(pair => row.IsMissing(pair.Column));
        if (empty is not [var sought])
        {
            throw new RowException(Invariant($"{empty.Count} of {Names(needed)} are empty, but exactly one must be: the one to solve for."));
        }

        needed.Remove(sought);
        double[] values = [.. needed.Select(pair => Value(row, pair.Column))];
        return (Matrix(needed, () => Correlation.FromAllBut(sought.First, sought.Second, values)), sought.First, sought.Second);
    }

    /// <summary>A correlation with a further leg hints that the leg was forgotten.</summary>
    public void WarnOfUnused(TableRow row, int legCount, List<string> warnings)
    {
        foreach (var pair in pairs)
        {
            if (pair.Second >= Math.Max(legCount, 2) && !row.IsMissing(pair.Column))
            {
                warnings.Add(Invariant($"{pair.Column.Name} is ignored, since leg {pair.Second + 1} is empty."));
                return;
            }
        }
    }

    private static double Value(TableRow row, Column column) => row.Fraction(column) switch
    {
        null => throw row.Missing(column),
        >= -1 and <= 1 and var value => value,
        { } value => throw row.Broken(column, "must lie between -1 and 1" + (Math.Abs(value) is > 2 and <= 100 ? ". If it is in per cent, add the % sign" : "")),
    };

    private static string Names(List<Pair> needed) => string.Join(", ", needed.Select(pair => pair.Column.Name));

    private static Correlation Matrix(List<Pair> given, Func<Correlation> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException fault)
        {
            throw new RowException($"{Names(given)}: {fault.Message}");
        }
    }

    private double OfTwoLegs(TableRow row, Column numbered)
    {
        if (row.IsMissing(numbered))
        {
            return Value(row, plain.IsPresent || !numbered.IsPresent ? plain : numbered);
        }

        var value = Value(row, numbered);
        return row.IsMissing(plain) || Value(row, plain) == value ? value : throw row.Broken(plain, $"must agree with {numbered.Name}, or be empty");
    }

    private Column ColumnOf(BookLeg first, BookLeg second) => pairs.Find(pair => pair.First == first.Index && pair.Second == second.Index)!.Column;

    private List<Pair> PairsAmong(BookLeg[] legs) =>
        [.. legs.SelectMany((first, i) => legs.Skip(i + 1).Select((second, gap) => new Pair(i, i + 1 + gap, ColumnOf(first, second))))];

    private sealed record Pair(int First, int Second, Column Column);
}
