namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// A mixture of lognormals under one shared stochastic vol, fitted to all the smiles at once. Unlike a convention, it
    /// corrects the at-the-money price too. <see cref="SharedVolFit"/> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method SharedVol { get; } = new SharedVolMethod();
}

internal sealed record SharedVolMethod : Method
{
    public override string Name => "shared-vol";

    internal override Pricer NewPricer() => new SharedVolPricer();
}

internal sealed class SharedVolPricer : FittedPricer
{
    /// <summary>Below this share of one leg's risk, the other legs hardly matter, and the price fades to that leg's own smile.</summary>
    private const double NearlyRiskless = 0.02;

    private readonly FitCache<(ValueList<SmileCurve> Curves, double Expiry, Correlation Correlation), Calibration> fits;

    /// <param name="known">A fit that is already made, with the market that it is for.</param>
    public SharedVolPricer((Trade Market, Calibration Fit)? known = null)
    {
        var free = new FitCache<(ValueList<SmileCurve> Curves, double Expiry), Calibration>(key => Calibration.Of(key.Curves, key.Expiry));
        fits = new(key => known is var (market, fit) && key.Equals(Key(market)) ? fit : free[(key.Curves, key.Expiry)].Within(key.Correlation));
    }

    protected override double Step => 1e-2;

    public Calibration Fit(Trade trade) => fits[Key(trade)];

    protected override double Value(Trade trade, List<Warning> warnings)
    {
        var fit = Fit(trade);
        if (fit.Warning is { } warning)
        {
            warnings.Add(warning);
        }

        return Faded(trade, new Mixture(fit, trade).Price());
    }

    protected override Func<Trade, double> ValueNear(Trade trade)
    {
        var expansion = new Mixture(Fit(trade), trade).Expansion();
        return near => Faded(near, expansion(new(Fit(near), near)));
    }

    private static (ValueList<SmileCurve>, double, Correlation) Key(Trade trade) => (new([.. trade.Smiles.Select(smile => smile.Curve)]), trade.Option.Expiry, trade.Correlation);

    /// <summary>The mixture only fits a smile, but beside riskless legs an option is a vanilla, which the smile prices exactly.</summary>
    private static double Faded(Trade trade, double mixture)
    {
        double total = 0, largest = 0;
        for (var leg = 0; leg < trade.Legs; leg++)
        {
            var risk = Math.Abs(trade.Option.Weights[leg]) * trade.Smiles[leg].Forward * trade.Smiles[leg].AtmVol;
            (total, largest) = (total + risk, Math.Max(largest, risk));
        }

        var others = (total - largest) / (largest * NearlyRiskless);
        return others < 1 ? double.Lerp(mixture, Method.TwoWeight.Price(trade).Price, Math.Pow(1 - others * others, 3)) : mixture;
    }
}
