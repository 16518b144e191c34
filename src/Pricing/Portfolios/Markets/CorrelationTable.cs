using System.Collections.Immutable;

namespace Pricing.Portfolios;

/// <summary>Correlations between underlyings, each with a term structure.</summary>
/// <param name="pairs">Those of two underlyings, in both orders.</param>
/// <param name="calendars">Those of an asset's contracts, by the months between them.</param>
internal sealed class CorrelationTable(
    ImmutableDictionary<(Underlying, Underlying), TermStructure> pairs,
    ImmutableDictionary<Underlying, ImmutableDictionary<int, TermStructure>> calendars)
{
    public static CorrelationTable Empty { get; } = new([], []);

    /// <summary>Each correlation once, in an order that does not depend on how they were added.</summary>
    public IEnumerable<(Underlying First, Underlying Second, double Expiry, double Value)> Entries =>
        from pair in pairs.OrderBy(pair => NameOf(pair.Key), StringComparer.Ordinal)
        where string.CompareOrdinal(NameOf(pair.Key), NameOf((pair.Key.Item2, pair.Key.Item1))) <= 0
        from term in pair.Value.Times.Zip(pair.Value.Values)
        select (pair.Key.Item1, pair.Key.Item2, term.First, term.Second);

    /// <inheritdoc cref="Entries"/>
    public IEnumerable<(Underlying Asset, int MonthsApart, double Expiry, double Value)> CalendarEntries =>
        from asset in calendars.OrderBy(asset => asset.Key.Key, StringComparer.Ordinal)
        from gap in asset.Value.OrderBy(gap => gap.Key)
        from term in gap.Value.Times.Zip(gap.Value.Values)
        select (asset.Key, gap.Key, term.First, term.Second);

    public CorrelationTable With(Underlying first, Underlying second, double correlation, double? expiry)
    {
        var terms = Changed(pairs.GetValueOrDefault((first, second)), correlation, expiry);
        return new(pairs.SetItem((first, second), terms).SetItem((second, first), terms), calendars);
    }

    public CorrelationTable With(Underlying asset, int monthsApart, double correlation, double? expiry)
    {
        var gaps = calendars.GetValueOrDefault(asset, []);
        var terms = Changed(gaps.GetValueOrDefault(monthsApart), correlation, expiry);
        return new(pairs, calendars.SetItem(asset, gaps.SetItem(monthsApart, terms)));
    }

    /// <summary>Whether one is given for exactly these two.</summary>
    public bool Names(Underlying first, Underlying second) => pairs.ContainsKey((first, second));

    /// <summary>
    /// The most particular entry counts: one for both contracts, then the mean of any for one contract, then that for their months
    /// apart, then the assets'.
    /// </summary>
    public double? Find(Underlying first, Underlying second, double expiry)
    {
        if (first.Contract is not null && first == second)
        {
            return 1;
        }

        return At(first, second)
            ?? new[] { At(first, second.At(null)), At(first.At(null), second) }.Average()
            ?? ByMonthsApart(first, second, expiry)
            ?? At(first.At(null), second.At(null));

        double? At(Underlying x, Underlying y) => pairs.GetValueOrDefault((x, y))?.At(expiry);
    }

    /// <summary>With no expiry, the correlation replaces the whole term structure.</summary>
    private static TermStructure Changed(TermStructure? known, double correlation, double? expiry) =>
        expiry is { } time ? (known ?? TermStructure.Empty).With(time, correlation) : TermStructure.Of([0], [correlation]);

    private static string NameOf((Underlying First, Underlying Second) pair) =>
        $"{pair.First.Key}\n{pair.First.Contract}\n{pair.Second.Key}\n{pair.Second.Contract}";

    private double? ByMonthsApart(Underlying first, Underlying second, double expiry)
    {
        if (first.Key != second.Key
            || second.Contract?.Index - first.Contract?.Index is not { } months
            || !calendars.TryGetValue(first.At(null), out var gaps))
        {
            return null;
        }

        return TermStructure.Of([.. gaps.Keys], [.. gaps.Values.Select(terms => terms.At(expiry))]).At(Math.Abs(months));
    }
}
