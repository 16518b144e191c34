namespace Pricing.Formulas.Baskets;

/// <summary>Where a <see cref="TriangleHermite{T}"/>'s boundary crosses w, to third order in the pair's log-ratio x.</summary>
internal readonly struct RootGuess<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T constant, linear, square, cube;
    private readonly T atCentre, along;

    /// <param name="centre">Where it would cross if it were straight.</param>
    /// <param name="bend">Its second derivative in x.</param>
    /// <param name="skew">Its third derivative over that.</param>
    /// <param name="variance">That of x.</param>
    /// <param name="x">Its value at the centre, and its loading on t.</param>
    [MethodImpl(AggressiveInlining)]
    public RootGuess(T centre, T bend, T skew, T variance, (T AtCentre, T Along) x)
    {
        // These are the Hermite polynomials x² − variance and x³ − 3·variance·x, multiplied out.
        square = bend * 0.5;
        cube = square * skew * (1.0 / 3);
        linear = cube * variance * -3.0;
        constant = centre - square * variance;
        (atCentre, along) = x;
    }

    [MethodImpl(AggressiveInlining)]
    public T At(T t)
    {
        T x = T.Fma(t, along, atCentre);
        return T.Fma(T.Fma(T.Fma(cube, x, square), x, linear), x, constant);
    }
}
