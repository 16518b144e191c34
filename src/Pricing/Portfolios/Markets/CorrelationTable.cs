using System.Collections.Immutable;

namespace Pricing.Portfolios;

/// <summary>Correlations between underlyings, each with a term structure.</summary>
internal sealed class CorrelationTable(ImmutableDictionary<(Underlying, Underlying), TermStructure> pairs)
{
    public static CorrelationTable Empty { get; } = new(ImmutableDictionary<(Underlying, Underlying), TermStructure>.Empty);

    /// <summary>Each correlation once, in an order that does not depend on how they were added.</summary>
    public IEnumerable<(Underlying First, Underlying Second, double Expiry, double Value)> Entries =>
        from pair in pairs.OrderBy(pair => NameOf(pair.Key), StringComparer.Ordinal)
        where string.CompareOrdinal(NameOf(pair.Key), NameOf((pair.Key.Item2, pair.Key.Item1))) <= 0
        from term in pair.Value.Times.Zip(pair.Value.Values)
        select (pair.Key.Item1, pair.Key.Item2, term.First, term.Second);

    /// <summary>With no expiry, the correlation replaces the pair's whole term structure.</summary>
    public CorrelationTable With(Underlying first, Underlying second, double correlation, double? expiry)
    {
        var known = expiry is null ? null : pairs.GetValueOrDefault((first, second));
        var terms = (known ?? TermStructure.Empty).With(expiry ?? 0, correlation);
        return new(pairs.SetItem((first, second), terms).SetItem((second, first), terms));
    }

    /// <summary>
    /// The most particular entry counts: one for both contracts, then the mean of any for one contract, then the assets'.
    /// </summary>
    public double? Find(Underlying first, Underlying second, double expiry)
    {
        if (first.Contract is not null && first == second)
        {
            return 1;
        }

        return At(first, second)
            ?? new[] { At(first, second.At(null)), At(first.At(null), second) }.Average()
            ?? At(first.At(null), second.At(null));

        double? At(Underlying x, Underlying y) => pairs.GetValueOrDefault((x, y))?.At(expiry);
    }

    private static string NameOf((Underlying First, Underlying Second) pair) =>
        $"{pair.First.Key}\n{pair.First.Contract}\n{pair.Second.Key}\n{pair.Second.Contract}";
}
