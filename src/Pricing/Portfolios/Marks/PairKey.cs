namespace Pricing.Portfolios;

/// <summary>Two underlyings that a claim is on, in an order that does not depend on its own.</summary>
internal sealed record PairKey(PairKey.Side First, PairKey.Side Second)
{
    /// <summary>Times are compared to about half a minute.</summary>
    private const int TimeDecimals = 6;

    /// <summary>The months from the first contract to the second, which name their family. Null unless there are two contracts.</summary>
    public int? MonthsApart => First.Name == Second.Name ? null : Second.Name.Contract?.Index - First.Name.Contract?.Index;

    /// <summary>The first of <see cref="AllOf"/>, which stands for the claim. It is null unless both legs are named and open.</summary>
    public static (PairKey Key, bool IsSwapped)? Of(Claim claim, LegPair pair, double age) =>
        AllOf(claim, pair, age) is [var main, ..] ? main : null;

    /// <summary>
    /// Each key, and whether the claim has its legs the other way round. An average on several contracts has several, and those that
    /// have the most days come first.
    /// </summary>
    /// <param name="claim">The claim.</param>
    /// <param name="pair">Two of its contract's legs.</param>
    /// <param name="age">The years since the marks were quoted.</param>
    public static (PairKey Key, bool IsSwapped)[] AllOf(Claim claim, LegPair pair, double age)
    {
        var named = claim.Levels().Where(leg => leg.Source.Name is not null).ToLookup(leg => leg.Source.Place);
        return
        [
            .. from x in named[pair.First]
               from y in named[pair.Second]
               orderby x.Level.Days * y.Level.Days descending
               select Ordered(x.Source.Name!, x.Level, y.Source.Name!, y.Level),
        ];

        (PairKey, bool) Ordered(Underlying nameX, FormLeg x, Underlying nameY, FormLeg y)
        {
            var first = new Side(nameX, SmileTime(x));
            var second = new Side(nameY, SmileTime(y));
            return nameX > nameY || first.SmileTime > second.SmileTime ? (new(second, first), true) : (new(first, second), false);

            double SmileTime(FormLeg leg) => nameX == nameY ? Math.Round(age + leg.SmileExpiry, TimeDecimals) : 0;
        }
    }

    /// <summary>The member of its family that is so many months later.</summary>
    public PairKey Later(int months) => new(First.Later(months), Second.Later(months));

    /// <summary>How much later it is than another member.</summary>
    public int MonthsAfter(PairKey other) => First.Name.Contract!.Value.Index - other.First.Name.Contract!.Value.Index;

    public override string ToString() => $"{First.Name} and {Second.Name}";

    /// <param name="Name">The underlying.</param>
    /// <param name="SmileTime">The expiry of its smile, where only that tells the legs apart.</param>
    internal readonly record struct Side(Underlying Name, double SmileTime)
    {
        public Side Later(int months) => this with { Name = Name.At(Name.Contract?.Plus(months)) };
    }
}
