namespace Pricing.Portfolios;

/// <summary>Two of a contract's legs, by their places. The first is the earlier.</summary>
internal readonly record struct LegPair(int First, int Second);

/// <summary>The correlations of a claim's legs: the position's own, or else the market's.</summary>
/// <param name="position">The position.</param>
/// <param name="market">The market.</param>
/// <param name="legs">The claim's legs, in the order of their places.</param>
/// <param name="expiry">Years.</param>
internal readonly struct LegCorrelations(Position position, MarketState market, ClaimLeg[] legs, double expiry)
{
    /// <summary>
    /// An average over fewer contracts may take them to move as one, as the months of a quarter nearly do. Distant months do not.
    /// </summary>
    private const int FewestNeedingCorrelation = 4;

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
        var empty = withoutOwn.Length == 1 ? withoutOwn : Array.FindAll(withoutOwn, pair => known.InMarket(pair) is null);
        return empty is [var only]
            ? known.PlacesOf(only)
            : throw Require.Refused(
                $"{empty.Length} of {known.NamesOf(pairs)}", "are empty, but exactly one must be: the one to solve for");
    }

    public static bool NameOneContract(Contract contract, LegPair pair) =>
        contract.Legs[pair.First].Underlying is { Contract: not null } name && name == contract.Legs[pair.Second].Underlying;

    /// <summary>The matrix after any scenario.</summary>
    /// <param name="sought">A pair to give a stand-in.</param>
    public Correlation Matrix(LegPair? sought)
    {
        var isPlainPair = legs is [var x, var y] && x.Place != y.Place && !SharedContracts.MayBeIn(legs);
        var matrix = legs.Length <= 1 ? Correlation.OneLeg : isPlainPair ? OfTwo(sought) : OfMany(sought);
        return market.Scenario == Scenario.None ? matrix : Shifted(matrix, market.Scenario, legs);
    }

    private static Correlation Shifted(Correlation matrix, Scenario scenario, ClaimLeg[] legs)
    {
        var shared = new SharedContracts(legs, matrix);
        return matrix.Toward((i, j) => shared.MovesInScenarios(i, j) ? scenario.CorrelationShiftOf(legs[i].Name, legs[j].Name) : 0);
    }

    private Correlation OfTwo(LegPair? sought) => PlacesOf((0, 1)) == sought
        ? Correlation.FromPair(0)
        : position.OwnCorrelation(legs[0].Place, legs[1].Place)?.Matrix ?? Correlation.FromPair(Needed((0, 1)));

    private Correlation OfMany(LegPair? sought)
    {
        var self = this;
        var shared = new SharedContracts(legs, (i, j) => self.AreOnePrice(self.PlacesOf((Math.Min(i, j), Math.Max(i, j))), sought));
        List<double> known = [];
        List<(int First, int Second)> open = [];
        var values = new double[legs.Length * (legs.Length - 1) / 2];
        for (int i = 0, next = 0; i < legs.Length; i++)
        {
            for (var j = i + 1; j < legs.Length; j++, next++)
            {
                var joined = shared.JoinedBy(i, j);
                if (joined is not null && joined == sought)
                {
                    open.Add((i, j));
                    continue;
                }

                values[next] = shared.AreOne(i, j) ? 1 : OwnOf(joined) ?? Needed((i, j));
                known.Add(values[next]);
            }
        }

        var matrix = Result.Of(() =>
            open is [var (first, second)] ? Correlation.FromAllBut(first, second, [.. known]) : Correlation.FromUpperTriangle(values));
        return matrix.IsOk ? matrix.Value : throw Impossible(matrix.Fault, open);
    }

    private FaultException Impossible(Fault fault, List<(int First, int Second)> open) =>
        legs.DistinctBy(leg => leg.Place).Count() == legs.Length
            ? (fault with { Field = $"{NamesOf([.. Correlation.Pairs(legs.Length).Except(open)])}: {fault.Field}" }).ToException()
            : Require.Refused(
                "the correlations between the legs", "cannot hold together with the market's between the contracts in each average");

    /// <summary>Two legs on one contract are one price, unless the position gives both a price and their correlation itself.</summary>
    /// <exception cref="ArgumentException">It names the contract twice, and gives it another correlation with itself than 1.</exception>
    private bool AreOnePrice(LegPair pair, LegPair? sought)
    {
        var x = position.Contract.Legs[pair.First];
        var y = position.Contract.Legs[pair.Second];
        if (HasOwnPrice(x) || HasOwnPrice(y))
        {
            return pair != sought && OwnOf(pair) is null;
        }

        return OwnOf(pair) is { } own and not 1 && NameOneContract(position.Contract, pair)
            ? throw Require.Broken(FieldOf(pair), own, $"must be empty or 1, since both legs are {x.Underlying}")
            : true;

        static bool HasOwnPrice(Leg leg) => (leg.Forward ?? leg.Spot) is not null || leg.HasOwnVol;
    }

    private LegPair PlacesOf((int First, int Second) pair) => new(legs[pair.First].Place, legs[pair.Second].Place);

    private double? OwnOf(LegPair? pair) => pair is var (first, second) ? position.OwnCorrelation(first, second)?.Value : null;

    private double? InMarket((int First, int Second) pair) =>
        legs[pair.First].Name is { } first && legs[pair.Second].Name is { } second ? market.Correlations.Find(first, second, expiry) : null;

    private double Needed((int First, int Second) pair)
    {
        if (InMarket(pair) is { } correlation)
        {
            return correlation;
        }

        var places = PlacesOf(pair);
        if (places.First == places.Second)
        {
            return WithinAnAverage(pair);
        }

        var reason = legs[pair.First].Name is { } first && legs[pair.Second].Name is { } second
            ? $", since the market has none for {first} and {second}"
            : "";
        throw new Fault(FieldOf(places), "empty", "must be given" + reason, FaultKind.NotInMarket).ToException();
    }

    private double WithinAnAverage((int First, int Second) pair)
    {
        var (place, name) = legs[pair.First];
        var contracts = legs.Count(leg => leg.Place == place);
        return contracts < FewestNeedingCorrelation ? 1 : throw Require.Refused(
            $"the correlation of {name} and {legs[pair.Second].Name}",
            $"must be given, since leg {place + 1}'s average fixes on {contracts} contracts: "
                + $"add one to the market's correlations, with {name!.Asset} as both assets",
            FaultKind.NotInMarket);
    }

    private string FieldOf(LegPair pair) => position.Contract.Counted.Count == 2 ? "correlation" : NameOf(pair);

    private static string NameOf(LegPair pair) => Wording.OfPair("correlation", pair.First + 1, pair.Second + 1);

    private string NamesOf((int, int)[] pairs) => string.Join(", ", pairs.Select(PlacesOf).Select(NameOf));
}
