using Pricing.Formulas;
using Pricing.Methods.SharedVol;
using Pricing.Options;
using Pricing.Smiles;

namespace Pricing.Methods.Joint;

internal sealed class JointPricer : FittedPricer
{
    // A law takes about 80 kB, and its slopes 500 kB.
    private const int LawsPerGeneration = 384, SlopesPerGeneration = 32;

    /// <summary>Nearer than this to a correlation of ±1, the scenarios move too abruptly for their slopes to serve.</summary>
    private const double LeastRoom = 1e-5;

    /// <summary>Up to this total vol, gammas by the diffusion equation are within 0.4% of the price's own on random smiles.</summary>
    private const double MostDiffusingVol = 0.4;

    private readonly FitCache<(SmileCurve Curve, double Expiry, LegGuess Guess), JointLeg> legs =
        new(key => new(key.Curve, key.Expiry, key.Guess));
    private readonly FitCache<FitInputs, JointLaw> laws;
    private readonly FitCache<FitInputs, LawSlopes> slopes;

    /// <param name="known">A law that is already fitted, with the market that it is for.</param>
    public JointPricer((Trade Market, JointLaw Law)? known = null)
    {
        laws = new(key => known is var (market, law) && key == InputsOf(market) ? law : NewLaw(key), LawsPerGeneration);
        slopes = new(key => new(laws[key], [new(1, key.FitExpiry, key.X), new(1, key.FitExpiry, key.Y)]), SlopesPerGeneration);
    }

    /// <exception cref="ArgumentException">The trade has more than two legs.</exception>
    public JointLaw Fit(Trade trade) => trade.Legs == 2
        ? laws[InputsOf(trade)]
        : throw Require.Unsupported("the option", $"has {trade.Legs} legs, but joint prices two: use {Method.SharedVol.Name}");

    public override double Lesser(Trade trade)
    {
        var payoff = new LesserPayoff(trade.Option.Sign, trade.Option.Strike);
        var sizes = Array.ConvertAll(trade.CallAmounts(), Math.Abs);
        return Fit(trade).Mean(sizes[0], sizes[1], on => payoff.Lognormal(on.X, on.Y, on.DeviationX, on.DeviationY, on.Correlation));
    }

    protected override double FittedValue(Trade trade)
    {
        var law = Fit(trade);
        var amounts = trade.CallAmounts();
        return law.Call(amounts[0], amounts[1], trade.CallStrike);
    }

    protected override GreeksTable FittedGreeks(Trade trade, Sticky sticky)
    {
        var law = Fit(trade);
        var hasSlopes = law.HasConverged
            && 1 - Math.Abs(trade.Correlation[0, 1]) > LeastRoom
            && trade.SmileOf(0).AtmVol * trade.SmileOf(1).AtmVol > 0;
        if (!hasSlopes)
        {
            return base.FittedGreeks(trade, sticky);
        }

        var table = slopes[InputsOf(trade)].GreeksOf(trade);

        // Held by strike, the smiles change with the forwards, and the gammas need that to second order.
        if (sticky == Sticky.Strike || Math.Max(law.Inputs.X.TotalVol, law.Inputs.Y.TotalVol) > MostDiffusingVol)
        {
            new DifferenceGreeks(trade, table.Price, Value, FittedValue).FillForwardGreeks(table, sticky);
        }

        return table;
    }

    protected override IEnumerable<Warning> WarningsOf(Trade trade, double price) =>
        !trade.HasLaterSmile && VanillaBounds.Check(trade, price, advice: Method.Copula) is { } breach
            ? [.. Fit(trade).Warnings, breach]
            : Fit(trade).Warnings;

    /// <summary>
    /// The law starts from a shared vol, whose formula stands in. Tilting the law itself would cost each row of flat vols a fit.
    /// </summary>
    protected override double[] SkewsOnFlatVols(Trade trade) => trade.Legs == 2
        ? SkewsByFormula(trade, SharedVolPricer.SkewOnFlatVols)
        : [.. Enumerable.Range(0, trade.Legs).Select(new SharedVolPricer().Greeks(trade, Sticky.Moneyness).SkewSensitivity)];

    private static FitInputs InputsOf(Trade trade) =>
        new(trade.SmileOf(0).Curve, trade.SmileOf(1).Curve, trade.Option.Expiry, trade.Correlation[0, 1], trade.Dependence);

    private JointLaw NewLaw(FitInputs key)
    {
        var x = legs[(key.X, key.FitExpiry, key.Held?.X ?? LegGuess.None)];
        var y = legs[(key.Y, key.FitExpiry, key.Held?.Y ?? LegGuess.None)];
        return new(new(x, y, key.Expiry, key.Correlation, key.Held));
    }

    private readonly record struct FitInputs(SmileCurve X, SmileCurve Y, double Expiry, double Correlation, Dependence? Held)
    {
        public double FitExpiry => Held?.Expiry ?? Expiry;
    }
}
