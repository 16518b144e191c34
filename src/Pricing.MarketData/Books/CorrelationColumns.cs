using System.Runtime.InteropServices;
using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns <c>correlation</c> and <c>correlation_ij</c> of a book.</summary>
internal sealed class CorrelationColumns
{
    private readonly Column plain;
    private readonly bool isOneSought;
    private readonly List<Pair> pairs = [];
    private readonly List<OwnPair> found = [];
    private ValueList<OwnPair> latest = ValueList<OwnPair>.Empty;

    public CorrelationColumns(Header header, int legs, bool isOneSought)
    {
        this.isOneSought = isOneSought;
        plain = header.Find("correlation");
        for (var i = 1; i <= legs; i++)
        {
            for (var j = i + 1; j <= legs; j++)
            {
                pairs.Add(new(i - 1, j - 1, ColumnOf(header, i, j)));
            }
        }
    }

    /// <summary>The correlations that the row gives between the legs that count.</summary>
    public ValueList<OwnPair> Read(TableRow row, ValueList<int> counted, List<string> warnings)
    {
        var lacksSome = false;
        found.Clear();
        foreach (var (first, second, column) in pairs)
        {
            if (!counted.Span.Contains(first) || !counted.Span.Contains(second))
            {
                continue;
            }

            if ((counted.Count == 2 ? OfTwoLegs(row, column) : OfMany(row, column)) is not { } value)
            {
                lacksSome = true;
                continue;
            }

            // Neighbouring trades that share one matrix can share one fit.
            var before = found.Count < latest.Count ? latest[found.Count] : null;
            var isSame = (before?.First, before?.Second, before?.Value) == (first, second, value);
            found.Add(isSame ? before! : new(first, second, Correlation.FromPair(value)));
        }

        if (lacksSome && counted.Count > 2 && !row.IsMissing(plain))
        {
            warnings.Add($"{plain.Name} is ignored, since more than two legs need correlation_12, correlation_13 and so on.");
        }

        return latest = latest.Span.SequenceEqual(CollectionsMarshal.AsSpan(found)) ? latest : found.ToValueList();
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

    /// <summary>From ten legs on, only the gaps in correlation_1_12 tell it from correlation_11_2.</summary>
    private static Column ColumnOf(Header header, int first, int second)
    {
        var name = Wording.OfPair("correlation", first, second);
        return second < Wording.FirstLegOfTwoDigits
            ? header.Find(name, Invariant($"correlation_{second}{first}"))
            : header.FindNumbered(name, "correlation", first, second);
    }

    /// <summary>An n/a may mark the pair to solve for, but must not let the market's correlation stand in unnoticed.</summary>
    private double? OfMany(TableRow row, Column column) => isOneSought && row.IsMissing(column) ? null : row.Correlation(column);

    private double? OfTwoLegs(TableRow row, Column numbered)
    {
        if (row.IsMissing(numbered))
        {
            return row.Correlation(plain);
        }

        var value = row.Correlation(numbered);
        return row.IsMissing(plain) || row.Correlation(plain) == value
            ? value
            : throw row.Broken(plain, $"must agree with {numbered.Name}, or be empty");
    }

    private sealed record Pair(int First, int Second, Column Column);
}
