using Pricing.Methods;

namespace Pricing.Portfolios;

/// <summary>What one method makes of the marks on two assets. Each fit is made when it is first needed, and then kept.</summary>
internal sealed class MarkFits
{
    /// <summary>A borrowed fit takes about 50 kB.</summary>
    private const int LoansPerGeneration = 512;

    /// <summary>A borrowed smile is itself good to about this share of its vol, so a smaller miss is not worth a warning.</summary>
    private const double TellingMiss = 0.1;

    private readonly AssetMarks marks;
    private readonly ClaimPricer pricer;
    private readonly MarkFits lenders;
    private readonly Nudge? nudge;
    private readonly FitCache<MarkGroup, MarkedExpiry> ofGroups;
    private readonly FitCache<Loan, Result<MarkedExpiry>> ofLoans;

    /// <param name="marks">The marks.</param>
    /// <param name="pricer">The method.</param>
    /// <param name="joint">The joint law's fits, if that is not the method. Every method borrows from those.</param>
    public MarkFits(AssetMarks marks, ClaimPricer pricer, MarkFits? joint)
        : this(marks, pricer, joint, nudge: null)
    {
    }

    private MarkFits(AssetMarks marks, ClaimPricer pricer, MarkFits? joint, Nudge? nudge)
    {
        this.marks = marks;
        this.pricer = pricer;
        this.nudge = nudge;
        lenders = joint ?? this;
        ofGroups = new(nudge is null ? Fit : Refit);
        ofLoans = new(nudge is null ? loan => Result.Of(loan, Fit) : Refit, LoansPerGeneration);
    }

    /// <exception cref="ArgumentException">The marks cannot be fitted.</exception>
    public MarkedExpiry Of(MarkGroup group) => ofGroups[group];

    public Result<MarkedExpiry> Of(Loan loan) => ofLoans[loan];

    /// <summary>The fits once one mark's price has taken a very small step. Those that do not rest on it are shared.</summary>
    public MarkFits Nudged(Mark mark, double price) =>
        new(marks, pricer, lenders == this ? null : lenders.Nudged(mark, price), new(this, mark, price));

    /// <summary>A few marks leave some of the smile open, and better marked months supply that. Failing that, they stand alone.</summary>
    private MarkedExpiry Fit(MarkGroup group)
    {
        var borrowed = Result.Of(group, BorrowedBy);
        return Kept(group, borrowed.IsOk ? borrowed.Value : null);
    }

    /// <summary>The fit that any market of this one's line has made of the same inputs, or else a new one.</summary>
    private MarkedExpiry Kept(MarkGroup? own, BorrowedSmile? borrowed) => nudge is null
        ? marks.Market.Fits.OfMarks.Get(
            (pricer.MethodFor(legs: 2), own?.Inputs, borrowed?.Inputs), _ => new MarkedExpiry(own, borrowed, pricer))
        : new(own, borrowed, pricer);

    private BorrowedSmile? BorrowedBy(MarkGroup group)
    {
        if (marks.FamilyOf(group.Key) is not { } family || group.Spread is not { } spread)
        {
            return null;
        }

        var loan = family.LoanFor(group.Key, group.Expiry, spread.IsStaggered, group.Nodes.Length);
        return loan is null ? null : BorrowedSmile.Around(group, Of(loan).OrThrow());
    }

    private MarkedExpiry Refit(MarkGroup group)
    {
        var (before, mark, price) = nudge!;
        var known = before.Of(group);
        if (!nudge.Moves(known))
        {
            return known;
        }

        return known.Borrowed is null ? known.Nudged(mark, price) : Fit(group.Nudged(mark, price));
    }

    private Result<MarkedExpiry> Refit(Loan loan)
    {
        var known = nudge!.Before.Of(loan);
        return known.IsOk && nudge.Moves(known.Value) ? Result.Of(loan, Fit) : known;
    }

    private MarkedExpiry Fit(Loan loan)
    {
        var smile = loan.Smile(lenders.Of);
        var fit = Kept(own: null, smile);
        if (!fit.IsUsable)
        {
            throw Require.Refused("the borrowed smile", $"implies no correlation under {fit.Method.Name}");
        }

        var deviationAt = smile.Spread.SmileUnder(fit);
        var miss = smile.Points.Values.Max(point => Math.Abs(deviationAt(point.Away) / point.Deviation - 1));
        var doubt = FormattableString.Invariant($"on the smiles of {loan.Key}, {fit.Method.Name} misses their borrowed smile by {miss:P0}")
            + " of its vol: check those smiles, or add a mark";
        return miss <= TellingMiss ? fit : fit with { Doubts = [new(WarningKind.DoubtfulMark, doubt), .. fit.Doubts] };
    }

    private sealed record Nudge(MarkFits Before, Mark Mark, double Price)
    {
        public bool Moves(MarkedExpiry fit) => Array.Exists(fit.Marks, own => own.Price == Mark.Price && own == Mark);
    }
}
