namespace Pricing.Laws;

/// <summary>Two assets on one Heston variance, as in Alòs and Coulon's study. Their smiles and their exchange options are exact.</summary>
internal sealed record HestonMarket(Share Vol, Share VolOfVol, Lean VolRatio, Lean SkewX, Lean SkewY, Lean Closeness)
{
    public const double Forward = 100;

    /// <summary>The paper's κ.</summary>
    private const double Reversion = 1.5;

    /// <summary>The least size of a*'s denominator. It keeps a* within about ±10.</summary>
    private const double PoleMargin = 0.15;

    /// <summary>At a*'s pole no convention is optimal, and near it the limit sets in too late to be seen.</summary>
    public bool IsClearOfThePole =>
        Math.Abs(X.VolCorrelation * (X.Scale - Rho * Y.Scale) - Y.VolCorrelation * (Y.Scale - Rho * X.Scale)) > PoleMargin;

    private ModelLeg X => new(scale: 1, volCorrelation: -0.2 + 0.5 * SkewX.Value);

    private ModelLeg Y => new(scale: Math.Pow(1.5, VolRatio.Value), volCorrelation: 0.1 + 0.6 * SkewY.Value);

    /// <summary>Within the range that the two vol correlations allow.</summary>
    private double Rho
    {
        get
        {
            var (x, y) = (X.VolCorrelation, Y.VolCorrelation);
            return x * y + 0.8 * Closeness.Value * Math.Sqrt((1 - x * x) * (1 - y * y));
        }
    }

    private Model Model
    {
        get
        {
            var variance = Math.Pow(0.2 + 0.3 * Vol.Value, 2);
            return new(VarianceProcess.Heston(variance, Reversion, theta: variance, nu: 0.2 + 0.6 * VolOfVol.Value), X, Y, Rho);
        }
    }

    /// <summary>The option to exchange Y for X, on equal forwards.</summary>
    public Trade AtTheMoney(double expiry) =>
        new(SpreadOption.Exchange(expiry), Model.SmileOf(0, Forward, expiry), Model.SmileOf(1, Forward, expiry), Rho);

    public double ExactPrice(Trade trade) => Model.ExactPrice(trade.Option, [trade.Smiles[0].Forward, trade.Smiles[1].Forward]);
}
