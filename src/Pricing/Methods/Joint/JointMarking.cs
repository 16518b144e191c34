using MathNet.Numerics.RootFinding;

namespace Pricing;

/// <summary>The correlation and the dependence at which the joint law meets the marks of one pair and expiry.</summary>
internal sealed class JointMarking
{
    /// <summary>
    /// The prior's correlation is that of the mark nearest the money. Marks within about this many standard deviations of being as near
    /// share in it, so that it does not jump when another becomes the nearest.
    /// </summary>
    private const double AnchorWidth = 0.2;

    /// <summary>Tolerances count as at least this share of the spread's vol, which keeps the fit well posed.</summary>
    private const double LeastTolerance = 1e-4;

    /// <summary>A conflict widens a tolerance by this many times itself, so that the law need not strain to come near.</summary>
    private const double Loosening = 3;

    /// <summary>Marks that the prior misses by this share of the spread's vol show that the spread has a smile of its own.</summary>
    private const double TellingMiss = 0.02;

    private readonly MarkScreen screen;
    private readonly Func<Mark, double, MarkedTrade> tradeAt;
    private readonly JointLeg[] legs;
    private readonly Dictionary<Mark, Warning> doubts = [];

    /// <summary>The marks that read the legs' smiles, as they were screened.</summary>
    private readonly MarkedTrade[] usable;

    /// <param name="screen">The marks, of which at least one is kept.</param>
    /// <param name="tradeAt">A mark's trade at a correlation. Only that of an average changes much with it.</param>
    public JointMarking(MarkScreen screen, Func<Mark, double, MarkedTrade> tradeAt)
    {
        this.screen = screen;
        this.tradeAt = tradeAt;
        var nearest = screen.Kept.MinBy(mark => mark.Score)!;
        var expiry = nearest.Trade.Option.Expiry;
        legs = [.. nearest.Trade.Smiles.Select(smile => new JointLeg(smile.Curve, expiry))];
        usable = Array.FindAll(screen.Kept, mark => SharesSmiles(mark, nearest));

        var misses = PriorMisses(usable, Anchor(roughness: 0), roughness: 0);
        var roughness = Math.Tanh(Sums.OfSquares(misses) / (TellingMiss * TellingMiss));
        Correlation = Anchor(roughness);

        var marks = Array.ConvertAll(usable, mark => tradeAt(mark.Mark, Correlation));
        Targets = [.. marks.Zip(usable, TargetOf)];
        var ofLegs = marks[0].Trade.Correlation;
        Dependence = JointLaw.Meeting(legs, ofLegs[0, 1], roughness, Targets);
        Trade = nearest.Trade.WithCorrelation(ofLegs) with { Dependence = Dependence };
        Law = new(legs, expiry, ofLegs[0, 1], Dependence);
        foreach (var (mark, target) in marks.Zip(Targets))
        {
            DoubtIfMissed(mark, target);
        }
    }

    public double Correlation { get; }

    public MarkTarget[] Targets { get; }

    public Dependence Dependence { get; }

    /// <summary>The trade of the mark nearest the money, with the smiles and the dependence of the <see cref="Law"/>.</summary>
    public Trade Trade { get; }

    public JointLaw Law { get; }

    /// <summary>Why the law does not meet each mark that it should.</summary>
    public IReadOnlyDictionary<Mark, Warning> Doubts => doubts;

    /// <summary>The correlation at which the prior prices the marks nearest the money, or else the end that comes nearest.</summary>
    private double Anchor(double roughness)
    {
        const double Negligible = 1e-12, Accuracy = 1e-13;
        const int MostSteps = 100;
        var nearest = usable.Min(mark => mark.Score);
        var greatest = usable.Max(WeightOf);
        var anchors = Array.FindAll(usable, mark => WeightOf(mark) > Negligible * greatest);
        var weights = Array.ConvertAll(
            anchors, mark => WeightOf(mark) / greatest * -Math.Sign(mark.Call.Amounts[0] * mark.Call.Amounts[1]));

        // The price is nearly linear in the root of 1 − ρ.
        var widest = Math.Sqrt(2);
        return Excess(0) >= 0 ? 1 : Excess(widest) <= 0 ? -1 : At(Brent.FindRoot(Excess, 0, widest, Accuracy, MostSteps));

        double WeightOf(MarkedTrade mark)
        {
            var target = TargetOf(mark, mark);
            var nearness = Math.Exp((nearest * nearest - mark.Score * mark.Score) / (2 * AnchorWidth * AnchorWidth));
            return nearness * Math.Pow(target.Unit / target.Tolerance, 2);
        }

        static double At(double distance) => Math.Max(1 - distance * distance, -1);

        double Excess(double distance) => Sums.Dot(weights, PriorMisses(anchors, At(distance), roughness));
    }

    /// <summary>The prior's prices less the marks', as shares of the spread's vol.</summary>
    private double[] PriorMisses(MarkedTrade[] screened, double correlation, double roughness)
    {
        var marks = Array.ConvertAll(screened, mark => tradeAt(mark.Mark, correlation));
        var prior = JointPrior.Of(legs, marks[0].Trade.Correlation[0, 1], roughness);
        return [.. marks.Select((mark, i) => (PriceOf(mark.Call) - mark.Price) / screened[i].Unit)];

        double PriceOf(CallForm call) => prior.Call(call.Amounts[0], call.Amounts[1], call.Strike, ScenarioGrid.Weights);
    }

    /// <summary>The units are those in which the mark was screened, where it is known to have time value.</summary>
    private MarkTarget TargetOf(MarkedTrade mark, MarkedTrade screened)
    {
        var tolerance = Math.Max(screened.Tolerance, LeastTolerance * screened.Unit) + Loosening * screen.ConflictOf(mark.Mark);
        return new(mark.Call, mark.Price, tolerance, screened.Unit);
    }

    private bool SharesSmiles(MarkedTrade mark, MarkedTrade nearest)
    {
        var isShared = mark.Trade.Smiles.Select(smile => smile.Curve).SequenceEqual(nearest.Trade.Smiles.Select(smile => smile.Curve));
        if (!isShared)
        {
            doubts[mark.Mark] = mark.Doubt($"it reads other smiles than {nearest.Mark.Name} of the same expiry, so it is left out");
        }

        return isShared;
    }

    private void DoubtIfMissed(MarkedTrade mark, MarkTarget target)
    {
        const double Rounding = 1.01;
        var price = Law.Call(target.Call.Amounts[0], target.Call.Amounts[1], target.Call.Strike);
        if (Math.Abs(price - target.Price) > Rounding * target.Tolerance)
        {
            doubts[mark.Mark] = mark.Doubt($"with these smiles and the other marks, the law comes no nearer than {mark.AsQuoted(price)}");
        }
    }
}
