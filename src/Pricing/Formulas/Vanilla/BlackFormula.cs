namespace Pricing.Formulas;

/// <summary>
/// Black (1976), unchecked. With x = |ln F/K|, total vol s and a = x/s − s/2, the out-of-the-money option is worth
/// min(F, K)·φ(a)·[R(a) − R(a + s)], where R is Mills' ratio. Well below a = 0 that is min(F, K)·(1 − φ(a)·[R(−a) + R(a + s)]).
/// </summary>
internal static partial class BlackFormula
{
    /// <summary>The unchecked price of one option. A strike of zero or less leaves the intrinsic value.</summary>
    public static double Price(OptionType type, double forward, double strike, double totalVol)
    {
        double price = 0;
        Prices<OneLane>([(int)type], [forward], [strike], [totalVol], new(ref price));
        return price;
    }

    /// <summary>Prices at most a tile, of whole vectors. A type is 0 for a call and 1 for a put.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Prices<T>(
        ReadOnlySpan<double> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> totalVols,
        Span<double> prices)
        where T : unmanaged, ILanes<T>
    {
        Span<double> distances = stackalloc double[Lanes.Tile];
        Distances<T>(forwards, strikes, totalVols, distances[..prices.Length]);
        Brackets<T>(totalVols, distances, prices);
        for (var i = 0; i < prices.Length; i += T.Count)
        {
            T a = Nearer(distances.At<T>(i), totalVols.At<T>(i));
            T share = Gaussian.Density(a) * prices.At<T>(i);
            share = T.Select(IsReflected(a), 1 - share, share);
            prices.Set(i, FromShare(types.At<T>(i), forwards.At<T>(i), strikes.At<T>(i), share));
        }
    }

    /// <summary>Writes the deltas ±N(±d₁) and the densities φ(d₁), from which the other Greeks follow.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Deltas<T>(
        ReadOnlySpan<double> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> totalVols,
        Span<double> deltas,
        Span<double> densities)
        where T : unmanaged, ILanes<T>
    {
        Distances<T>(forwards, strikes, totalVols, deltas);
        for (var i = 0; i < deltas.Length; i += T.Count)
        {
            T sign = Sign(types.At<T>(i));
            T d1 = D1(forwards.At<T>(i), strikes.At<T>(i), totalVols.At<T>(i), deltas.At<T>(i));
            T density = Gaussian.Density(d1);
            deltas.Set(i, sign * Gaussian.Cdf(sign * d1, density));
            densities.Set(i, density);
        }
    }

    /// <summary>1 for a call, and −1 for a put.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Sign<T>(T type)
        where T : unmanaged, ILanes<T> => T.Fma(type, -2, 1.0);

    [MethodImpl(AggressiveInlining)]
    public static T Intrinsic<T>(T type, T forward, T strike)
        where T : unmanaged, ILanes<T> => T.Max((forward - strike) * Sign(type), 0);

    /// <summary>The price, from the out-of-the-money option's as a share of min(F, K).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T FromShare<T>(T type, T forward, T strike, T share)
        where T : unmanaged, ILanes<T> => T.Fma(Smaller(forward, strike), share, Intrinsic(type, forward, strike));

    /// <summary>x/s, the strike's distance from the forward in standard deviations.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Distance<T>(T x, T totalVol)
        where T : unmanaged, ILanes<T> => T.Min(x / T.Max(Capped(totalVol), 1 / InputRules.Largest), Gaussian.Far);

    [MethodImpl(AggressiveInlining)]
    private static T Distance<T>(T forward, T strike, T totalVol)
        where T : unmanaged, ILanes<T> =>
        Distance(Elementary.LogRatio(T.Max(forward, strike), T.Max(T.Min(forward, strike), 1 / InputRules.Largest)), totalVol);

    /// <summary>R(a) − R(a + s), or R(−a) + R(a + s) where reflected, as a fraction.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Bracket<T>(T distance, T totalVol, T a, T reflected, out T denominator)
        where T : unmanaged, ILanes<T> =>
        Gaussian.MillsPair(a ^ (reflected & -0.0), T.Select(reflected, distance + distance, totalVol), reflected, out denominator);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Distances<T>(
        ReadOnlySpan<double> forwards, ReadOnlySpan<double> strikes, ReadOnlySpan<double> totalVols, Span<double> distances)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < distances.Length; i += T.Count)
        {
            distances.Set(i, Distance(forwards.At<T>(i), strikes.At<T>(i), totalVols.At<T>(i)));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Brackets<T>(ReadOnlySpan<double> totalVols, ReadOnlySpan<double> distances, Span<double> brackets)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < brackets.Length; i += T.Count)
        {
            T distance = distances.At<T>(i);
            T totalVol = Capped(totalVols.At<T>(i));
            T a = Nearer(distance, totalVol);
            brackets.Set(i, Bracket(distance, totalVol, a, IsReflected(a), out T denominator) / denominator);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T D1<T>(T forward, T strike, T totalVol, T distance)
        where T : unmanaged, ILanes<T> => T.Fma(Capped(totalVol), 0.5, T.Select(forward < strike, -distance, distance));

    [MethodImpl(AggressiveInlining)]
    private static T Smaller<T>(T forward, T strike)
        where T : unmanaged, ILanes<T> => T.Max(T.Min(forward, strike), 0);

    [MethodImpl(AggressiveInlining)]
    private static T Capped<T>(T totalVol)
        where T : unmanaged, ILanes<T> => T.Min(totalVol, Gaussian.Far);

    [MethodImpl(AggressiveInlining)]
    private static T Nearer<T>(T distance, T totalVol)
        where T : unmanaged, ILanes<T> => T.Fma(totalVol, -0.5, distance);

    [MethodImpl(AggressiveInlining)]
    private static T IsReflected<T>(T a)
        where T : unmanaged, ILanes<T> => a < -0.4;
}
