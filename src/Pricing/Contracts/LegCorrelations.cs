namespace Pricing;

/// <summary>Two of a contract's legs, by their places. The first is the earlier.</summary>
internal readonly record struct LegPair(int First, int Second);

/// <summary>The correlations of a claim's legs: the position's own, or else the market's.</summary>
/// <param name="position">The position.</param>
/// <param name="market">The market.</param>
/// <param name="legs">The claim's legs, in the order of their places.</param>
/// <param name="expiry">Years.</param>
internal readonly struct LegCorrelations(Position position, MarketState market, ClaimLeg[] legs, double expiry)
{
    /// <summary>The one pair whose correlation a price can imply: the one that is not given.</summary>
    public static LegPair SoughtIn(Position position, MarketState market)
    {
        var counted = position.Contract.Counted;
        if (counted.Count <= 2)
        {
            return counted.Count == 2
                ? new(counted[0], counted[1])
                : throw Require.Refused("the option", "has one leg, but a correlation needs two of non-zero weight");
        }

        ClaimLeg[] named = [.. counted.Select(place => new ClaimLeg(place, position.Contract.Legs[place].Underlying))];
        var known = new LegCorrelations(position, market, named, expiry: 0);
        (int First, int Second)[] pairs = [.. Correlation.Pairs(named.Length)];
        var withoutOwn = Array.FindAll(pairs, pair => position.OwnCorrelation(counted[pair.First], counted[pair.Second]) is null);
        var empty = withoutOwn.Length == 1 ? withoutOwn : Array.FindAll(withoutOwn, pair => known.Find(pair) is null);
        return empty is [var only]
            ? known.PlacesOf(only)
            : throw Require.Refused(
                $"{empty.Length} of {known.NamesOf(pairs)}", "are empty, but exactly one must be: the one to solve for");
    }

    /// <summary>The matrix after any scenario, which moves no correlation within one average.</summary>
    /// <param name="sought">A pair to give a stand-in.</param>
    public Correlation Matrix(LegPair? sought)
    {
        var matrix = legs.Length <= 1 ? Correlation.OneLeg : legs.Length == 2 ? OfTwo(sought) : OfMany(sought);
        return market.Scenario == Scenario.None ? matrix : Shifted(matrix, market.Scenario, legs);
    }

    private static Correlation Shifted(Correlation matrix, Scenario scenario, ClaimLeg[] legs) =>
        matrix.Toward((i, j) => legs[i].Place == legs[j].Place ? 0 : scenario.CorrelationShiftOf(legs[i].Name, legs[j].Name));

    private Correlation OfTwo(LegPair? sought) => PlacesOf((0, 1)) == sought
        ? Correlation.FromPair(0)
        : position.OwnCorrelation(legs[0].Place, legs[1].Place)?.Matrix ?? Correlation.FromPair(Needed((0, 1)));

    private Correlation OfMany(LegPair? sought)
    {
        var self = this;
        (int First, int Second)[] all = [.. Correlation.Pairs(legs.Length)];
        var given = Array.FindAll(all, pair => self.PlacesOf(pair) != sought);
        var matrix = Result.Of(() => all.Except(given).ToList() is [var (first, second)]
            ? Correlation.FromAllBut(first, second, Array.ConvertAll(given, self.Needed))
            : Correlation.FromUpperTriangle(Array.ConvertAll(all, pair => self.PlacesOf(pair) == sought ? 0 : self.Needed(pair))));
        if (matrix.IsOk || matrix.Fault.Kind == FaultKind.NotInMarket)
        {
            return matrix.OrThrow();
        }

        throw legs.DistinctBy(leg => leg.Place).Count() == legs.Length
            ? (matrix.Fault with { Field = $"{NamesOf(given)}: {matrix.Fault.Field}" }).ToException()
            : Require.Refused(
                "the correlations between the legs", "cannot hold together with the market's between the contracts in each average");
    }

    private LegPair PlacesOf((int First, int Second) pair) => new(legs[pair.First].Place, legs[pair.Second].Place);

    /// <summary>Contracts within one average move as one, unless the market says otherwise.</summary>
    private double? Find((int First, int Second) pair)
    {
        var x = legs[pair.First];
        var y = legs[pair.Second];
        return position.OwnCorrelation(x.Place, y.Place)?.Value
            ?? (x.Name is not null && y.Name is not null ? market.Correlations.Find(x.Name, y.Name, expiry) : null)
            ?? (x.Place == y.Place ? 1 : null);
    }

    private double Needed((int First, int Second) pair)
    {
        if (Find(pair) is { } correlation)
        {
            return correlation;
        }

        var reason = legs[pair.First].Name is { } first && legs[pair.Second].Name is { } second
            ? $", since the market has none for {first} and {second}"
            : "";
        var field = position.Contract.Counted.Count == 2 ? "correlation" : NameOf(pair);
        throw new Fault(field, "empty", "must be given" + reason, FaultKind.NotInMarket).ToException();
    }

    private string NameOf((int, int) pair) => Wording.OfPair("correlation", PlacesOf(pair).First + 1, PlacesOf(pair).Second + 1);

    private string NamesOf((int, int)[] pairs) => string.Join(", ", pairs.Select(NameOf));
}
