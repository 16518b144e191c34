namespace Pricing;

/// <summary>Two underlyings that a claim is on, in an order that does not depend on its own.</summary>
internal readonly record struct PairKey(PairKey.Side First, PairKey.Side Second)
{
    /// <summary>Times are compared to about half a minute.</summary>
    private const int TimeDecimals = 6;

    /// <summary>The key, and whether the claim has its legs the other way round. It is null unless both are named and still open.</summary>
    /// <param name="claim">The claim.</param>
    /// <param name="pair">Two of its contract's legs.</param>
    /// <param name="age">The years since the marks were quoted.</param>
    public static (PairKey Key, bool IsSwapped)? Of(Claim claim, LegPair pair, double age)
    {
        // Of an average on several contracts, the one with the most days stands for all.
        var days = claim.Form.Match<Func<int, int>>(
            _ => _ => 1, _ => _ => 1, average => leg => average.Exposures[leg].Fixings.Count, _ => _ => 0);
        var own = Enumerable.Range(0, claim.Legs.Length).GroupBy(leg => claim.Legs[leg].Place);
        int[] main = [.. own.Where(same => same.Key == pair.First || same.Key == pair.Second).Select(same => same.MaxBy(days))];
        if (main is not [var x, var y] || claim.Legs[x].Name is not { } nameX || claim.Legs[y].Name is not { } nameY)
        {
            return null;
        }

        var first = new Side(nameX, nameX == nameY ? SmileTime(x) : 0);
        var second = new Side(nameY, nameX == nameY ? SmileTime(y) : 0);
        return first.IsAfter(second) ? (new(second, first), true) : (new(first, second), false);

        double SmileTime(int leg) => Math.Round(
            age + claim.Form.Match(
                trade => trade.SmileOf(leg).QuotedExpiry, _ => 0, average => average.Exposures[leg].SmileExpiry, _ => 0),
            TimeDecimals);
    }

    public override string ToString() => $"{First.Name} and {Second.Name}";

    /// <param name="Name">The underlying.</param>
    /// <param name="SmileTime">The expiry of its smile, where only that tells the legs apart.</param>
    internal readonly record struct Side(Underlying Name, double SmileTime)
    {
        public bool IsAfter(Side other) => string.CompareOrdinal(Name.Key, other.Name.Key) is not 0 and var order
            ? order > 0
            : (Name.Contract, SmileTime).CompareTo((other.Name.Contract, other.SmileTime)) > 0;
    }
}
