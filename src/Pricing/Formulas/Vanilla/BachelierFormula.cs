namespace Pricing.Formulas;

/// <summary>
/// Bachelier (1900), unchecked. With total vol s and d = |F − K|/s, the time value is s·φ(d)·L(d), where L = 1 − d·R(d) is
/// minus the slope of Mills' ratio R.
/// </summary>
internal static class BachelierFormula
{
    /// <summary>d, the strike's distance from the forward in standard deviations.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Distance<T>(T gap, T totalVol)
        where T : unmanaged, ILanes<T> => T.Min(T.Abs(gap) / T.Max(totalVol, double.Epsilon), Gaussian.Far);

    [MethodImpl(AggressiveInlining)]
    public static T TimeValue<T>(T gap, T totalVol)
        where T : unmanaged, ILanes<T>
    {
        var distance = Distance(gap, totalVol);
        return totalVol * Loss(distance) * Gaussian.Density(distance);
    }

    /// <summary>A total vol within 10% of the one that gives a positive time value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Guess<T>(T gap, T timeValue)
        where T : unmanaged, ILanes<T>
    {
        // With y = ln(1 + gap/value), d tends to y/√(2π) at the money and to √(2y) far from it.
        var size = T.Max(T.Abs(gap), timeValue * 1e-17);
        var y = Elementary.Log1P(T.Min(size / timeValue, InputRules.Largest));
        return size * T.Sqrt(T.Fma(y, 0.5, Math.Tau)) / y;
    }

    /// <summary>Halley's step on the log of the time value against the log of the total vol, whose slope is 1/L.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Improve<T>(T gap, T timeValue, T totalVol)
        where T : unmanaged, ILanes<T>
    {
        T distance = Distance(gap, totalVol);
        T square = distance * distance;
        T loss = Loss(distance);
        var miss = T.Fma(square, -0.5, Elementary.LogRatio(totalVol * loss * Gaussian.Peak, timeValue));
        var step = miss * loss / T.Fma(miss * -0.5, T.Fma(square + 1, loss, -1.0), 1.0);
        return T.Fma(totalVol, step / T.Fma(step, -0.5, -1.0), totalVol);
    }

    /// <summary>L(d), as a chord of R so short that it is the tangent. Taken as 1 − d·R(d) it would cancel far out.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Loss<T>(T distance)
        where T : unmanaged, ILanes<T>
    {
        const double Chord = 1.0 / (1L << 62);
        return Gaussian.MillsPair<T>(distance, Chord, 0.0, out var denominator) / (denominator * Chord);
    }
}
