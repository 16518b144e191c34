using static System.FormattableString;

namespace Pricing;

/// <summary>The marks on one pair at one expiry. They are fitted when an option first needs them.</summary>
internal sealed class MarkGroup(ResolvedMark[] marks, ClaimPricer pricer)
{
    private readonly Lazy<MarkedExpiry> fit = new(() => new(marks, pricer));

    public ResolvedMark[] Marks => marks;

    public double Expiry => marks[0].Claim.Expiry;

    public MarkedExpiry Fit => fit.Value;
}

/// <summary>The marks on one pair, at all their expiries.</summary>
internal sealed class MarkedPair
{
    /// <summary>A price names this many doubtful marks, and counts the rest.</summary>
    private const int MostDoubtsNamed = 3;

    private readonly MarkGroup[] expiries;
    private readonly FitCache<(double Expiry, bool IsSwapped), Dependence?> dependences;

    public MarkedPair(PairKey key, IEnumerable<ResolvedMark> marks, ClaimPricer pricer)
    {
        Key = key;
        List<List<ResolvedMark>> groups = [];
        foreach (var mark in marks.OrderBy(mark => mark.Claim.Expiry))
        {
            if (groups is [] || mark.Claim.Expiry > groups[^1][0].Claim.Expiry + Surface.SameExpiry)
            {
                groups.Add([]);
            }

            groups[^1].Add(mark);
        }

        expiries = [.. groups.Select(same => new MarkGroup([.. same], pricer))];
        dependences = new(at => DependenceAt(at.Expiry) is { } held ? at.IsSwapped ? JointLaw.Swapped(held) : held : null);
    }

    public PairKey Key { get; }

    public IReadOnlyList<MarkGroup> Expiries => expiries;

    /// <summary>What the marks say of an option, or null if none of them can be used.</summary>
    /// <param name="expiry">Its years from the marks' day.</param>
    /// <param name="at">Its moneyness.</param>
    /// <param name="isSwapped">Whether its legs are in the other order than the key's.</param>
    /// <param name="warnings">Receives what its user should know.</param>
    public (double Correlation, Dependence? Dependence)? For(double expiry, Moneyness at, bool isSwapped, List<Warning> warnings)
    {
        List<Warning> doubts = [];
        var found = Neighbours(expiry, doubts);
        warnings.AddRange(doubts.Take(MostDoubtsNamed));
        if (doubts.Count > MostDoubtsNamed)
        {
            var unnamed = doubts.Count - MostDoubtsNamed;
            warnings.Add(new(WarningKind.DoubtfulMark, Invariant($"{unnamed} more of the pair's marks are doubtful")));
        }

        if (found is not var (early, late, share))
        {
            return null;
        }

        if (early == late && Math.Abs(early.Expiry - expiry) > Surface.SameExpiry)
        {
            warnings.Add(new(WarningKind.BeyondExpiries, Invariant(
                $"{Key} are not marked at this expiry or on both sides of it, so the marks at {early.Expiry:G4} years are used")));
        }

        return (double.Lerp(early.CorrelationAt(at), late.CorrelationAt(at), share), dependences[(expiry, isSwapped)]);
    }

    private Dependence? DependenceAt(double expiry) => Neighbours(expiry, []) is ({ Joint: { } early }, { Joint: { } late }, var share)
        ? early.Dependence.Toward(late.Dependence, share)
        : null;

    /// <summary>The nearest usable expiries on either side, or one of them twice, and how far the option is toward the later.</summary>
    private (MarkedExpiry Early, MarkedExpiry Late, double Share)? Neighbours(double expiry, List<Warning> doubts)
    {
        var early = FirstUsable(expiries.Where(each => each.Expiry <= expiry + Surface.SameExpiry).Reverse());
        var late = early?.Expiry >= expiry - Surface.SameExpiry
            ? early
            : FirstUsable(expiries.Where(each => each.Expiry > expiry + Surface.SameExpiry));
        if (early is not null && late is not null && early != late)
        {
            return (early, late, (expiry - early.Expiry) / (late.Expiry - early.Expiry));
        }

        return (early ?? late) is { } only ? (only, only, 0) : null;

        MarkedExpiry? FirstUsable(IEnumerable<MarkGroup> candidates)
        {
            foreach (var fit in candidates.Select(group => group.Fit))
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
