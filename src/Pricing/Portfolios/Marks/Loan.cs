namespace Pricing.Portfolios;

/// <summary>A member of a family, and the marked members that it takes its smile from.</summary>
/// <param name="Key">The member.</param>
/// <param name="Expiry">That at which it is fitted, which is as long before its end as the lenders' are before theirs.</param>
/// <param name="Near">The lender just before it or, beyond the marks, the nearest.</param>
/// <param name="Far">The lender just after it or, beyond the marks, one that shows their trend.</param>
/// <param name="Share">How far it lies from the one toward the other, or null beyond the marks.</param>
internal sealed record Loan(PairKey Key, double Expiry, Lender Near, Lender? Far, double? Share)
{
    /// <summary>A spread's deviation grows no faster than a random walk's.</summary>
    private const double FastestGrowth = 0.5;

    /// <summary>The power of the expiry by which real spreads grow. Later calendars do not grow at all.</summary>
    private const double UsualGrowth = 0.25;

    /// <summary>In standard deviations. A forward spread this far from the lenders' marks a change of season.</summary>
    private const double MostForwardGap = 1.5;

    public static Loan Between(PairKey key, double end, Lender before, Lender after)
    {
        var share = (end - before.End) / (after.End - before.End);
        return new(key, double.Lerp(before.Group.Expiry, after.Group.Expiry, share), before, after, share);
    }

    /// <summary>Where an option like the lender's would already have expired, the member is fitted at its own option's expiry.</summary>
    public static Loan Beyond(PairKey key, double end, Lender nearest, Lender? inner, double optionExpiry)
    {
        var expiry = nearest.Group.Expiry + (end - nearest.End);
        return new(key, expiry > Surface.SameExpiry ? expiry : optionExpiry, nearest, inner, Share: null);
    }

    /// <summary>
    /// Between two lenders, the variance at the money and the shape are linear in time. Beyond the last, the shape is held, and the
    /// level goes on as a power of the expiry. Only nodes that rest on some mark are lent.
    /// </summary>
    /// <param name="lawOf">The joint law of some marks.</param>
    /// <exception cref="ArgumentException">The market cannot price the member or a lender.</exception>
    public BorrowedSmile Smile(Func<MarkGroup, MarkedExpiry> lawOf)
    {
        var near = Read(Near);
        var far = Far is null ? near : Read(Far);
        var share = Share ?? 0;
        var spread = near.Spread.MovedTo(Key, Expiry, double.Lerp(near.Spread.Ratio, far.Spread.Ratio, share));
        var level = Share is null
            ? near.Level * Math.Pow(spread.Expiry / near.Spread.Expiry, Growth(near, far))
            : Math.Sqrt(double.Lerp(near.Level * near.Level, far.Level * far.Level, share));

        SortedDictionary<int, SmilePoint> points = [];
        foreach (var node in near.Law.Nodes.Concat(Share is null ? [] : far.Law.Nodes).Append(SmileNodes.Money))
        {
            points[node] = new(SmileNodes.Scores[node] * level, double.Lerp(near.ShapeAt(node), far.ShapeAt(node), share) * level);
        }

        var gap = Math.Abs(spread.Forward - double.Lerp(near.Spread.Forward, far.Spread.Forward, share)) / level;
        Warning[] ofForward = gap > MostForwardGap ? [Unlike(gap)] : [];
        return new(spread, points, [.. near.Law.Marks.Union(far.Law.Marks)], [.. ofForward, .. near.Law.Doubts.Union(far.Law.Doubts)]);

        LentSmile Read(Lender lender)
        {
            var law = lawOf(lender.Group);
            return new(law, lender.Group.Spread!, SmileNodes.Read(lender.Group.Spread!.SmileUnder(law)));
        }
    }

    /// <summary>The power of the expiry that joins two lenders' levels, or the usual one if they share an expiry.</summary>
    private double Growth(LentSmile near, LentSmile far)
    {
        if (Math.Abs(near.Spread.Expiry - far.Spread.Expiry) > Surface.SameExpiry)
        {
            return Math.Clamp(Math.Log(near.Level / far.Level) / Math.Log(near.Spread.Expiry / far.Spread.Expiry), 0, FastestGrowth);
        }

        var isLaterCalendar = Key.First.Name.Key == Key.Second.Name.Key && Expiry > near.Spread.Expiry;
        return isLaterCalendar ? 0 : UsualGrowth;
    }

    private Warning Unlike(double gap) => new(
        WarningKind.DoubtfulMark,
        FormattableString.Invariant($"the forward spread of {Key} is {gap:F1} standard deviations from those of the months that they ")
            + "borrow from, so their smile may differ too, as it does between seasons: add marks on this month");

    private sealed record LentSmile(MarkedExpiry Law, MarkedSpread Spread, SmilePoint[] Points)
    {
        public double Level => Points[SmileNodes.Money].Deviation;

        public double ShapeAt(int node) => Points[node].Deviation / Level;
    }
}
