namespace Pricing.Numerics;

/// <summary>Circular functions over lanes, from their Taylor series on a reduced range.</summary>
internal static class Trigonometry
{
    /// <summary>Adding this leaves a number's nearest integer in its lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>The part of π that <see cref="Math.PI"/> leaves out.</summary>
    private const double PiRemainder = 1.2246467991473532e-16;

    /// <summary>Both functions, to a few times 1e-16 for |x| up to 1e15. Beyond that they are meaningless, but bounded.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SinCos<T>(T x, out T cos)
        where T : unmanaged, ILanes<T>
    {
        var rounded = T.Fma(x, 1 / Math.PI, Rounder);
        var halfTurns = rounded - Rounder;
        var sign = rounded << 63;
        var r = T.Min(T.Max(T.Fma(halfTurns, -PiRemainder, T.Fma(halfTurns, -Math.PI, x)), -2), 2);
        var square = r * r;

        var even = T.Fma(square, 1 / 2432902008176640000.0, -1 / 6402373705728000.0);
        even = T.Fma(T.Fma(T.Fma(even, square, 1 / 20922789888000.0), square, -1 / 87178291200.0), square, 1 / 479001600.0);
        even = T.Fma(T.Fma(T.Fma(even, square, -1 / 3628800.0), square, 1 / 40320.0), square, -1 / 720.0);
        cos = T.Fma(T.Fma(T.Fma(even, square, 1 / 24.0), square, -1 / 2.0), square, 1) ^ sign;

        var odd = T.Fma(square, -1 / 121645100408832000.0, 1 / 355687428096000.0);
        odd = T.Fma(T.Fma(T.Fma(odd, square, -1 / 1307674368000.0), square, 1 / 6227020800.0), square, -1 / 39916800.0);
        odd = T.Fma(T.Fma(T.Fma(odd, square, 1 / 362880.0), square, -1 / 5040.0), square, 1 / 120.0);
        return T.Fma(T.Fma(odd, square, -1 / 6.0), square * r, r) ^ sign;
    }

    /// <summary>The angle in (−π, π) of the point (x, y), which lies at the distance <paramref name="radius"/> from the origin.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Angle<T>(T x, T y, T radius)
        where T : unmanaged, ILanes<T>
    {
        // Adding the radius to x halves the angle. Four halvings leave a tangent below 0.2.
        var ySquared = y * y;
        x += radius;
        x += T.Sqrt(T.Fma(x, x, ySquared));
        x += T.Sqrt(T.Fma(x, x, ySquared));
        x += T.Sqrt(T.Fma(x, x, ySquared));
        var tangent = y / x;
        var square = tangent * tangent;

        var series = T.Fma(T.Fma(T.Fma(square, 1 / 21.0, -1 / 19.0), square, 1 / 17.0), square, -1 / 15.0);
        series = T.Fma(T.Fma(T.Fma(series, square, 1 / 13.0), square, -1 / 11.0), square, 1 / 9.0);
        series = T.Fma(T.Fma(T.Fma(series, square, -1 / 7.0), square, 1 / 5.0), square, -1 / 3.0);
        return T.Fma(series, square * tangent, tangent) * 16;
    }
}
