namespace Pricing.Portfolios;

/// <summary>Some marks that another member of their family borrows from.</summary>
/// <param name="Group">The marks, which have a <see cref="MarkGroup.Spread"/>.</param>
/// <param name="End">The years until the first of their contracts stops trading.</param>
internal sealed record Lender(MarkGroup Group, double End);

/// <summary>The marked spreads on two assets whose contracts are the same number of months apart.</summary>
internal sealed class Family
{
    private readonly MarketState market;

    /// <summary>In the order in which they end.</summary>
    private readonly Member[] members;

    public Family(IEnumerable<MarkedPair> pairs, MarketState market)
    {
        this.market = market;
        members =
        [
            .. from pair in pairs
               let end = EndOf(pair.Key)
               where end is not null
               orderby end, pair.Key.First.Name.Contract
               select new Member(pair, end.Value),
        ];
    }

    public IEnumerable<MarkedPair> Pairs => members.Select(member => member.Pair);

    /// <summary>Whether two legs fix on different days. Their spread is then mostly one of time, and lends only to its like.</summary>
    public static bool IsStaggered(Contract contract, LegPair pair) =>
        (contract.Legs[pair.First].Window?.First, contract.Legs[pair.First].Window?.Last)
        != (contract.Legs[pair.Second].Window?.First, contract.Legs[pair.Second].Window?.Last);

    /// <summary>The years until the first of two contracts stops trading, or null if the market lacks one.</summary>
    public double? EndOf(PairKey key) => (EndOf(key.First.Name), EndOf(key.Second.Name)) is ({ } x, { } y) ? Math.Min(x, y) : null;

    /// <summary>What a member borrows, or null if no other has anything to lend.</summary>
    /// <param name="key">The member.</param>
    /// <param name="expiry">Its option's. Of a lender's expiries, that which is most nearly as long before its end is used.</param>
    /// <param name="isStaggered">See <see cref="IsStaggered"/>.</param>
    /// <param name="ownNodes">How many nodes it has marks at. A lender must have more, so no two members wait for each other.</param>
    public Loan? LoanFor(PairKey key, double expiry, bool isStaggered, int ownNodes)
    {
        // If the market lacks a contract, the loan will say so.
        var end = EndOf(key) ?? expiry;
        var earlier = members.Where(member => member.End <= end && member.Pair.Key != key).Reverse();
        var later = members.Where(member => member.End > end);
        return (FirstLender(earlier), FirstLender(later)) switch
        {
            ({ } before, { } after) => Loan.Between(key, end, before, after),
            ({ } last, null) => Beyond(last, earlier, inwards: 0.5),
            (null, { } first) => Beyond(first, later, inwards: 2),
            _ => null,
        };

        // The trend is taken over a doubling of the life, since neighbouring months differ mostly by noise.
        Loan Beyond(Lender nearest, IEnumerable<Member> side, double inwards)
        {
            var others = side.Where(member => member.End != nearest.End).OrderBy(member => Math.Abs(member.End - inwards * nearest.End));
            return Loan.Beyond(key, end, nearest, FirstLender(others), expiry);
        }

        Lender? FirstLender(IEnumerable<Member> candidates) => (
            from member in candidates
            from marks in member.Pair.Expiries.OrderBy(each => Math.Abs(member.End - each.Expiry - (end - expiry)))
            where marks.Nodes.Length > ownNodes && marks.Spread!.IsStaggered == isStaggered
            select new Lender(marks, member.End)).FirstOrDefault();
    }

    /// <summary>Without a curve, only its options' expiry says when a contract ends.</summary>
    private double? EndOf(Underlying name)
    {
        var listing = market.Find(name)?.Contracts.GetValueOrDefault(name.Contract!.Value);
        return listing?.Future is { } future && market.AsOf is { } today
            ? Moment.YearsBetween(today, future.LastTrade)
            : listing?.MainSmile?.Expiry;
    }

    private sealed record Member(MarkedPair Pair, double End);
}
