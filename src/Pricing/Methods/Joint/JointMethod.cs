namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// One distribution of two legs that reprices both smiles, and any <see cref="Mark"/>s that the market has on the pair.
    /// <c>JointFit</c> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method Joint { get; } = new JointMethod();
}

internal sealed partial record JointMethod : Method
{
    public override string Name => "joint";

    internal override Pricer NewSpreadPricer() => new JointPricer();
}

internal sealed class JointPricer : FittedPricer
{
    /// <summary>A law takes about 70 kB.</summary>
    private const int LawsPerGeneration = 1024;

    private readonly FitCache<(SmileCurve Curve, double Expiry), JointLeg> legs = new(key => new(key.Curve, key.Expiry));
    private readonly FitCache<FitInputs, JointLaw> laws;

    /// <param name="known">A law that is already fitted, with the market that it is for.</param>
    public JointPricer((Trade Market, JointLaw Law)? known = null) => laws = new(
        key => known is var (market, law) && key == InputsOf(market)
            ? law
            : new([legs[(key.X, key.Expiry)], legs[(key.Y, key.Expiry)]], key.Expiry, key.Correlation, key.Held),
        LawsPerGeneration);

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

    protected override IEnumerable<Warning> WarningsOf(Trade trade, double price) =>
        VanillaBounds.Check(trade, price, advice: Method.Copula) is { } breach ? [.. Fit(trade).Warnings, breach] : Fit(trade).Warnings;

    /// <summary>The law has no formula for it. With more legs than the law can take, a shared vol stands in.</summary>
    protected override double[] SkewsOnFlatVols(Trade trade) => trade.Legs == 2
        ? SkewsByTilting(trade)
        : [.. Enumerable.Range(0, trade.Legs).Select(new SharedVolPricer().Greeks(trade, Sticky.Moneyness).SkewSensitivity)];

    private static FitInputs InputsOf(Trade trade) =>
        new(trade.SmileOf(0).Curve, trade.SmileOf(1).Curve, trade.Option.Expiry, trade.Correlation[0, 1], trade.Dependence);

    private readonly record struct FitInputs(SmileCurve X, SmileCurve Y, double Expiry, double Correlation, Dependence? Held);
}
