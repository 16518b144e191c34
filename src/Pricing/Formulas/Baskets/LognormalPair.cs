namespace Pricing.Formulas.Baskets;

/// <summary>
/// <see cref="LognormalBasket"/> for two legs, unchecked and without allocation. The scalar and the batch give the same bits. An allowance
/// is as in <see cref="TriangleBatch{T}"/>.
/// </summary>
internal static class LognormalPair
{
    [MethodImpl(AggressiveOptimization)]
    public static double Call(in TwoLegs option)
    {
        if (option.IsVanilla)
        {
            var (type, forward, strike, totalVol) = option.InEveryLane<OneLane>().ToVanilla();
            return BlackFormula.Price((OptionType)type.First, forward.First, strike.First, totalVol.First);
        }

        return Lanes.UseWide ? CallOnTriangle<WideLanes>(option) : CallOnTriangle<VectorLanes>(option);
    }

    /// <summary>Prices as many options as there are calls.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Calls(PairColumns options, Span<double> calls, double allowance = LognormalBasket.Exact)
    {
        if (Lanes.UseWide)
        {
            Calls<WideLanes>(options, calls, allowance);
        }
        else
        {
            Calls<VectorLanes>(options, calls, allowance);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Calls<T>(PairColumns options, Span<double> calls, double allowance = LognormalBasket.Exact)
        where T : unmanaged, ILanes<T>
    {
        options.Pad<T>(calls.Length);
        var room = Lanes.Aligned<TriangleLanes<T>>(stackalloc double[Lanes.RoomFor<TriangleLanes<T>>(TriangleBatch.Most / T.Count)]);
        Span<T> timeValues = stackalloc T[room.Length];
        for (var start = 0; start < calls.Length; start += TriangleBatch.Most)
        {
            var own = calls[start..Math.Min(start + TriangleBatch.Most, calls.Length)];
            var triangles = room[..Lanes.VectorsFor<T>(own.Length)];
            var (hasTriangles, hasVanillas) = ToTriangles(options, start, triangles);
            if (hasTriangles)
            {
                new TriangleBatch<T>(triangles, own.Length, allowance).TimeValues(timeValues[..triangles.Length]);
                AddIntrinsic(options, start, timeValues, own);
            }

            if (hasVanillas)
            {
                PriceVanillas<T>(options, start, own);
            }
        }
    }

    /// <summary>Writes each triangle, and tells which kinds of option there are.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static (bool HasTriangles, bool HasVanillas) ToTriangles<T>(PairColumns options, int start, Span<TriangleLanes<T>> triangles)
        where T : unmanaged, ILanes<T>
    {
        T present = default, absent = default;
        for (var v = 0; v < triangles.Length; v++)
        {
            triangles[v] = options.At<T>(start + v * T.Count).ToTriangles();
            present |= triangles[v].IsPresent();
            absent |= ~triangles[v].IsPresent();
        }

        return (T.Any(present), T.Any(absent));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AddIntrinsic<T>(PairColumns options, int start, ReadOnlySpan<T> timeValues, Span<double> calls)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0, v = 0; i < calls.Length; i += T.Count, v++)
        {
            calls.SetWithin(i, options.At<T>(start + i).Intrinsic() + timeValues[v]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static double CallOnTriangle<T>(in TwoLegs option)
        where T : unmanaged, ILanes<T>
    {
        var lanes = option.InEveryLane<T>();
        var timeValue = default(T);
        new TriangleBatch<T>([lanes.ToTriangles()], count: 1, LognormalBasket.Exact).TimeValues(new(ref timeValue));
        return (lanes.Intrinsic() + timeValue).First;
    }

    /// <summary>Writes the prices of the vanillas among at most a batch, and leaves the others'.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void PriceVanillas<T>(PairColumns options, int start, Span<double> calls)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[TriangleBatch.Most];
        Span<double> forwards = stackalloc double[TriangleBatch.Most];
        Span<double> strikes = stackalloc double[TriangleBatch.Most];
        Span<double> totalVols = stackalloc double[TriangleBatch.Most];
        Span<double> prices = stackalloc double[TriangleBatch.Most];
        for (var i = 0; i < calls.Length; i += T.Count)
        {
            var (type, forward, strike, totalVol) = options.At<T>(start + i).ToVanilla();
            types.Set(i, type);
            forwards.Set(i, forward);
            strikes.Set(i, strike);
            totalVols.Set(i, totalVol);
        }

        BlackFormula.Prices<T>(types, forwards, strikes, totalVols, prices[..Lanes.RoundedUp<T>(calls.Length)]);
        for (var i = 0; i < calls.Length; i += T.Count)
        {
            calls.SetWithin(i, T.Select(options.At<T>(start + i).IsVanilla(), prices.At<T>(i), calls.AtWithin<T>(i)));
        }
    }
}
