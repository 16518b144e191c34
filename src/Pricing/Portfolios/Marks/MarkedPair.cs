namespace Pricing.Portfolios;

/// <summary>The fits on either side of an option's expiry, or one of them twice.</summary>
/// <param name="Early">The earlier.</param>
/// <param name="Late">The later.</param>
/// <param name="Share">How far the option is toward the later.</param>
internal readonly record struct NearFits(MarkedExpiry Early, MarkedExpiry Late, double Share = 0);

/// <summary>The marks on one pair, at all their expiries.</summary>
internal sealed class MarkedPair
{
    public MarkedPair(PairKey key, IEnumerable<ResolvedMark> marks)
    {
        List<List<ResolvedMark>> groups = [];
        foreach (var mark in marks.OrderBy(mark => mark.Claim.Expiry))
        {
            if (groups is [] || mark.Claim.Expiry > groups[^1][0].Claim.Expiry + Surface.SameExpiry)
            {
                groups.Add([]);
            }

            groups[^1].Add(mark);
        }

        Key = key;
        Expiries = [.. groups.Select(same => new MarkGroup([.. same]))];
    }

    public PairKey Key { get; }

    public IReadOnlyList<MarkGroup> Expiries { get; }

    /// <summary>The nearest usable fits on either side of an expiry, or null if there is none.</summary>
    /// <param name="expiry">Years.</param>
    /// <param name="fitOf">What a method makes of some of the marks.</param>
    /// <param name="doubts">Receives what is wrong with the marks that were looked at.</param>
    public NearFits? Around(double expiry, Func<MarkGroup, MarkedExpiry> fitOf, List<Warning> doubts)
    {
        var early = FirstUsable(Expiries.Where(each => each.Expiry <= expiry + Surface.SameExpiry).Reverse());
        var late = early?.Expiry >= expiry - Surface.SameExpiry
            ? early
            : FirstUsable(Expiries.Where(each => each.Expiry > expiry + Surface.SameExpiry));
        if (early is not null && late is not null && !ReferenceEquals(early, late))
        {
            return new(early, late, (expiry - early.Expiry) / (late.Expiry - early.Expiry));
        }

        return (early ?? late) is { } only ? new(only, only) : null;

        MarkedExpiry? FirstUsable(IEnumerable<MarkGroup> candidates)
        {
            foreach (var fit in candidates.Select(fitOf))
            {
                doubts.AddRange(fit.Doubts);
                if (fit.IsUsable)
                {
                    return fit;
                }
            }

            return null;
        }
    }
}
