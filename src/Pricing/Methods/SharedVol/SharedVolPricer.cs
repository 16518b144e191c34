using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods.SharedVol;

internal sealed class SharedVolPricer : FittedPricer
{
    private readonly FitCache<FitInputs, FittedMixture> fits =
        new(inputs => new(inputs.Curves, inputs.Expiry, inputs.Correlation, inputs.Unbumped));

    /// <summary>A price asks for its fit several times, and a book's next trade often has the same one.</summary>
    private Fitted? latest;

    /// <summary>
    /// To first order in the vol of vol, a leg's skew adds the slope in that leg's log-forward of the price's growth with all
    /// the variances together. The fit then moves the leg's level, to keep its vol at the money.
    /// </summary>
    public static double SkewOnFlatVols(FlatSpread spread, GreeksTable flat, int leg)
    {
        var longer = (spread with { Expiry = spread.Expiry * (1 + FlatStep) }).RelativeGreeks();
        var shorter = (spread with { Expiry = spread.Expiry * (1 - FlatStep) }).RelativeGreeks();
        var deltaGrowth = (longer.Delta(leg) - shorter.Delta(leg)) / (2 * FlatStep);
        var vol = spread.Vols[leg];
        return vol * spread.Expiry * (2 * deltaGrowth - vol * flat.Vega(leg) / 2);
    }

    public FittedMixture Fit(Trade trade) =>
        (latest is { } known && known.Market.SharesFitWith(trade) ? known : latest = new(trade, fits[InputsOf(trade)])).Fit;

    public override double Lesser(Trade trade) => MixtureOf(trade).Lesser(new(trade.Option.Sign, trade.Option.Strike));

    protected override double FittedValue(Trade trade) => MixtureOf(trade).Price();

    protected override IEnumerable<Warning> WarningsOf(Trade trade, double price)
    {
        // A mixture that meets the smiles prices near their at-the-money vols.
        var warnings = Fit(trade).Warnings;
        var isSafe = warnings is [] && trade.Legs == 2 && VanillaBounds.IsWellInsideAtTheMoney(trade);
        return !isSafe && VanillaBounds.Check(trade, price, advice: Method.Copula) is { } breach ? [.. warnings, breach] : warnings;
    }

    protected override GreeksTable FittedGreeks(Trade trade, Sticky sticky)
    {
        // A bump's fit is asked for once, so it does not take the place of the latest.
        var fit = Fit(trade);
        var expansion = new MixtureExpansion(new(fit, trade.AsCall()));
        return new DifferenceGreeks(trade, expansion.Price, Value, near => expansion.PriceOf(new(FitOf(near), near.AsCall()))).All(sticky);

        FittedMixture FitOf(Trade near) => near.SharesFitWith(trade) ? fit : fits[InputsOf(near) with { Unbumped = fit }];
    }

    protected override double[] SkewsOnFlatVols(Trade trade) => SkewsByFormula(trade, SkewOnFlatVols);

    private static FitInputs InputsOf(Trade trade)
    {
        var curves = new SmileCurve[trade.Legs];
        for (var leg = 0; leg < curves.Length; leg++)
        {
            curves[leg] = trade.SmileOf(leg).Curve;
        }

        return new(new(curves), trade.Option.Expiry, trade.Correlation);
    }

    private Mixture MixtureOf(Trade trade) => new(Fit(trade), trade.AsCall());

    private sealed record Fitted(Trade Market, FittedMixture Fit);

    /// <summary>A bump's fit is kept apart from one that is made afresh, so that no last digit depends on the rest of the book.</summary>
    private readonly record struct FitInputs(
        ValueList<SmileCurve> Curves, double Expiry, Correlation Correlation, FittedMixture? Unbumped = null);
}
