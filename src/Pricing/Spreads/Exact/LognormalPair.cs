namespace Pricing;

/// <summary><see cref="LognormalBasket"/> for two legs, unchecked and without allocation. The scalar and the batch give the same bits.</summary>
internal static class LognormalPair
{
    public static double Call(double amount1, double amount2, double strike, double variance1, double variance2, double covariance, double tolerance = LognormalBasket.Exact) =>
        AsVanilla(amount1, amount2, strike, variance1, variance2, covariance) is { } vanilla
            ? BlackFormula.Price(vanilla.Type, vanilla.Forward, vanilla.Strike, vanilla.TotalVol)
            : ThreeTerms(amount1, amount2, strike, variance1, variance2, covariance, tolerance);

    public static void CallInto(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance = LognormalBasket.Exact)
    {
        for (var start = 0; start < calls.Length; start += Lanes.Tile)
        {
            CallTile(
                amounts1[start..], amounts2[start..], strikes[start..], variances1[start..], variances2[start..], covariances[start..],
                calls.Slice(start, Math.Min(Lanes.Tile, calls.Length - start)), tolerance);
        }
    }

    /// <summary>The variance of the log of one leg over another. What is left of twins by rounding alone is zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double RatioVariance(double variance1, double variance2, double covariance)
    {
        var variance = variance1 - covariance + (variance2 - covariance);
        return variance > 5e-16 * variance1 ? variance : 0;
    }

    /// <summary>Options that are Black's are gathered, so that they share vectors too.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CallTile(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance)
    {
        Span<double> types = stackalloc double[Lanes.Tile], forwards = stackalloc double[Lanes.Tile], vanillaStrikes = stackalloc double[Lanes.Tile];
        Span<double> totalVols = stackalloc double[Lanes.Tile], prices = stackalloc double[Lanes.Tile];
        Span<int> places = stackalloc int[Lanes.Tile];
        var count = 0;
        for (var i = 0; i < calls.Length; i++)
        {
            if (AsVanilla(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i]) is { } vanilla)
            {
                (types[count], forwards[count], vanillaStrikes[count], totalVols[count]) = ((int)vanilla.Type, vanilla.Forward, vanilla.Strike, vanilla.TotalVol);
                places[count++] = i;
            }
            else
            {
                calls[i] = ThreeTerms(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i], tolerance);
            }
        }

        Lanes.Run(new VanillaWork(types, forwards, vanillaStrikes, totalVols, prices), count);
        for (var k = 0; k < count; k++)
        {
            calls[places[k]] = prices[k];
        }
    }

    /// <summary>The option as Black's or Margrabe's, if one of its three terms is absent or two of them move as one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vanilla? AsVanilla(double amount1, double amount2, double strike, double variance1, double variance2, double covariance)
    {
        var between = RatioVariance(variance1, variance2, covariance);
        return amount2 == 0 || variance2 <= 0 ? Vanilla.Of(amount1, amount2 - strike, variance1)
            : amount1 == 0 || variance1 <= 0 ? Vanilla.Of(amount2, amount1 - strike, variance2)
            : strike == 0 ? Vanilla.Of(amount1, amount2, between)
            : between == 0 ? Vanilla.Of(amount1 + amount2, -strike, variance1)
            : null;
    }

    [MethodImpl(AggressiveOptimization)]
    private static double ThreeTerms(double amount1, double amount2, double strike, double variance1, double variance2, double covariance, double tolerance)
    {
        var intrinsic = Math.Max(amount1 + amount2 - strike, 0);
        var (long1, long2, longCash) = (amount1 > 0, amount2 > 0, strike < 0);
        if (long1 == long2 && long1 == longCash)
        {
            return intrinsic;
        }

        var (size1, size2, cash, between) = (Math.Abs(amount1), Math.Abs(amount2), Math.Abs(strike), RatioVariance(variance1, variance2, covariance));
        var triangle = long1 == long2 ? new Triangle(cash, size1, size2, variance1, variance2, between)
            : long2 == longCash ? new Triangle(size1, size2, cash, between, variance1, variance2)
            : new Triangle(size2, size1, cash, between, variance2, variance1);
        return intrinsic + triangle.TimeValue(tolerance);
    }

    private readonly record struct Vanilla(OptionType Type, double Forward, double Strike, double TotalVol)
    {
        /// <summary>The option on the sum of two terms. Black's formula takes a strike of either sign.</summary>
        [MethodImpl(AggressiveInlining)]
        public static Vanilla Of(double risky, double other, double variance)
        {
            var totalVol = Math.Sqrt(Math.Max(variance, 0));
            return risky >= 0 ? new(OptionType.Call, risky, -other, totalVol) : new(OptionType.Put, -risky, other, totalVol);
        }
    }

    private readonly ref struct VanillaWork(ReadOnlySpan<double> types, ReadOnlySpan<double> forwards, ReadOnlySpan<double> strikes, ReadOnlySpan<double> totalVols, Span<double> prices) : ITileWork
    {
        private readonly ReadOnlySpan<double> types = types;
        private readonly ReadOnlySpan<double> forwards = forwards;
        private readonly ReadOnlySpan<double> strikes = strikes;
        private readonly ReadOnlySpan<double> totalVols = totalVols;
        private readonly Span<double> prices = prices;

        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T> =>
            BlackFormula.Prices<T>(types[start..], forwards[start..], strikes[start..], totalVols[start..], prices.Slice(start, count));
    }
}
