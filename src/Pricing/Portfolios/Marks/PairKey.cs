namespace Pricing.Portfolios;

/// <summary>Two underlyings that a claim is on, in an order that does not depend on its own.</summary>
internal sealed record PairKey(PairKey.Side First, PairKey.Side Second)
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
        var main = claim.Levels()
            .Where(leg => leg.Source.Place == pair.First || leg.Source.Place == pair.Second)
            .GroupBy(leg => leg.Source.Place, (_, same) => same.MaxBy(leg => leg.Level.Days));
        if (main.ToList() is not [({ Name: { } nameX }, var x), ({ Name: { } nameY }, var y)])
        {
            return null;
        }

        var first = new Side(nameX, SmileTime(x));
        var second = new Side(nameY, SmileTime(y));
        return nameX.IsAfter(nameY) || first.SmileTime > second.SmileTime ? (new(second, first), true) : (new(first, second), false);

        double SmileTime(FormLeg leg) => nameX == nameY ? Math.Round(age + leg.SmileExpiry, TimeDecimals) : 0;
    }

    public override string ToString() => $"{First.Name} and {Second.Name}";

    /// <param name="Name">The underlying.</param>
    /// <param name="SmileTime">The expiry of its smile, where only that tells the legs apart.</param>
    internal readonly record struct Side(Underlying Name, double SmileTime);
}
