using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// Spread options in the normal (Bachelier) model, undiscounted, for forwards that may be negative. A weighted sum of normal
/// legs is normal, so the price is exact for any number of them. A normal vol is in price units per root year.
/// </summary>
public static class NormalSpread
{
    /// <summary>The option's price.</summary>
    /// <exception cref="ArgumentException">A forward is not finite, a vol is negative, or the numbers of legs differ.</exception>
    public static double Price(SpreadOption option, IEnumerable<double> forwards, IEnumerable<double> normalVols, Correlation correlation)
    {
        var (levels, vols) = FlatLegs.Read(option, forwards, normalVols, correlation);
        return Bachelier.Price(
            option.Type, Forward(option, levels), option.Strike, correlation.VolOfSum(option.WeightSpan, vols), option.Expiry);
    }

    /// <summary>
    /// The price and its derivatives. Vegas are per unit of normal vol. There is no smile, so the skew sensitivities are 0.
    /// </summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public static Greeks Greeks(SpreadOption option, IEnumerable<double> forwards, IEnumerable<double> normalVols, Correlation correlation)
    {
        var (levels, vols) = FlatLegs.Read(option, forwards, normalVols, correlation);
        var forward = Forward(option, levels);
        var vol = correlation.VolOfSum(option.WeightSpan, vols);
        var weights = option.Weights;
        var whole = Bachelier.Greeks(option.Type, forward, option.Strike, vol, option.Expiry);
        var atKink = !double.IsFinite(whole.Gamma);
        var gamma = atKink ? 0 : whole.Gamma;

        var table = new GreeksTable(levels.Length);
        table.Price = Bachelier.Price(option.Type, forward, option.Strike, vol, option.Expiry);
        for (var i = 0; i < levels.Length; i++)
        {
            table.Delta(i) = weights[i] * whole.Delta;
            for (var j = 0; j <= i; j++)
            {
                table.Gamma(i, j) = weights[i] * weights[j] * gamma;
            }
        }

        table.FillFromGammas(vols, correlation, option.Expiry);
        return new(table, new(atKink ? [table.MarkKink(weights, vol > 0)] : []));
    }

    /// <summary>
    /// The correlation of two legs at which the option has an undiscounted price, while the other correlations stay as they are.
    /// </summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public static ImpliedCorrelation ImplyCorrelation(
        SpreadOption option,
        IEnumerable<double> forwards,
        IEnumerable<double> normalVols,
        Correlation correlation,
        double price,
        int first,
        int second)
    {
        var (levels, vols) = FlatLegs.Read(option, forwards, normalVols, correlation);
        return CorrelationSolver.Solve(
            at => Price(option, levels, vols, correlation.WithUnchecked(first, second, at)), price, correlation.Range(first, second));
    }

    private static double Forward(SpreadOption option, double[] forwards) =>
        forwards.Zip(option.Weights, (forward, weight) => weight * forward).Sum();
}
