namespace Pricing;

internal sealed class SharedVolPricer : FittedPricer
{
    /// <summary>Below this share of one leg's risk, the other legs hardly matter, and the price fades to that leg's own smile.</summary>
    private const double NearlyRiskless = 0.02;

    private readonly FitCache<FitInputs, FittedMixture> fits;

    /// <param name="known">A fit that is already made, with the market that it is for.</param>
    public SharedVolPricer((Trade Market, FittedMixture Fit)? known = null) =>
        fits = new(inputs => known is var (market, fit) && inputs == InputsOf(market)
            ? fit
            : new(inputs.Curves, inputs.Expiry, inputs.Correlation));

    public FittedMixture Fit(Trade trade) => fits[InputsOf(trade)];

    public override double Lesser(Trade trade) => new Mixture(Fit(trade), trade).Lesser(new(trade.Option.Sign, trade.Option.Strike));

    protected override double FittedValue(Trade trade) => Faded(trade, new Mixture(Fit(trade), trade).Price());

    protected override IEnumerable<Warning> WarningsOf(Trade trade, double price) =>
        VanillaBounds.Check(trade, price, advice: Method.Copula) is { } breach ? [.. Fit(trade).Warnings, breach] : Fit(trade).Warnings;

    protected override Func<Trade, double> ValueNear(Trade trade)
    {
        var expansion = new Mixture(Fit(trade), trade).Expansion();
        return near => Faded(near, expansion(new(Fit(near), near)));
    }

    protected override double[] SkewsOnFlatVols(Trade trade) => SkewsByFormula(trade, SkewOnFlatVols);

    /// <summary>
    /// To first order in the vol of vol, a leg's skew adds the slope in that leg's log-forward of the price's growth with all
    /// the variances together. The fit then moves the leg's level, to keep its vol at the money.
    /// </summary>
    private static double SkewOnFlatVols(FlatSpread spread, GreeksTable flat, int leg)
    {
        var longer = (spread with { Expiry = spread.Expiry * (1 + FlatStep) }).RelativeGreeks();
        var shorter = (spread with { Expiry = spread.Expiry * (1 - FlatStep) }).RelativeGreeks();
        var deltaGrowth = (longer.Delta(leg) - shorter.Delta(leg)) / (2 * FlatStep);
        var vol = spread.Vols[leg];
        return vol * spread.Expiry * (2 * deltaGrowth - vol * flat.Vega(leg) / 2);
    }

    private static FitInputs InputsOf(Trade trade) =>
        new(new([.. trade.Smiles.Select(smile => smile.Curve)]), trade.Option.Expiry, trade.Correlation);

    /// <summary>The mixture only fits a smile, but beside riskless legs an option is a vanilla, which the smile prices exactly.</summary>
    private static double Faded(Trade trade, double mixture)
    {
        var main = trade.RiskiestLeg();
        var others = 0.0;
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            others += leg == main ? 0 : trade.Risk(leg);
        }

        if (!(others < NearlyRiskless * trade.Risk(main)))
        {
            return mixture;
        }

        // The lesser legs are read at the money, since no forward of theirs alone need put the option there.
        var spread = Reading.Of(Method.AtTheMoney, trade).Spread;
        spread.Vols[main] = Reading.Of(Method.Lookup, trade).Spread.Vols[main];
        return double.Lerp(spread.Price(), mixture, Smoothly.Step(others / trade.Risk(main), 0, NearlyRiskless));
    }

    private readonly record struct FitInputs(ValueList<SmileCurve> Curves, double Expiry, Correlation Correlation);
}
