namespace Pricing.Smiles;

/// <summary>An SVI fit as a smile's curve. It follows its own wings beyond the quotes.</summary>
internal sealed record SviCurve(Svi Svi, double Min, double Max) : SmileCurve(Min, Max)
{
    /// <summary>Fits quotes that are sorted by log-moneyness.</summary>
    public static SviCurve Fit(double[] logMoneyness, double[] vols, double expiry) =>
        new(Svi.Fit(logMoneyness, vols, expiry), logMoneyness[0], logMoneyness[^1]);

    public override double Vol(double logMoneyness) => Svi.Vol(logMoneyness);

    public override Jet Shape(double logMoneyness) => Jet.Sqrt(Svi.Shape.VarianceWithDerivatives(logMoneyness) * (1 / Svi.Expiry));
}
