namespace Pricing;

/// <summary>
/// <see cref="LognormalBasket"/> for two legs, unchecked and without allocation. The scalar and the batch give the same bits. An allowance
/// is as in <see cref="TriangleBatch"/>.
/// </summary>
internal static class LognormalPair
{
    [MethodImpl(AggressiveOptimization)]
    public static double Call(in TwoLegs option, double allowance = LognormalBasket.Exact)
    {
        if (option.IsVanilla)
        {
            var (type, forward, strike, totalVol) = option.ToVanilla();
            return BlackFormula.Price(type, forward, strike, totalVol);
        }

        var timeValue = 0.0;
        if (Lanes.UseWide)
        {
            TriangleBatch.TimeValues<WideLanes>([option.ToTriangle()], allowance, new(ref timeValue));
        }
        else
        {
            TriangleBatch.TimeValues<VectorLanes>([option.ToTriangle()], allowance, new(ref timeValue));
        }

        return option.Intrinsic + timeValue;
    }

    [MethodImpl(AggressiveOptimization)]
    public static void CallInto(
        ReadOnlySpan<double> amounts1, ReadOnlySpan<double> amounts2, ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> variances1, ReadOnlySpan<double> variances2, ReadOnlySpan<double> covariances,
        Span<double> calls)
    {
        Span<TwoLegs> options = stackalloc TwoLegs[Lanes.Tile];
        for (var start = 0; start < calls.Length; start += Lanes.Tile)
        {
            var count = Math.Min(Lanes.Tile, calls.Length - start);
            for (int k = 0, i = start; k < count; k++, i++)
            {
                options[k] = TwoLegs.Of(amounts1[i], amounts2[i], strikes[i], variances1[i], variances2[i], covariances[i]);
            }

            CallTile(options[..count], calls[start..]);
        }
    }

    /// <summary>
    /// The short way to <see cref="LognormalBasket.Derivatives"/> for one <see cref="TriangleBatch"/>, unless one of them is Black's
    /// option. Each entry of the gradient or the Hessian is written for all the options, and then the next. Asking for the calls too costs
    /// the derivatives some digits.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool TryDerivatives(
        ReadOnlySpan<TwoLegs> options,
        Span<double> gradients,
        Span<double> hessians,
        Span<double> calls = default,
        double allowance = LognormalBasket.Exact)
    {
        var count = options.Length;
        Span<Triangle> triangles = stackalloc Triangle[count];
        Span<TriangleFindings> findings = stackalloc TriangleFindings[count];
        for (var i = 0; i < count; i++)
        {
            if (options[i].IsVanilla)
            {
                return false;
            }

            triangles[i] = options[i].ToTriangle();
        }

        TriangleBatch.Derivatives(triangles, allowance, findings, calls);
        for (var i = 0; i < calls.Length; i++)
        {
            calls[i] += options[i].Intrinsic;
        }

        var result = new BasketResult(stackalloc double[12], 3);
        for (var i = 0; i < count; i++)
        {
            var (amount1, amount2, places) = (options[i].Amount1, options[i].Amount2, options[i].Places);
            triangles[i].Report(findings[i], places, places.Lone switch { 0 => amount1, 1 => amount2, _ => -options[i].Strike }, result);
            gradients[i] = Math.Clamp(result.Probabilities[0], 0, 1);
            gradients[count + i] = Math.Clamp(result.Probabilities[1], 0, 1);
            hessians[i] = result.Curvature(0, 0) / amount1 / amount1;
            hessians[count + i] = hessians[2 * count + i] = result.Curvature(0, 1) / amount1 / amount2;
            hessians[3 * count + i] = result.Curvature(1, 1) / amount2 / amount2;
        }

        return true;
    }

    /// <summary>Prices at most a tile, of any length.</summary>
    public static void CallTile(ReadOnlySpan<TwoLegs> options, Span<double> calls, double allowance = LognormalBasket.Exact)
    {
        if (Lanes.UseWide)
        {
            CallTile<WideLanes>(options, calls, allowance);
        }
        else
        {
            CallTile<VectorLanes>(options, calls, allowance);
        }
    }

    /// <summary>Black's options and the triangles are gathered apart, so that each kind fills its vectors.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void CallTile<T>(ReadOnlySpan<TwoLegs> options, Span<double> calls, double allowance = LognormalBasket.Exact)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[options.Length];
        Span<double> forwards = stackalloc double[options.Length];
        Span<double> strikes = stackalloc double[options.Length];
        Span<double> totalVols = stackalloc double[options.Length];
        Span<double> prices = stackalloc double[options.Length];
        Span<int> vanillaPlaces = stackalloc int[options.Length];
        Span<int> trianglePlaces = stackalloc int[options.Length];
        Span<Triangle> triangles = stackalloc Triangle[options.Length];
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

        Lanes.Run<T, BlackPrices>(new(types, forwards, strikes, totalVols, prices), vanillaCount);
        for (var k = 0; k < vanillaCount; k++)
        {
            calls[vanillaPlaces[k]] = prices[k];
        }

        for (var k = 0; k < triangleCount; k += TriangleBatch.Most)
        {
            TriangleBatch.TimeValues<T>(triangles[k..Math.Min(k + TriangleBatch.Most, triangleCount)], allowance, prices[k..]);
        }

        for (var k = 0; k < triangleCount; k++)
        {
            calls[trianglePlaces[k]] = options[trianglePlaces[k]].Intrinsic + prices[k];
        }
    }
}
