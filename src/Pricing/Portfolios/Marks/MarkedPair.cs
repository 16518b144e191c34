using Pricing.Methods;
using Pricing.Methods.Joint;
using Pricing.Options;
using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>What marks say of an option's two legs.</summary>
/// <param name="Correlation">Their correlation.</param>
/// <param name="Dependence">What the joint law adds to it, or null under any other method.</param>
/// <param name="Marks">The marks that say so.</param>
internal sealed record MarkReading(double Correlation, Dependence? Dependence, Mark[] Marks);

/// <summary>The marks on one pair at one expiry. They are fitted when an option first needs them.</summary>
internal sealed record MarkGroup(ResolvedMark[] Marks, Lazy<MarkedExpiry> Fit)
{
    public double Expiry => Marks[0].Claim.Expiry;

    public bool Has(Mark mark) => Array.Exists(Marks, own => own.Mark.Price == mark.Price && own.Mark == mark);
}

/// <summary>The marks on one pair, at all their expiries.</summary>
internal sealed class MarkedPair
{
    /// <summary>A price names this many doubtful marks, and counts the rest.</summary>
    private const int MostDoubtsNamed = 3;

    private readonly PairKey key;
    private readonly MarkGroup[] expiries;
    private readonly MarkedPair? forMoreLegs;
    private readonly FitCache<(double Expiry, bool IsSwapped), Dependence?> dependences;

    private MarkedPair(PairKey key, MarkGroup[] expiries, MarkedPair? forMoreLegs)
    {
        this.key = key;
        this.expiries = expiries;
        this.forMoreLegs = forMoreLegs;
        dependences = new(at => DependenceAt(at.Expiry) is { } held ? at.IsSwapped ? SmileTargets.Swapped(held) : held : null);
    }

    public IReadOnlyList<MarkGroup> Expiries => expiries;

    /// <summary>The same marks, under the method of options on more than two legs.</summary>
    public MarkedPair ForMoreLegs => forMoreLegs ?? this;

    public static MarkedPair Of(PairKey key, IEnumerable<ResolvedMark> marks, ClaimPricer pricer)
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

        return new(key, By(pricer), pricer.ForMoreLegs == pricer ? null : new(key, By(pricer.ForMoreLegs), forMoreLegs: null));

        MarkGroup[] By(ClaimPricer method) =>
            [.. groups.Select(same => new MarkGroup([.. same], new(() => new MarkedExpiry([.. same], method))))];
    }

    /// <inheritdoc cref="Marking.Nudged"/>
    public MarkedPair Nudged(Mark mark, double price) => Array.Find(expiries, group => group.Has(mark)) is { } own
        ? new(
            key,
            Array.ConvertAll(expiries, group => group == own ? own with { Fit = new(() => own.Fit.Value.Nudged(mark, price)) } : group),
            forMoreLegs?.Nudged(mark, price))
        : this;

    /// <summary>What the marks say of an option, or null if none of them can be used.</summary>
    /// <param name="expiry">Its years from the marks' day.</param>
    /// <param name="at">Its moneyness.</param>
    /// <param name="isSwapped">Whether its legs are in the other order than the key's.</param>
    /// <param name="warnings">Receives what its user should know.</param>
    public MarkReading? For(double expiry, Moneyness at, bool isSwapped, List<Warning> warnings)
    {
        List<Warning> doubts = [];
        var found = Neighbours(expiry, doubts);
        warnings.AddRange(doubts.Take(MostDoubtsNamed));
        if (doubts.Count > MostDoubtsNamed)
        {
            var unnamed = doubts.Count - MostDoubtsNamed;
            warnings.Add(new(WarningKind.DoubtfulMark, Invariant($"{unnamed} more of the pair's marks are doubtful: check them too")));
        }

        if (found is not var (early, late, share))
        {
            return null;
        }

        if (early == late && Math.Abs(early.Expiry - expiry) > Surface.SameExpiry)
        {
            warnings.Add(new(WarningKind.BeyondExpiries, $"{key} are not marked at this expiry or on both sides of it, "
                + Invariant($"so the marks at {early.Expiry:G4} years are used: add a mark at this expiry")));
        }

        var correlation = Math.Clamp(double.Lerp(early.CorrelationAt(at), late.CorrelationAt(at), share), -1, 1);
        return new(correlation, dependences[(expiry, isSwapped)], early == late ? early.Marks : [.. early.Marks, .. late.Marks]);
    }

    private Dependence? DependenceAt(double expiry) =>
        Neighbours(expiry, []) is ({ Held: (_, var early) }, { Held: (_, var late) }, var share) ? early.Moved(early, late, share) : null;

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
            foreach (var fit in candidates.Select(group => group.Fit.Value))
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
