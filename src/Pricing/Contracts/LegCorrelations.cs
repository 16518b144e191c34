namespace Pricing;

/// <summary>Two of a contract's counted legs, by their order among those.</summary>
internal readonly record struct LegPair(int First, int Second);

/// <summary>The correlations of a position's counted legs: its own, or else the market's.</summary>
/// <param name="position">The position.</param>
/// <param name="market">The market.</param>
/// <param name="names">What each counted leg is on.</param>
/// <param name="expiry">Years.</param>
internal readonly struct LegCorrelations(Position position, MarketState market, Underlying?[] names, double expiry)
{
    private ValueList<int> Places => position.Contract.Counted;

    /// <summary>The one pair whose correlation a price can imply: the one that is not given.</summary>
    public static LegPair SoughtIn(Position position, MarketState market)
    {
        var counted = position.Contract.Counted;
        if (counted.Count <= 2)
        {
            return counted.Count == 2
                ? new(0, 1)
                : throw Require.Refused("the option", "has one leg, but a correlation needs two of non-zero weight");
        }

        var known = new LegCorrelations(
            position, market, [.. counted.Select(place => position.Contract.Legs[place].Underlying)], expiry: 0);
        var pairs = known.AllPairs();
        var withoutOwn = Array.FindAll(pairs, pair => position.OwnCorrelation(counted[pair.First], counted[pair.Second]) is null);
        var empty = withoutOwn.Length == 1 ? withoutOwn : Array.FindAll(withoutOwn, pair => known.Find(pair) is null);
        return empty is [var only]
            ? only
            : throw Require.Refused(
                $"{empty.Length} of {known.NamesOf(pairs)}", "are empty, but exactly one must be: the one to solve for");
    }

    /// <param name="sought">A pair to leave at the middle of its range.</param>
    public Correlation Matrix(LegPair? sought)
    {
        if (names.Length <= 2)
        {
            return names.Length == 1 ? Correlation.OneLeg : Correlation.FromPair(sought is null ? Needed(new(0, 1)) : 0);
        }

        var given = Array.FindAll(AllPairs(), pair => pair != sought);
        var values = Array.ConvertAll(given, Needed);
        var matrix = Result.Of(
            () => sought is var (first, second) ? Correlation.FromAllBut(first, second, values) : Correlation.FromUpperTriangle(values));
        return matrix.IsOk ? matrix.Value : throw (matrix.Fault with { Field = $"{NamesOf(given)}: {matrix.Fault.Field}" }).ToException();
    }

    private LegPair[] AllPairs() => [.. Correlation.Pairs(names.Length).Select(pair => new LegPair(pair.First, pair.Second))];

    private double? Find(LegPair pair) => position.OwnCorrelation(Places[pair.First], Places[pair.Second])
        ?? (names[pair.First] is { } first && names[pair.Second] is { } second ? market.Correlations.Find(first, second, expiry) : null);

    private double Needed(LegPair pair)
    {
        if (Find(pair) is { } correlation)
        {
            return correlation;
        }

        var reason = names[pair.First] is { } first && names[pair.Second] is { } second
            ? $", since the market has none for {first} and {second}"
            : "";
        throw new Fault(names.Length == 2 ? "correlation" : NameOf(pair), "empty", "must be given" + reason, FaultKind.NotInMarket)
            .ToException();
    }

    private string NameOf(LegPair pair) => Wording.OfPair("correlation", Places[pair.First] + 1, Places[pair.Second] + 1);

    private string NamesOf(LegPair[] pairs) => string.Join(", ", pairs.Select(NameOf));
}
