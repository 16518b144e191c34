using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// Margrabe's (1978) formula for the option to exchange Y for X, undiscounted: a call pays (X − Y)⁺ and a put (Y − X)⁺.
/// The scalar, span and array forms give the same bits.
/// </summary>
public static class Margrabe
{
    /// <summary>The option's price. Fold any weights into the forwards.</summary>
    /// <exception cref="ArgumentException">
    /// A forward is not positive, a vol or the expiry is negative, or the correlation is outside [-1, 1].
    /// </exception>
    public static double Price(
        OptionType type, double forwardX, double forwardY, double volX, double volY, double correlation, double expiry)
    {
        var (price, status) = (0.0, Status.Ok);
        new Work(
            new(in type),
            new(in forwardX),
            new(in forwardY),
            new(in volX),
            new(in volY),
            new(in correlation),
            new(in expiry),
            new(ref price),
            new(ref status)).Run<OneLane>(0, 1);
        return status switch
        {
            Status.Ok => price,
            Status.InvalidType => throw InputRules.Explain(status, nameof(type), (int)type),
            Status.InvalidForward when OneLane.All(InputRules.IsPositive<OneLane>(forwardX)) =>
                throw InputRules.Explain(status, nameof(forwardY), forwardY),
            Status.InvalidForward => throw InputRules.Explain(status, nameof(forwardX), forwardX),
            Status.InvalidVol when OneLane.All(InputRules.IsNonNegative<OneLane>(volX)) =>
                throw InputRules.Explain(status, nameof(volY), volY),
            Status.InvalidVol => throw InputRules.Explain(status, nameof(volX), volX),
            Status.InvalidCorrelation => throw InputRules.Explain(status, nameof(correlation), correlation),
            _ => throw InputRules.Explain(status, nameof(expiry), expiry),
        };
    }

    /// <inheritdoc cref="Black.PriceInto"/>
    public static int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> volsX,
        ReadOnlySpan<double> volsY,
        ReadOnlySpan<double> correlations,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        Require.Length(types.Length, destination.Length, nameof(types));
        Require.Length(statuses.Length, destination.Length, nameof(statuses));
        Require.Column(forwardsX, destination);
        Require.Column(forwardsY, destination);
        Require.Column(volsX, destination);
        Require.Column(volsY, destination);
        Require.Column(correlations, destination);
        Require.Column(expiries, destination);
        Lanes.Run(new Work(types, forwardsX, forwardsY, volsX, volsY, correlations, expiries, destination, statuses), destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <inheritdoc cref="Black.PriceAll"/>
    public static Result<double>[] PriceAll(
        OptionType[] types,
        double[] forwardsX,
        double[] forwardsY,
        double[] volsX,
        double[] volsY,
        double[] correlations,
        double[] expiries) =>
        Result.Collect(
            types.Length,
            (prices, statuses) => PriceInto(types, forwardsX, forwardsY, volsX, volsY, correlations, expiries, prices, statuses),
            i => Price(types[i], forwardsX[i], forwardsY[i], volsX[i], volsY[i], correlations[i], expiries[i]));

    /// <summary>The vol of X/Y.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static double SpreadVol(double volX, double volY, double correlation) =>
        AlosCoulon.SpreadVol<OneLane>(volX, volY, correlation).First;

    /// <summary>The vol of the sum of two normal legs with these signed vols.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T VolOfSum<T>(T x, T y, T correlation)
        where T : unmanaged, ILanes<T> =>
        AlosCoulon.SpreadVol(T.Abs(x), T.Abs(y), T.Select((x > 0) ^ (y > 0), correlation, -correlation));

    internal readonly ref struct Work(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> volsX,
        ReadOnlySpan<double> volsY,
        ReadOnlySpan<double> correlations,
        ReadOnlySpan<double> expiries,
        Span<double> prices,
        Span<Status> statuses) : ITileWork
    {
        private readonly ReadOnlySpan<OptionType> types = types;
        private readonly ReadOnlySpan<double> forwardsX = forwardsX;
        private readonly ReadOnlySpan<double> forwardsY = forwardsY;
        private readonly ReadOnlySpan<double> volsX = volsX;
        private readonly ReadOnlySpan<double> volsY = volsY;
        private readonly ReadOnlySpan<double> correlations = correlations;
        private readonly ReadOnlySpan<double> expiries = expiries;
        private readonly Span<double> prices = prices;
        private readonly Span<Status> statuses = statuses;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> wideTypes = stackalloc double[Lanes.Tile];
            Span<double> faults = stackalloc double[Lanes.Tile];
            InputRules.Widen(types.Slice(start, count), wideTypes);
            T worst = 0;
            for (var i = 0; i < count; i += T.Count)
            {
                T volX = volsX.At<T>(start + i);
                T volY = volsY.At<T>(start + i);
                T correlation = correlations.At<T>(start + i);
                T expiry = expiries.At<T>(start + i);
                T fault = InputRules.Rule(InputRules.IsNonNegative(expiry), Status.InvalidExpiry, 0);
                fault = InputRules.Rule(T.Abs(correlation) <= 1, Status.InvalidCorrelation, fault);
                fault = InputRules.Rule(InputRules.IsNonNegative(volX) & InputRules.IsNonNegative(volY), Status.InvalidVol, fault);
                fault = InputRules.Rule(
                    InputRules.IsPositive(forwardsX.At<T>(start + i)) & InputRules.IsPositive(forwardsY.At<T>(start + i)),
                    Status.InvalidForward,
                    fault);
                fault = InputRules.Rule(InputRules.IsType(wideTypes.At<T>(i)), Status.InvalidType, fault);
                faults.Set(i, fault);
                worst = T.Max(worst, fault);
            }

            AlosCoulon.Price<T>(
                wideTypes,
                forwardsX[start..],
                forwardsY[start..],
                volsX[start..],
                volsY[start..],
                correlations[start..],
                expiries[start..],
                prices.Slice(start, count));
            InputRules.Report(T.Any(worst > 0), faults[..count], statuses.Slice(start, count), prices[start..], double.NaN);
        }
    }
}
