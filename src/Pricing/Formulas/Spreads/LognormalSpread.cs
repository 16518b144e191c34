using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing;

/// <summary>
/// The exact, undiscounted price of a spread option on lognormal forwards with flat vols, at any strike. It is within 1e-9
/// of the largest forward for two and three legs, 1e-6 for up to six, and 1e-5 for up to 16. The scalar, span and array forms give the same
/// bits.
/// </summary>
public static class LognormalSpread
{
    /// <summary>
    /// The price of an option on two assets: a call pays (X − Y − strike)⁺. Fold the sizes of any weights into the forwards.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A forward is not positive, a vol or the expiry is negative, or the correlation is outside [-1, 1].
    /// </exception>
    public static double Price(
        OptionType type, double forwardX, double forwardY, double strike, double volX, double volY, double correlation, double expiry) =>
        SpreadForms<Formula>.Price(new(type, forwardX, forwardY, strike, volX, volY, correlation, expiry));

    /// <summary>The price of an option on any signed weights of up to 16 assets. Legs of zero weight do not count.</summary>
    /// <exception cref="ArgumentException">
    /// A forward is not positive, a vol is negative, the numbers of legs differ, or there are more than 16.
    /// </exception>
    public static double Price(SpreadOption option, IEnumerable<double> forwards, IEnumerable<double> vols, Correlation correlation)
    {
        var (levels, legVols) = FlatLegs.Read(option, forwards, vols, correlation);
        var call = CallForm.Of(option, Require.Each(levels, Require.Positive, nameof(forwards)));
        var covariance = correlation.Covariance(legVols, option.Expiry, new double[levels.Length * levels.Length]);
        return LognormalBasket.Call(call.Amounts, call.Strike, covariance);
    }

    /// <inheritdoc cref="Black.PriceInto"/>
    public static int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> volsX,
        ReadOnlySpan<double> volsY,
        ReadOnlySpan<double> correlations,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses) =>
        SpreadForms<Formula>.PriceInto(types, forwardsX, forwardsY, strikes, volsX, volsY, correlations, expiries, destination, statuses);

    /// <inheritdoc cref="Black.PriceAll"/>
    public static Result<double>[] PriceAll(
        OptionType[] types,
        double[] forwardsX,
        double[] forwardsY,
        double[] strikes,
        double[] volsX,
        double[] volsY,
        double[] correlations,
        double[] expiries) =>
        Result.Collect(
            types.Length,
            (prices, statuses) => PriceInto(types, forwardsX, forwardsY, strikes, volsX, volsY, correlations, expiries, prices, statuses),
            i => Price(types[i], forwardsX[i], forwardsY[i], strikes[i], volsX[i], volsY[i], correlations[i], expiries[i]));

    private readonly struct Formula : ISpreadFormula
    {
        public static string? StrikeRule(double forwardY, double strike) => null;

        [MethodImpl(AggressiveInlining)]
        public static TwoLegs Restate(
            double sign, double forwardX, double forwardY, double strike, double totalVolX, double totalVolY, double correlation)
        {
            var spreadVol = Margrabe.SpreadVol(totalVolX, totalVolY, correlation);
            return new(
                sign * forwardX, -sign * forwardY, sign * strike, totalVolX * totalVolX, totalVolY * totalVolY, spreadVol * spreadVol);
        }
    }
}
