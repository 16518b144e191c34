using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing;

/// <summary>
/// Kirk's (1995) approximation for a call on X − Y − strike or its put, undiscounted: Margrabe's formula, with Y + strike taken
/// to be lognormal. It is for reconciling with other systems; <see cref="LognormalSpread"/> gives the exact price.
/// </summary>
public static class Kirk
{
    /// <summary>The approximate price. Fold the sizes of any weights into the forwards.</summary>
    /// <exception cref="ArgumentException">
    /// forwardY + strike or a forward is not positive, a vol or the expiry is negative, or the correlation is outside [-1, 1].
    /// </exception>
    public static double Price(
        OptionType type, double forwardX, double forwardY, double strike, double volX, double volY, double correlation, double expiry) =>
        SpreadForms<Formula>.Price(new(type, forwardX, forwardY, strike, volX, volY, correlation, expiry));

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
        public static string? StrikeRule(double forwardY, double strike) =>
            forwardY + strike > 0 ? null : "Kirk's formula needs forwardY + strike to be positive";

        [MethodImpl(AggressiveInlining)]
        public static TwoLegs Restate(
            double sign, double forwardX, double forwardY, double strike, double totalVolX, double totalVolY, double correlation)
        {
            var shifted = forwardY + strike;
            var spreadVol = Margrabe.SpreadVol(totalVolX, totalVolY * (forwardY / shifted), correlation);
            return new(sign * forwardX, 0, sign * shifted, spreadVol * spreadVol, 0, 0);
        }
    }
}
