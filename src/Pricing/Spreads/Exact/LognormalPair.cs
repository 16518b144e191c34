namespace Pricing;

/// <summary><see cref="LognormalBasket"/> for two legs, unchecked and without allocation. The scalar and the batch give the same bits.</summary>
internal static class LognormalPair
{
    [MethodImpl(AggressiveOptimization)]
    public static double Call(double amount1, double amount2, double strike, double variance1, double variance2, double covariance, double tolerance = LognormalBasket.Exact)
    {
        if (IsVanilla(amount1, amount2, strike, variance1, variance2, covariance, out var vanilla))
        {
            return BlackFormula.Price(vanilla.Type, vanilla.Forward, vanilla.Strike, vanilla.TotalVol);
        }

        var triangle = ToTriangle(amount1, amount2, strike, variance1, variance2, covariance);
        return Math.Max(amount1 + amount2 - strike, 0) + triangle.TimeValue(triangle.Find(withCurvatures: false, tolerance));
    }

    public static void CallInto(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance = LognormalBasket.Exact)
    {
        if (Lanes.UseWide)
        {
            CallInto<WideLanes>(amounts1, amounts2, strikes, variances1, variances2, covariances, calls, tolerance);
        }
        else
        {
            CallInto<VectorLanes>(amounts1, amounts2, strikes, variances1, variances2, covariances, calls, tolerance);
        }
    }

    public static void CallInto<T>(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance = LognormalBasket.Exact)
        where T : unmanaged, ILanes<T>
    {
        for (var start = 0; start < calls.Length; start += Lanes.Tile)
        {
            CallTile<T>(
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

    /// <summary>Black's options and the triangles are gathered apart, so that each kind fills its vectors.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void CallTile<T>(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[Lanes.Tile], forwards = stackalloc double[Lanes.Tile], vanillaStrikes = stackalloc double[Lanes.Tile];
        Span<double> totalVols = stackalloc double[Lanes.Tile], prices = stackalloc double[Lanes.Tile];
        Span<int> vanillaPlaces = stackalloc int[Lanes.Tile], trianglePlaces = stackalloc int[Lanes.Tile];
        Span<Triangle> triangles = stackalloc Triangle[Lanes.Tile];
        var (vanillaCount, triangleCount) = (0, 0);
        for (var i = 0; i < calls.Length; i++)
        {
            if (IsVanilla(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i], out var vanilla))
            {
                var k = vanillaCount++;
                (vanillaPlaces[k], types[k], forwards[k], vanillaStrikes[k], totalVols[k]) = (i, (int)vanilla.Type, vanilla.Forward, vanilla.Strike, vanilla.TotalVol);
            }
            else
            {
                trianglePlaces[triangleCount] = i;
                triangles[triangleCount++] = ToTriangle(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i]);
            }
        }

        Lanes.Run<T, VanillaWork>(new(types, forwards, vanillaStrikes, totalVols, prices), vanillaCount);
        for (var k = 0; k < vanillaCount; k++)
        {
            calls[vanillaPlaces[k]] = prices[k];
        }

        TriangleBatch.TimeValues<T>(triangles[..triangleCount], prices, tolerance);
        for (var k = 0; k < triangleCount; k++)
        {
            var i = trianglePlaces[k];
            calls[i] = Math.Max(amounts1[i] + amounts2[i] - strikes[i], 0) + prices[k];
        }
    }

    /// <summary>The option is Black's or Margrabe's if one of its three terms is absent, two move as one, or all have one sign.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool IsVanilla(double amount1, double amount2, double strike, double variance1, double variance2, double covariance, out Vanilla vanilla)
    {
        var between = RatioVariance(variance1, variance2, covariance);
        var (risky, other, variance) = amount2 == 0 || variance2 <= 0 ? (amount1, amount2 - strike, variance1)
            : amount1 == 0 || variance1 <= 0 ? (amount2, amount1 - strike, variance2)
            : strike == 0 ? (amount1, amount2, between)
            : between == 0 || (amount1 > 0 == amount2 > 0 && amount1 > 0 == strike < 0) ? (amount1 + amount2, -strike, variance1)
            : (double.NaN, 0, 0);

        // Black's formula takes a strike of either sign.
        var totalVol = Math.Sqrt(Math.Max(variance, 0));
        vanilla = risky >= 0 ? new(OptionType.Call, risky, -other, totalVol) : new(OptionType.Put, -risky, other, totalVol);
        return !double.IsNaN(risky);
    }

    [MethodImpl(AggressiveInlining)]
    private static Triangle ToTriangle(double amount1, double amount2, double strike, double variance1, double variance2, double covariance)
    {
        var (size1, size2, cash, between) = (Math.Abs(amount1), Math.Abs(amount2), Math.Abs(strike), RatioVariance(variance1, variance2, covariance));
        return amount1 > 0 == amount2 > 0 ? new(cash, size1, size2, variance1, variance2, between)
            : amount2 > 0 == strike < 0 ? new(size1, size2, cash, between, variance1, variance2)
            : new(size2, size1, cash, between, variance2, variance1);
    }

    private readonly record struct Vanilla(OptionType Type, double Forward, double Strike, double TotalVol);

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
