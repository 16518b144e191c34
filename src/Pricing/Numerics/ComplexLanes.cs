namespace Pricing.Numerics;

/// <summary>A complex number in each lane. Roots and logarithms take their principal values.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexLanes<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public readonly T Re = re, Im = im;

    public T Norm
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Fma(Re, Re, Im * Im);
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, double b) => new(a.Re + b, a.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, double b) => new(a.Re * b, a.Im * b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.Fma(a.Re, b.Re, -(a.Im * b.Im)), T.Fma(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator /(ComplexLanes<T> a, ComplexLanes<T> b)
    {
        var scale = 1 / b.Norm;
        return a * new ComplexLanes<T>(b.Re * scale, -(b.Im * scale));
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> Select(T mask, ComplexLanes<T> whenSet, ComplexLanes<T> otherwise) =>
        new(T.Select(mask, whenSet.Re, otherwise.Re), T.Select(mask, whenSet.Im, otherwise.Im));

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<T> Sqrt()
    {
        var larger = T.Sqrt((T.Sqrt(Norm) + T.Abs(Re)) * 0.5);
        var smaller = Im / (larger + larger);
        return Select(Re >= 0, new(larger, smaller), new(T.Abs(smaller), larger | (Im & -0.0)));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ComplexLanes<T> Exp()
    {
        var size = Elementary.Exp(Re);
        var sin = Trigonometry.SinCos(Im, out var cos);
        return new(size * cos, size * sin);
    }

    /// <summary>e^z − 1, accurate for small z too.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ComplexLanes<T> ExpM1()
    {
        var size = Elementary.Exp(Re);
        var series = T.Fma(T.Fma(T.Fma(Re, 1 / 362880.0, 1 / 40320.0), Re, 1 / 5040.0), Re, 1 / 720.0);
        series = T.Fma(T.Fma(T.Fma(T.Fma(series, Re, 1 / 120.0), Re, 1 / 24.0), Re, 1 / 6.0), Re, 1 / 2.0);
        var growth = T.Select(T.Abs(Re) < 0.08, T.Fma(series, Re * Re, Re), size - 1);
        var halfSin = Trigonometry.SinCos(Im * 0.5, out var halfCos);
        var chord = (size + size) * halfSin;
        return new(T.Fma(-chord, halfSin, growth), chord * halfCos);
    }

    /// <summary>ln(1 + z), accurate for small z too.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ComplexLanes<T> Log1P()
    {
        var sum = this + 1;
        var norm = sum.Norm;

        // Near 1, the norm's rounding error is all that its logarithm lacks.
        var rounding = T.Fma(Re, Re + 2, Im * Im) - (norm - 1);
        var logNorm = Elementary.Log(norm) + ((rounding / norm) & (T.Abs(norm - 1) < 0.5));
        return new(logNorm * 0.5, Trigonometry.Angle(sum.Re, Im, T.Sqrt(norm)));
    }
}
