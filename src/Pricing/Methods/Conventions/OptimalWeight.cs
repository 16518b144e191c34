using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// Alòs and Coulon's a*: the weight of the linear strike convention whose spread vol has the true slope across moneyness
/// as the expiry shrinks. It is 1 where every weight is optimal, and null at its pole, where none is.
/// </summary>
public static class OptimalWeight
{
    /// <summary>Terms from quoted smiles count as zero below this share of the largest vol.</summary>
    internal const double SmileNoise = 1e-4;

    /// <summary>Model parameters carry no noise, so only rounding can hide a zero.</summary>
    private const double Rounding = 1e-12;

    /// <summary>a* from two smiles' at-the-money levels and skews.</summary>
    public static double? FromSmiles(Smile x, Smile y, double correlation) =>
        OrNull(TermsOf(x, y, correlation), SmileNoise * Math.Max(x.AtmVol, y.AtmVol));

    /// <summary>a* when the assets' vols are multiples of one shared vol.</summary>
    /// <param name="scaleX">X's multiple of the shared vol, λ.</param>
    /// <param name="scaleY">Y's multiple of the shared vol.</param>
    /// <param name="volCorrelationX">X's correlation with the shared vol.</param>
    /// <param name="volCorrelationY">Y's correlation with the shared vol.</param>
    /// <param name="correlation">The assets' correlation.</param>
    public static double? FromModel(double scaleX, double scaleY, double volCorrelationX, double volCorrelationY, double correlation)
    {
        var terms = TermsOf(
            Require.NonNegative(scaleX),
            Require.NonNegative(scaleY),
            Require.Within(volCorrelationX, -1, 1),
            Require.Within(volCorrelationY, -1, 1),
            correlation);
        return OrNull(terms, Rounding * Math.Max(scaleX, scaleY));
    }

    /// <summary>a* when one Brownian motion Z drives both vols, each by its own amount.</summary>
    /// <param name="volX">X's vol now.</param>
    /// <param name="volY">Y's vol now.</param>
    /// <param name="volCorrelationX">X's correlation with Z.</param>
    /// <param name="volCorrelationY">Y's correlation with Z.</param>
    /// <param name="loadingX">The loading of X's vol on dZ: its short-time Malliavin derivative.</param>
    /// <param name="loadingY">The loading of Y's vol on dZ.</param>
    /// <param name="correlation">The assets' correlation.</param>
    /// <exception cref="ArgumentException">A vol is not positive, a correlation is outside [-1, 1], or the spread has no vol.</exception>
    public static double? FromOneFactor(
        double volX, double volY, double volCorrelationX, double volCorrelationY, double loadingX, double loadingY, double correlation)
    {
        var slope = OneFactorSlope(volX, volY, volCorrelationX, volCorrelationY, loadingX, loadingY, correlation);
        var terms = TermsOf(volX, volY, volCorrelationX * loadingX / (2 * volX), volCorrelationY * loadingY / (2 * volY), correlation);
        return OrNull(terms with { Numerator = slope * SpreadVol(volX, volY, correlation) }, Rounding * Math.Max(volX, volY));
    }

    /// <summary>The short-time slope of the exchange option's true implied vol in ln(F_Y), at the money, in that model.</summary>
    /// <inheritdoc cref="FromOneFactor" path="/param|/exception"/>
    public static double OneFactorSlope(
        double volX, double volY, double volCorrelationX, double volCorrelationY, double loadingX, double loadingY, double correlation)
    {
        var spreadVol = SpreadVol(Require.Positive(volX), Require.Positive(volY), correlation);
        var volCorrelation = Require.Within(volCorrelationX, -1, 1) * volX - Require.Within(volCorrelationY, -1, 1) * volY;
        var loading = Require.Finite(loadingX) * (volX - correlation * volY) + Require.Finite(loadingY) * (volY - correlation * volX);
        return volCorrelation * loading / (2 * spreadVol * spreadVol * spreadVol);
    }

    /// <summary>
    /// The short-time second derivative of the exchange option's true implied vol in ln(F_Y), at the money, under any shared vol. It is
    /// null where the legs' squared skews are equal, since the two smiles then do not determine it.
    /// </summary>
    /// <exception cref="ArgumentException">The correlation is outside [−1, 1], or the spread vol is zero.</exception>
    public static double? SpreadCurvature(Smile x, Smile y, double correlation)
    {
        // For each leg and for the spread, the vol times the curvature lies on one line in the squared skew.
        var spreadVol = SpreadVol(Require.Given(x).AtmVol, Require.Given(y).AtmVol, correlation);
        var spreadSkew = SpreadSkew(x, y, correlation);
        if (Math.Abs(Math.Abs(y.AtmSkew) - Math.Abs(x.AtmSkew)) <= SmileNoise)
        {
            return x.Curve.IsFlat && y.Curve.IsFlat ? 0 : null;
        }

        var share = (spreadSkew * spreadSkew - x.AtmSkew * x.AtmSkew) / (y.AtmSkew * y.AtmSkew - x.AtmSkew * x.AtmSkew);
        return double.Lerp(x.AtmVol * x.AtmCurvature, y.AtmVol * y.AtmCurvature, share) / spreadVol;
    }

    /// <summary>The short-time slope of that implied vol.</summary>
    internal static double SpreadSkew(Smile x, Smile y, double correlation) =>
        TermsOf(x, y, correlation).Numerator.First / SpreadVol(x.AtmVol, y.AtmVol, correlation);

    private static double SpreadVol(double volX, double volY, double correlation) =>
        Require.Positive(Margrabe.SpreadVol(volX, volY, Require.Within(correlation, -1, 1)), "the spread vol");

    private static Quotient<OneLane> TermsOf(Smile x, Smile y, double correlation) =>
        TermsOf(x.AsLognormal().AtmVol, y.AsLognormal().AtmVol, x.AtmSkew, y.AtmSkew, correlation);

    private static Quotient<OneLane> TermsOf(double volX, double volY, double skewX, double skewY, double correlation) =>
        AlosCoulon.OptimalWeight<OneLane>(volX, volY, skewX, skewY, Require.Within(correlation, -1, 1));

    private static double? OrNull(Quotient<OneLane> terms, double noise) => terms.Value(noise).First is var a && double.IsNaN(a) ? null : a;
}
