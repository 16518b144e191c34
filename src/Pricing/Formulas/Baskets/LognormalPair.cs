namespace Pricing;

/// <summary>
/// <see cref="LognormalBasket"/> for two legs, unchecked and without allocation. The scalar and the batch give the same bits.
/// </summary>
internal static class LognormalPair
{
    public static double Call(
        double amount1,
        double amount2,
        double strike,
        double variance1,
        double variance2,
        double covariance,
        double tolerance = LognormalBasket.Exact) =>
        Call(TwoLegs.Of(amount1, amount2, strike, variance1, variance2, covariance), tolerance);

    [MethodImpl(AggressiveOptimization)]
    public static double Call(in TwoLegs option, double tolerance = LognormalBasket.Exact)
    {
        if (option.IsVanilla)
        {
            var (type, forward, strike, totalVol) = option.ToVanilla();
            return BlackFormula.Price(type, forward, strike, totalVol);
        }

        var triangle = option.ToTriangle();
        return option.Intrinsic + triangle.TimeValue(triangle.Find(withCurvatures: false, tolerance));
    }

    [MethodImpl(AggressiveOptimization)]
    public static void CallInto(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls, double tolerance = LognormalBasket.Exact)
    {
        Span<TwoLegs> options = stackalloc TwoLegs[Lanes.Tile];
        for (var start = 0; start < calls.Length; start += Lanes.Tile)
        {
            var count = Math.Min(Lanes.Tile, calls.Length - start);
            for (int k = 0, i = start; k < count; k++, i++)
            {
                options[k] = TwoLegs.Of(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i]);
            }

            CallTile(options[..count], calls[start..], tolerance);
        }
    }

    /// <summary>The short way to <see cref="LognormalBasket.Derivatives"/>, unless the option is Black's.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool TryDerivatives(in TwoLegs option, Span<double> gradient, Span<double> hessian)
    {
        if (option.IsVanilla)
        {
            return false;
        }

        var amount1 = option.Amount1;
        var amount2 = option.Amount2;
        var result = new BasketResult(stackalloc double[12], 3);
        Triangle.Find(
            new Terms(
                [amount1, amount2, -option.Strike],
                [0, option.Between, option.Variance1, option.Between, 0, option.Variance2, option.Variance1, option.Variance2, 0]),
            result);
        gradient[0] = Math.Clamp(result.Probabilities[0], 0, 1);
        gradient[1] = Math.Clamp(result.Probabilities[1], 0, 1);
        hessian[0] = result.Curvature(0, 0) / amount1 / amount1;
        hessian[3] = result.Curvature(1, 1) / amount2 / amount2;
        hessian[1] = hessian[2] = result.Curvature(0, 1) / amount1 / amount2;
        return true;
    }

    /// <summary>Prices at most a tile, of any length.</summary>
    public static void CallTile(ReadOnlySpan<TwoLegs> options, Span<double> calls, double tolerance = LognormalBasket.Exact)
    {
        if (Lanes.UseWide)
        {
            CallTile<WideLanes>(options, calls, tolerance);
        }
        else
        {
            CallTile<VectorLanes>(options, calls, tolerance);
        }
    }

    /// <summary>Black's options and the triangles are gathered apart, so that each kind fills its vectors.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void CallTile<T>(ReadOnlySpan<TwoLegs> options, Span<double> calls, double tolerance = LognormalBasket.Exact)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[Lanes.Tile];
        Span<double> forwards = stackalloc double[Lanes.Tile];
        Span<double> strikes = stackalloc double[Lanes.Tile];
        Span<double> totalVols = stackalloc double[Lanes.Tile];
        Span<double> prices = stackalloc double[Lanes.Tile];
        Span<int> vanillaPlaces = stackalloc int[Lanes.Tile];
        Span<int> trianglePlaces = stackalloc int[Lanes.Tile];
        Span<Triangle> triangles = stackalloc Triangle[Lanes.Tile];
        var (vanillaCount, triangleCount) = (0, 0);
        for (var i = 0; i < options.Length; i++)
        {
            if (options[i].IsVanilla)
            {
                var k = vanillaCount++;
                (var type, forwards[k], strikes[k], totalVols[k]) = options[i].ToVanilla();
                vanillaPlaces[k] = i;
                types[k] = (int)type;
            }
            else
            {
                trianglePlaces[triangleCount] = i;
                triangles[triangleCount++] = options[i].ToTriangle();
            }
        }

        Lanes.Run<T, VanillaWork>(new(types, forwards, strikes, totalVols, prices), vanillaCount);
        for (var k = 0; k < vanillaCount; k++)
        {
            calls[vanillaPlaces[k]] = prices[k];
        }

        TriangleBatch.TimeValues<T>(triangles[..triangleCount], prices, tolerance);
        for (var k = 0; k < triangleCount; k++)
        {
            calls[trianglePlaces[k]] = options[trianglePlaces[k]].Intrinsic + prices[k];
        }
    }

    private readonly ref struct VanillaWork(
        ReadOnlySpan<double> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> totalVols,
        Span<double> prices) : ITileWork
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
