namespace Pricing.Numerics;

/// <summary>Exponentials and logarithms over lanes. The runtime's own give different bits at different widths.</summary>
internal static class Elementary
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;
    private const int MantissaBits = 52;
    private const double TwoTo52 = 1L << MantissaBits;

    /// <summary>Adding this rounds to a whole number, and leaves that number's biased exponent in the low bits.</summary>
    private const double Rounder = 1.5 * TwoTo52 + 1023;

    /// <summary>eˣ within about an ulp. It is 0 below −708.7 and infinite above 709.4.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        x = T.Min(710, T.Max(-709.1, x));
        T rounded = T.Fma(x, 1 / Ln2, Rounder);
        T twos = rounded - Rounder;
        T rest = T.Fma(twos, -Ln2Rest, T.Fma(twos, -Ln2, x));
        return (T.Fma(rest * rest, Polynomials.ExpTail(rest), rest) + 1) * (rounded << MantissaBits);
    }

    /// <summary>The same to 12 digits, which is more than a quadrature keeps.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickExp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        x = T.Min(710, T.Max(-709.1, x));
        T rounded = T.Fma(x, 1 / Ln2, Rounder);
        T rest = T.Fma(rounded - Rounder, -Ln2, x);
        return T.Fma(rest * rest, Polynomials.QuickExpTail(rest), rest + 1) * (rounded << MantissaBits);
    }

    /// <summary>Fills the values with the <see cref="Exp"/> of the logs, which may be the same span.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void ExpInto<T>(ReadOnlySpan<double> logs, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < values.Length; i += T.Count)
        {
            values.SetWithin(i, Exp(logs.AtWithin<T>(i)));
        }
    }

    /// <summary>ln(a/b) for positive normal numbers. The ratio is never rounded, so a small logarithm keeps all its digits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LogRatio<T>(T a, T b)
        where T : unmanaged, ILanes<T>
    {
        // The difference of the bits is nearly log₂(a/b), so b times that power of two lies within a factor 1.5 of a.
        T exponent = T.AddBits(T.AddBits(a, T.FromBits(1UL << (MantissaBits - 1))), ~b) & T.FromBits(ulong.MaxValue << MantissaBits);
        T near = T.AddBits(b, exponent);
        T twos = (((exponent ^ -0.0) >>> MantissaBits) | TwoTo52) - (TwoTo52 + 2048);
        T s = (a - near) / (a + near);
        T square = s * s;
        return T.Fma(twos, Ln2, T.Fma(s * square, Polynomials.AtanhTail(square), s + s));
    }

    /// <summary>ln x for a positive normal number. Anything else gives nonsense, not NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T> => LogRatio<T>(x, 1.0);

    /// <summary>ln(1 + x) for x above −1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log1P<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T sum = x + 1;
        return Log(sum) + (x - (sum - 1)) / sum;
    }

    /// <summary><see cref="LogRatio{T}"/>, made to change nothing but its sign when a and b change places.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T OddLogRatio<T>(T a, T b)
        where T : unmanaged, ILanes<T> => LogRatio(T.Max(a, b), T.Min(a, b)) ^ ((a < b) & -0.0);

    [MethodImpl(AggressiveOptimization)]
    public static double OddLogRatio(double a, double b) => OddLogRatio<OneLane>(a, b).First;
}
