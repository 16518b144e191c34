using Pricing.Formulas;
using Pricing.Methods;
using Pricing.Methods.Joint;

namespace Pricing.Portfolios;

/// <summary>The correlation and the dependence at which the joint law meets the marks of one pair and expiry.</summary>
internal sealed class JointMarking
{
    private readonly Func<Mark, double, MarkedTrade> tradeAt;
    private readonly FitCache<MarkAnchor, JointLeg[]> legs;
    private readonly Dictionary<Mark, Warning> doubts;

    /// <param name="screened">The marks, of which there is at least one.</param>
    /// <param name="tradeAt">A mark's trade at a correlation. Only that of an average changes much with it.</param>
    /// <param name="doubts">Receives why the law does not meet each mark that it should.</param>
    public JointMarking(MarkedTrade[] screened, Func<Mark, double, MarkedTrade> tradeAt, Dictionary<Mark, Warning> doubts)
    {
        this.doubts = doubts;
        this.tradeAt = tradeAt;
        var nearest = screened.MinBy(mark => mark.Score)!;
        var expiry = nearest.Trade.Option.Expiry;
        legs = new(at =>
            [.. nearest.Trade.Smiles.Zip(at.GuessesOn(nearest.Trade), (smile, guess) => new JointLeg(smile.Curve, expiry, guess))]);
        Usable = Array.FindAll(screened, mark => SharesSmiles(mark, nearest));
        (Anchor, SmoothAnchor) = MarkAnchor.Of(Usable, PriorQuotes);
        Meeting = MeetingAt(Anchor, near: null);

        var ofLegs = tradeAt(nearest.Mark, Anchor.Correlation).Trade.Correlation;
        Trade = nearest.Trade.WithCorrelation(ofLegs) with { Dependence = Meeting.Dependence };
        Law = new(new(LegsAt(Anchor)[0], LegsAt(Anchor)[1], expiry, ofLegs[0, 1], Meeting.Dependence));
        foreach (var (mark, target) in Usable.Zip(Meeting.Marks))
        {
            DoubtIfMissed(tradeAt(mark.Mark, Anchor.Correlation), target);
        }
    }

    /// <summary>The marks that read the legs' smiles, as they were screened.</summary>
    public MarkedTrade[] Usable { get; }

    public MarkAnchor Anchor { get; }

    /// <summary>What the anchor would be without roughness.</summary>
    public MarkAnchor SmoothAnchor { get; }

    public MarkMeeting Meeting { get; }

    /// <summary>The trade of the mark nearest the money, with the smiles and the dependence of the <see cref="Law"/>.</summary>
    public Trade Trade { get; }

    public JointLaw Law { get; }

    /// <inheritdoc cref="Portfolios.PriorQuotes"/>
    public double[] PriorQuotes(int[] marks, MarkAnchor at)
    {
        var trades = Array.ConvertAll(marks, i => tradeAt(Usable[i].Mark, at.Correlation));
        var prior = JointPrior.Of(LegsAt(at), trades[0].Trade.Correlation[0, 1], at.Roughness);
        return Array.ConvertAll(trades, mark => mark.QuoteOf(PriceOf(mark.Call)));

        double PriceOf(CallForm call) => prior.Call(call.Amounts[0], call.Amounts[1], call.Strike, ScenarioGrid.Weights);
    }

    /// <summary>The units are those in which each mark was screened, where it is known to have time value.</summary>
    public MarkMeeting MeetingAt(MarkAnchor at, MarkMeeting? near)
    {
        var trades = Array.ConvertAll(Usable, mark => tradeAt(mark.Mark, at.Correlation));
        var targets = trades.Zip(Usable, (mark, screened) => new MarkTarget(mark.Call, mark.Price, screened.Leeway, screened.Unit));
        return new(LegsAt(at), trades[0].Trade.Correlation[0, 1], at.Roughness, [.. targets], near);
    }

    /// <summary>They depend on the narrowing alone.</summary>
    private JointLeg[] LegsAt(MarkAnchor at) => legs[at with { Distance = 0, Roughness = 0 }];

    private bool SharesSmiles(MarkedTrade mark, MarkedTrade nearest)
    {
        var isShared = mark.Trade.Smiles.Select(smile => smile.Curve).SequenceEqual(nearest.Trade.Smiles.Select(smile => smile.Curve));
        if (!isShared)
        {
            doubts[mark.Mark] = mark.Doubt(
                $"it reads other smiles than {nearest.Mark.Name} of the same expiry, so it is left out", "give both the same vols");
        }

        return isShared;
    }

    private void DoubtIfMissed(MarkedTrade mark, MarkTarget target)
    {
        const double Rounding = 1.01;
        var price = Law.Call(target.Call.Amounts[0], target.Call.Amounts[1], target.Call.Strike);
        if (Math.Abs(price - target.Price) > Rounding * target.Tolerance)
        {
            doubts[mark.Mark] = mark.Doubt(
                $"with these smiles and the other marks, the law comes no nearer than {mark.AsQuoted(price)}",
                "check it, or widen its tolerance");
        }
    }
}
