using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>An option on legs with normal vols, none of which has a weight of zero. Formulas price it, whatever the method.</summary>
internal sealed record NormalForm(SpreadOption Option, double[] Forwards, double[] Vols, Correlation Correlation) : ClaimForm
{
    public const string Name = "normal";

    /// <summary>As a share of a standard deviation. Differences of these closed forms then err by about 1e-7.</summary>
    private const double Step = 1e-3;

    public override SpreadOption Option { get; } = Option;

    public override Correlation Correlation { get; } = Correlation;

    private Payoff Payoff => Option.Payoff;

    private double Deviation => Correlation.VolOfSum(Option.WeightSpan, Vols) * Math.Sqrt(Option.Expiry);

    public override FormLeg[] Legs() =>
        [.. Forwards.Select((forward, leg) => new FormLeg(forward, Vols[leg], Option.Weights[leg]) { IsNormal = true })];

    public override NormalForm WithCorrelation(Correlation correlation) => new(Option, Forwards, Vols, correlation);

    public override NormalForm MovedTo(FormLeg[] legs) =>
        this with { Forwards = Array.ConvertAll(legs, leg => leg.Forward), Vols = Array.ConvertAll(legs, leg => leg.Vol) };

    public override string MethodName(ClaimPricer pricer) => Name;

    /// <summary>A spread's price is monotone in the correlation.</summary>
    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(ClaimPricer pricer, (int, int)[] pairs) =>
        (Payoff == Payoff.Spread ? 1 : CorrelationSolver.SmoothIntervals, []);

    public override ClaimValue Price(ClaimPricer pricer) => new(Price(), []);

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky)
    {
        if (Payoff == Payoff.Spread)
        {
            return SpreadGreeks(strikeMove: 0);
        }

        var table = Payoff.PicksALeg() ? BestOrWorstGreeks()
            : Deviation > 0 ? GreeksTable.OfDigital(SpreadGreeks, Step * Deviation)
            : new(Forwards.Length);
        table.Price = Price();
        var isAtKink = Payoff.PicksALeg()
            ? Option.Expiry * Vols.Max() == 0 && table.Gamma(0, 0) + table.Gamma(1, 1) != 0
            : Deviation == 0 && table.Price == 0.5;
        return new(table, new(isAtKink ? [table.MarkKink(Option.Weights, Vols.Max() > 0)] : []));
    }

    private double Price() => Payoff switch
    {
        Payoff.Spread => NormalSpread.Price(Option, Forwards, Vols, Correlation),
        Payoff.Digital => BivariateGaussian.Cdf(BivariateGaussian.Score(CallForm.Of(Option, Forwards).Forward, Deviation)),
        _ => BestOrWorst(Forwards[0], Forwards[1]),
    };

    private Greeks SpreadGreeks(double strikeMove) => NormalSpread.Greeks(
        Option.WithPayoff(Payoff.Spread).WithStrike(Option.Strike + Option.Sign * strikeMove), Forwards, Vols, Correlation);

    private double BestOrWorst(double forwardX, double forwardY)
    {
        var sizeX = Math.Abs(Option.Weights[0]);
        var sizeY = Math.Abs(Option.Weights[1]);
        var root = Math.Sqrt(Option.Expiry);
        var lesser = new LesserPayoff(Option.Sign, Option.Strike)
            .Normal(sizeX * forwardX, sizeY * forwardY, sizeX * Vols[0] * root, sizeY * Vols[1] * root, Correlation[0, 1]);
        return LesserPayoff.Is(Payoff, Option.Type)
            ? lesser
            : Vanilla(sizeX * forwardX, sizeX * Vols[0]) + Vanilla(sizeY * forwardY, sizeY * Vols[1]) - lesser;

        double Vanilla(double forward, double vol) => Bachelier.Price(Option.Type, forward, Option.Strike, vol, Option.Expiry);
    }

    private GreeksTable BestOrWorstGreeks()
    {
        // With no variance left the payoff is straight between its kinks, and a power of two keeps its differences exact.
        const double StraightStep = 1.0 / (1 << 20);
        var deviation = Math.Max(Math.Abs(Option.Weights[0]) * Vols[0], Math.Abs(Option.Weights[1]) * Vols[1]) * Math.Sqrt(Option.Expiry);
        double[] steps = [.. Option.Weights.Select(weight => deviation > 0 ? Step * deviation / Math.Abs(weight) : StraightStep)];

        var table = new GreeksTable(2);
        table.FillFromPrices(Price(), steps, moves => BestOrWorst(Forwards[0] + moves[0], Forwards[1] + moves[1]));
        if (deviation == 0 && Math.Abs(table.Gamma(0, 0) * steps[0]) + Math.Abs(table.Gamma(1, 1) * steps[1]) < Step)
        {
            table.Gamma(0, 0) = table.Gamma(1, 1) = table.Gamma(0, 1) = 0;
        }

        table.FillFromGammas(Vols, Correlation, Option.Expiry);
        return table;
    }
}
