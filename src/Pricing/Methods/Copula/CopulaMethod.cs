namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// Joins the smiles' own distributions by a Gaussian copula. It assumes nothing about a shared vol, so it is an independent
    /// second opinion. It warns when it has to repair an arbitrage in a smile.
    /// </summary>
    public static Method Copula { get; } = new CopulaMethod();
}

internal sealed record CopulaMethod : Method
{
    public override string Name => "copula";

    internal override Pricer NewPricer() => new CopulaPricer();

    private sealed class CopulaPricer : FittedPricer
    {
        /// <summary>A repair that moves no price by more than this much vol at the money is not worth a word.</summary>
        private const double LeastRepair = 5e-5;

        private const double MostUnquoted = 0.3;

        private readonly FitCache<(SmileCurve Curve, double Expiry), Marginal> marginals = new(key => new Marginal(key.Curve, key.Expiry));

        protected override double Step => 0.01;

        protected override double Value(Trade trade, List<Warning> warnings)
        {
            var legs = new Marginal[trade.Legs];
            for (var leg = 0; leg < legs.Length; leg++)
            {
                var marginal = legs[leg] = marginals[(trade.Smiles[leg].Curve, trade.Option.Expiry)];
                var repair = marginal.Repair / (Gaussian.Peak * Math.Sqrt(trade.Option.Expiry));
                if (repair > LeastRepair)
                {
                    warnings.Add(Warning.OnLeg(WarningKind.ArbitrageRepaired, leg, FormattableString.Invariant(
                        $"smile holds an arbitrage, whose repair moved a price by the worth of {100 * repair:0.###} vol points at the money")));
                }

                if (marginal.Unquoted > MostUnquoted)
                {
                    warnings.Add(Warning.OnLeg(WarningKind.BeyondQuotes, leg, FormattableString.Invariant(
                        $"quotes leave {100 * marginal.Unquoted:0}% of its distribution to one extrapolated tail")));
                }
            }

            return GaussianCopula.Call(trade.CallAmounts(), trade.CallStrike, legs, trade.Correlation);
        }
    }
}
