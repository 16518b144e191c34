namespace Pricing.Portfolios;

/// <summary>
/// Which of a claim's legs are one futures contract, as in an option on a contract against its own average. Those have a correlation
/// of 1, and each has the same correlation with any other contract.
/// </summary>
internal sealed class SharedContracts
{
    private readonly ClaimLeg[] legs;

    /// <summary>For each leg, all that are the same contract, with itself. It is null if no two have one name.</summary>
    private readonly int[][]? twins;

    /// <param name="legs">The claim's legs, in the order of their places.</param>
    /// <param name="areOnePrice">Whether two legs of one name are one price. A position may give them prices of its own.</param>
    public SharedContracts(ClaimLeg[] legs, Func<int, int, bool> areOnePrice)
    {
        this.legs = legs;
        var all = Enumerable.Range(0, legs.Length);
        twins = MayBeIn(legs)
            ? [.. all.Select(i => all.Where(j => i == j || (HaveOneName(legs[i], legs[j]) && areOnePrice(i, j))).ToArray())]
            : null;
    }

    public SharedContracts(ClaimLeg[] legs, Correlation matrix)
        : this(legs, (i, j) => matrix[i, j] == 1)
    {
    }

    /// <summary>Whether two of the legs have one contract's name. Few claims do.</summary>
    public static bool MayBeIn(ClaimLeg[] legs)
    {
        for (var i = 1; i < legs.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (HaveOneName(legs[i], legs[j]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    public bool AreOne(int first, int second) => twins is not null && twins[first].Contains(second);

    /// <summary>A scenario moves the correlation of two contracts, unless both are within one of the position's legs.</summary>
    public bool MovesInScenarios(int first, int second) => !AreOne(first, second) && WithinALeg(first, second) is null;

    /// <summary>
    /// The two of the position's legs whose own correlation is also that of a pair of the claim's, if there are any. Where two legs
    /// share a contract, theirs is that of every two different contracts in them, since no other could hold together with it.
    /// </summary>
    public LegPair? JoinedBy(int first, int second)
    {
        if (AreOne(first, second))
        {
            return null;
        }

        var place = legs[first].Place;
        var other = place != legs[second].Place ? legs[second].Place : SharerWith(place);
        return other is { } partner ? new(Math.Min(place, partner), Math.Max(place, partner)) : null;
    }

    /// <summary>
    /// The Greeks with no sensitivity to a contract's correlation with itself. That to two contracts which are within one leg is all
    /// counted there, so what is left between the legs is what a scenario moves.
    /// </summary>
    public Greeks Folded(Greeks greeks)
    {
        var table = greeks.ToTable();
        foreach (var (i, j) in Correlation.Pairs(legs.Length).Where(pair => legs[pair.First].Place != legs[pair.Second].Place))
        {
            if (!AreOne(i, j) && WithinALeg(i, j) is var (x, y))
            {
                table.Correlation(x, y) += table.Correlation(i, j);
            }

            table.Correlation(i, j) = MovesInScenarios(i, j) ? table.Correlation(i, j) : 0;
        }

        return new(table, (ValueList<Warning>)greeks.Warnings);
    }

    private static bool HaveOneName(ClaimLeg first, ClaimLeg second) =>
        first.Name?.Contract is { } month && second.Name?.Contract == month && first.Name.Key == second.Name.Key;

    /// <summary>The same two contracts, where one of the position's legs has both.</summary>
    private (int, int)? WithinALeg(int first, int second)
    {
        foreach (var x in twins?[first] ?? [first])
        {
            foreach (var y in twins?[second] ?? [second])
            {
                if (legs[x].Place == legs[y].Place)
                {
                    return (x, y);
                }
            }
        }

        return null;
    }

    /// <summary>The first of the position's other legs that has one of this leg's contracts.</summary>
    private int? SharerWith(int place) => twins?
        .Where((_, i) => legs[i].Place == place)
        .SelectMany(same => same)
        .Min(twin => legs[twin].Place == place ? null : (int?)legs[twin].Place);
}
