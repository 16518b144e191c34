namespace Pricing.Formulas;

/// <summary>
/// Total vol from a price, unchecked and without branches: a first guess within a few per cent, then two fourth-order
/// steps. The <c>share</c> c is the out-of-the-money price over min(F, K), and the <c>rest</c> is 1 − c.
/// </summary>
internal static class BlackInversion
{
    /// <summary>Above this share the steps solve for the rest, whose logarithm stays steep as c nears 1.</summary>
    private const double ReflectAbove = 0.35;

    /// <summary>Inverts at most a tile, of whole vectors.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void TotalVols<T>(
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> rests,
        Span<double> totalVols)
        where T : unmanaged, ILanes<T>
    {
        Span<double> moneyness = stackalloc double[Lanes.Tile];
        Span<double> brackets = stackalloc double[Lanes.Tile];
        Span<double> distances = stackalloc double[Lanes.Tile];
        Quantiles<T>(forwards, strikes, shares, rests, totalVols);
        Guess<T>(forwards, strikes, moneyness, totalVols);
        for (var step = 0; step < 2; step++)
        {
            Brackets<T>(moneyness, shares, totalVols, distances, brackets);
            Step<T>(shares, rests, distances, brackets, totalVols);
        }
    }

    /// <summary>A lower bound on d₁, exact at the money (after Choi, Huh and Su).</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Quantiles<T>(
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> rests,
        Span<double> quantiles)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < quantiles.Length; i += T.Count)
        {
            T forward = forwards.At<T>(i);
            T strike = strikes.At<T>(i);
            T c = T.Max(shares.At<T>(i), 1 / InputRules.Largest);
            T excess = T.Min(T.Abs(forward - strike) / T.Min(forward, strike), InputRules.Largest);
            T inverse = 1 / T.Fma(c, 2, excess);
            T ratio = excess * inverse, sum = (c + excess) * inverse;

            // The bound is the quantile of p = c·(1 + c + excess)/(2c + excess).
            T tailProduct = c * (sum + inverse) * (rests.At<T>(i) * sum);
            quantiles.Set(i, Gaussian.RoughQuantile(T.Fma(c, ratio, c - ratio), tailProduct));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Guess<T>(
        ReadOnlySpan<double> forwards, ReadOnlySpan<double> strikes, Span<double> moneyness, Span<double> totalVols)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < totalVols.Length; i += T.Count)
        {
            T forward = forwards.At<T>(i);
            T strike = strikes.At<T>(i);
            T d = totalVols.At<T>(i);
            T x = Elementary.LogRatio(T.Max(forward, strike), T.Min(forward, strike));
            T sum = T.Abs(d) + T.Max(T.Sqrt(T.Fma(d, d, x + x)), T.Abs(d));
            T bound = T.Select(d < 0, (x + x) / sum, sum);

            // The bound falls up to 36% short; this lift has the shape of that shortfall.
            T damping = T.Fma(bound * bound, 0.4, x + 1 / InputRules.Largest) * T.Fma(d * d, 0.12, T.Fma(bound, 0.7, 1.0));
            moneyness.Set(i, x);
            totalVols.Set(i, T.Fma(bound, x * 0.53 / damping, bound));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Brackets<T>(
        ReadOnlySpan<double> moneyness,
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> totalVols,
        Span<double> distances,
        Span<double> brackets)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < totalVols.Length; i += T.Count)
        {
            T s = totalVols.At<T>(i), distance = moneyness.At<T>(i) / s;
            distances.Set(i, distance);
            brackets.Set(
                i,
                BlackFormula.Bracket(distance, s, T.Fma(s, -0.5, distance), shares.At<T>(i) > ReflectAbove, out T denominator)
                    / denominator);
        }
    }

    /// <summary>Householder's method on the logarithm of the share or rest, whose slope in s is ±1 over the bracket.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Step<T>(
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> rests,
        ReadOnlySpan<double> distances,
        ReadOnlySpan<double> brackets,
        Span<double> totalVols)
        where T : unmanaged, ILanes<T>
    {
        // Both sides of the ratio are lifted, so that a subnormal share becomes a normal number.
        const double Lift = 1L << 60;
        for (var i = 0; i < totalVols.Length; i += T.Count)
        {
            T s = totalVols.At<T>(i);
            T h = distances.At<T>(i);
            T bracket = brackets.At<T>(i);
            T share = shares.At<T>(i);
            T reflected = share > ReflectAbove;
            T half = s * 0.5;
            T a = h - half;
            T ab = a * (h + half);
            T target = T.Select(reflected, rests.At<T>(i), share) * Lift;
            T miss = T.Fma(a * a, -0.5, Elementary.LogRatio(bracket * (Gaussian.Peak * Lift), target));

            // Newton's step relative to s, and the second and third derivatives over the first, times its powers.
            T newton = miss * (T.Select(reflected, bracket, -bracket) / s);
            T second = T.Fma(ab, newton, miss);
            T third = T.Fma(second, second + miss, -(newton * newton * T.Fma(h * h, 3, half * half)));
            T relative = newton * T.Fma(second, 0.5, 1.0) / T.Fma(third, 1.0 / 6, second + 1);
            totalVols.Set(i, T.Fma(s, T.Max(relative, -0.9), s));
        }
    }
}
