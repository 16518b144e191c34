using Pricing.Methods.Joint;
using Pricing.Options;
using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>What marks say of an option's two legs.</summary>
/// <param name="Correlation">Their correlation.</param>
/// <param name="Dependence">What the joint law adds to it, or null under any other method.</param>
/// <param name="Marks">The marks that say so.</param>
internal sealed record MarkReading(double Correlation, Dependence? Dependence, Mark[] Marks);

/// <summary>The marks on two assets under one method, which serve any option on a marked pair or in its family.</summary>
internal sealed record MarkSurface
{
    /// <summary>A price names this many doubtful marks, and counts the rest.</summary>
    private const int MostDoubtsNamed = 3;

    /// <summary>An average or a daily option may fix this long after its contracts' own options expire, and a serial one before.</summary>
    private const double MostYearsOff = 45 / Moment.DaysPerYear;

    public MarkSurface(AssetMarks quotes, ClaimPricer pricer)
    {
        Quotes = quotes;
        var joint = pricer.MethodFor(legs: 2) == Method.Joint ? null : new MarkFits(quotes, new(Method.Joint), joint: null);
        OfTwoLegs = new(quotes, pricer, joint);
        OfMoreLegs = pricer.ForMoreLegs == pricer ? OfTwoLegs : new(quotes, pricer.ForMoreLegs, joint ?? OfTwoLegs);
    }

    public AssetMarks Quotes { get; }

    public MarkFits OfTwoLegs { get; private init; }

    /// <summary>Under the method of options on more than two legs.</summary>
    public MarkFits OfMoreLegs { get; private init; }

    /// <inheritdoc cref="MarkFits.Nudged"/>
    public MarkSurface Nudged(Mark mark, double price) =>
        this with { OfTwoLegs = OfTwoLegs.Nudged(mark, price), OfMoreLegs = OfMoreLegs.Nudged(mark, price) };

    /// <summary>The fits of a pair's own marks that serve an expiry, or null if it has none that can be used.</summary>
    public NearFits? Own(PairKey key, double expiry, MarkFits fits, List<Warning> warnings)
    {
        List<Warning> doubts = [];
        var found = Quotes.Pairs.GetValueOrDefault(key)?.Around(expiry, fits.Of, doubts);
        Report(doubts, warnings);
        if (found is var (early, late, _) && ReferenceEquals(early, late) && Math.Abs(early.Expiry - expiry) > Surface.SameExpiry)
        {
            warnings.Add(new(WarningKind.BeyondExpiries, $"{key} are not marked at this expiry or on both sides of it, "
                + Invariant($"so the marks at {early.Expiry:G4} years are used: add a mark at this expiry")));
        }

        return found;
    }

    /// <summary>The fit that a pair borrows from its family, or null if it cannot.</summary>
    public NearFits? Borrowed(PairKey key, double expiry, bool isStaggered, MarkFits fits, List<Warning> warnings)
    {
        if (Quotes.FamilyOf(key)?.LoanFor(key, expiry, isStaggered, ownNodes: 0) is not { } loan)
        {
            return null;
        }

        var fit = fits.Of(loan);
        if (!fit.IsOk)
        {
            warnings.Add(new(WarningKind.DoubtfulMark, $"{key} cannot borrow the marks of other months: {fit.Fault.Message.TrimEnd('.')}"));
            return null;
        }

        Report(fit.Value.Doubts, warnings);
        if (loan.Share is null)
        {
            warnings.Add(new(WarningKind.BeyondExpiries, $"{key} lie beyond the marked months, "
                + $"so the smile of {loan.Near.Group.Key} is carried to them: add a mark on this month or past it"));
        }
        else if (Math.Abs(fit.Value.Expiry - expiry) > MostYearsOff)
        {
            warnings.Add(new(WarningKind.BeyondExpiries,
                Invariant($"{key} borrow a smile for {fit.Value.Expiry:G4} years, far from this expiry: add a mark at this expiry")));
        }

        return new(fit.Value, fit.Value);
    }

    /// <summary>What some fits say of an option.</summary>
    /// <param name="near">The fits.</param>
    /// <param name="moneyness">Finds its moneyness, which the joint law does not need.</param>
    /// <param name="isSwapped">Whether its legs are in the other order than their key's.</param>
    public MarkReading Read(NearFits near, Func<Moneyness> moneyness, bool isSwapped)
    {
        var (early, late, share) = near;
        var at = early.Held is null ? moneyness() : default;
        return new(
            Math.Clamp(double.Lerp(early.CorrelationAt(at), late.CorrelationAt(at), share), -1, 1),
            (early.Held, late.Held) is ((_, var first), (_, var second)) ? Blend(first, second, share, isSwapped) : null,
            ReferenceEquals(early, late) ? early.Marks : [.. early.Marks, .. late.Marks]);
    }

    /// <summary>Options share a law only if they share the very same dependence.</summary>
    private Dependence Blend(Dependence early, Dependence late, double share, bool isSwapped) => Quotes.Market.Fits.Small.Get(
        (early, late, share, isSwapped), _ => early.Moved(early, late, share) is var held && isSwapped ? SmileTargets.Swapped(held) : held);

    private static void Report(IReadOnlyCollection<Warning> doubts, List<Warning> warnings)
    {
        warnings.AddRange(doubts.Take(MostDoubtsNamed));
        if (doubts.Count > MostDoubtsNamed)
        {
            var unnamed = doubts.Count - MostDoubtsNamed;
            warnings.Add(new(WarningKind.DoubtfulMark, Invariant($"{unnamed} more of the pair's marks are doubtful: check them too")));
        }
    }
}
