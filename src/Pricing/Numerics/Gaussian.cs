namespace Pricing.Numerics;

/// <summary>The standard normal distribution over lanes.</summary>
internal static class Gaussian
{
    /// <summary>1/√(2π).</summary>
    public const double Peak = 0.3989422804014327;

    /// <summary>Far enough out that the density is zero, and near enough that the polynomials do not overflow.</summary>
    public const double Far = 200;

    /// <summary>Mills' ratio is known down to minus this.</summary>
    public const double HazardShift = 0.75;

    [MethodImpl(AggressiveInlining)]
    public static T Density<T>(T x)
        where T : unmanaged, ILanes<T> => Elementary.Exp(x * x * -0.5) * Peak;

    /// <summary>The same to 12 digits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickDensity<T>(T x)
        where T : unmanaged, ILanes<T> => Elementary.QuickExp(x * x * -0.5) * Peak;

    /// <summary>The distribution function, with full relative accuracy in the lower tail.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Cdf<T>(T x)
        where T : unmanaged, ILanes<T> => Cdf(x, Density(x));

    /// <summary>The distribution function, when the density at x is at hand.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Cdf<T>(T x, T density)
        where T : unmanaged, ILanes<T> => FromTail(x, density * Mills(T.Min(Far, T.Abs(x))));

    /// <summary>The same to 11 digits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickCdf<T>(T x, T density)
        where T : unmanaged, ILanes<T> => FromTail(x, density * QuickMills(T.Min(Far, T.Abs(x))));

    /// <summary>Mills' ratio R(a), the upper tail over the density, for a in [−0.75, 1e20].</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Mills<T>(T a)
        where T : unmanaged, ILanes<T>
    {
        T x = a + HazardShift;
        T denominator = Polynomials.HazardDenominator(x, x, out _);
        return denominator / T.Fma(a, denominator, Polynomials.HazardNumerator(x, x, out _));
    }

    /// <summary>The same to 11 digits, which is more than a quadrature keeps.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickMills<T>(T a)
        where T : unmanaged, ILanes<T>
    {
        T x = a + HazardShift;
        return Polynomials.QuickMillsNumerator(x) / Polynomials.QuickMillsDenominator(x);
    }

    /// <summary>
    /// R(a) − R(a + gap), or R(a) + R(a + gap) where <paramref name="add"/> is set, as a fraction. With 1/R = a + P/Q,
    /// the difference follows from the chords of P and Q, so nothing cancels however small the gap.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T MillsPair<T>(T a, T gap, T add, out T denominator)
        where T : unmanaged, ILanes<T>
    {
        T b = a + gap, x = a + HazardShift, y = b + HazardShift;
        T pa = Polynomials.HazardNumerator(x, y, out T pChord);
        T qa = Polynomials.HazardDenominator(x, y, out T qChord);
        T qb = T.Fma(gap, qChord, qa);
        T hazardA = T.Fma(a, qa, pa);
        T hazardB = T.Fma(b, qb, T.Fma(gap, pChord, pa));
        denominator = hazardA * hazardB;
        return T.Select(add, T.Fma(qa, hazardB, qb * hazardA), gap * T.Fma(qa, qb + pChord, -(pa * qChord)));
    }

    /// <summary>The inverse of the distribution function for p in [1e-300, 1), to a relative 2e-9: enough for random draws.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Quantile<T>(T p)
        where T : unmanaged, ILanes<T>
    {
        T x = QuantileVariable(p * (1 - p));
        return T.Fma(p, 2, -1.0) * Polynomials.QuantileNumerator(x) / Polynomials.QuantileDenominator(x);
    }

    /// <summary>The quantile to a relative 1e-3, from 2p − 1 and p·(1 − p), which a caller may know better than p.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T RoughQuantile<T>(T centred, T tailProduct)
        where T : unmanaged, ILanes<T>
    {
        T x = QuantileVariable(tailProduct);
        return centred * Polynomials.RoughQuantileNumerator(x) / Polynomials.RoughQuantileDenominator(x);
    }

    [MethodImpl(AggressiveInlining)]
    private static T FromTail<T>(T x, T tail)
        where T : unmanaged, ILanes<T> => T.Select(x < 0, tail, 1 - tail);

    [MethodImpl(AggressiveInlining)]
    private static T QuantileVariable<T>(T tailProduct)
        where T : unmanaged, ILanes<T> => T.Sqrt(4 - Elementary.LogRatio<T>(tailProduct, 0.25)) - 2;
}
