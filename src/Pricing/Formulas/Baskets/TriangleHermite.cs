namespace Pricing.Formulas.Baskets;

/// <summary>
/// The frame for pricing a <see cref="Triangle"/> whose exercise boundary is nearly straight, as most are. The factor w runs from the
/// pair's centre to the lone term, squarely across the boundary, and is exact. The factor t along it needs few nodes.
/// </summary>
internal readonly struct TriangleHermite<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The first and second terms' shares of the pair, and the variance of their log-ratio.</summary>
    private readonly T p, q, variance;

    /// <summary>That log-ratio's loadings on w and t.</summary>
    private readonly T across, along;

    /// <summary>The lone term's loading on w. On t it has none.</summary>
    private readonly T vol;

    /// <summary>Where the boundary would cross w if it were straight, and its second derivative in the log-ratio.</summary>
    private readonly T centre, bend;

    /// <summary>The pair's amount over the lone term's, and <see cref="Triangle.Side"/>.</summary>
    private readonly T pairOverLone, side;

    /// <summary>The <see cref="HermiteRule.Leeway"/> that the caller's allowance gives.</summary>
    public readonly T Leeway;

    /// <summary>
    /// The log of each of the pair's terms over its share of the lone one: its growth with w, and its value at the centre.
    /// </summary>
    private readonly T firstRate, secondRate, firstShift, secondShift;

    /// <summary>A bound on how fast the boundary's equation bends.</summary>
    private readonly T curving;

    [MethodImpl(AggressiveInlining)]
    public TriangleHermite(in TriangleLanes<T> triangles, double allowance)
    {
        T lone = triangles.Lone, first = triangles.First, second = triangles.Second;
        T loneToFirst = triangles.LoneToFirst, loneToSecond = triangles.LoneToSecond;
        Leeway = allowance > 0 ? HermiteRule.Leeway(allowance / T.Max(lone, T.Max(first, second))) : 1;
        var pair = first + second;
        p = first / pair;
        q = second / pair;
        variance = triangles.FirstToSecond;
        pairOverLone = pair / lone;
        side = triangles.Side();
        vol = T.Sqrt(T.Fma(p, loneToFirst, q * loneToSecond) - p * q * variance);
        var perVol = 1.0 / vol;
        across = T.Fma(q - p, variance, loneToSecond - loneToFirst) * 0.5 * perVol;
        along = T.Sqrt(T.Max(variance - across * across, 0.0));
        centre = T.Fma(Elementary.LogRatio(pair, lone), perVol, vol * 0.5);
        bend = p * q * perVol;
        firstRate = q * across - vol;
        secondRate = -p * across - vol;
        firstShift = q * (centre * across - q * variance * 0.5);
        secondShift = -p * (centre * across + p * variance * 0.5);
        curving = vol + T.Fma(bend, variance, T.Abs(across));
    }

    /// <summary>How far the pair's log-ratio moves on the way to the boundary.</summary>
    private T Drift
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Abs((centre - vol * 0.5) * across);
    }

    /// <summary>
    /// Grows with the boundary's curvature, with the loadings on t and with the drift. It only has to sort triangles by the nodes that
    /// they need, so its weights bear on speed alone: <see cref="HermiteRule.All"/> has the limits that are measured against it.
    /// It is NaN if no rule can do.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Difficulty()
    {
        const double PerCurvature = 0.25, PerDriftingCurvature = 0.6, PerLoading = 0.09, PerHigherOrder = 0.04, PerWildDrift = 0.002;
        var curvature = bend * T.Sqrt(variance) * along;
        var higherOrder = T.Sqrt(T.Sqrt(curvature * along) * along) + bend * T.Abs(across) * Drift;
        var difficulty = curvature * T.Fma(Drift, PerDriftingCurvature, PerCurvature) + along * variance * PerLoading
            + higherOrder * PerHigherOrder;

        // A wild term may have died away at the boundary. If the tame one is then near the lone one, even a small loading on t matters.
        difficulty = T.Fma(Drift * variance, PerWildDrift, difficulty);

        // A term of the pair that outgrows the lone one along w may catch up with it again while there is still mass.
        var outgrows = (q * across > vol) | (p * across < -vol);
        if (!T.Any(outgrows))
        {
            return difficulty;
        }

        var (first, second) = PairOverLone(T.Abs(across) + 6.8, (across & -0.0) | 3.0);
        return difficulty | (outgrows & ~(first + second < 1.0));
    }

    /// <summary>The difficulty that the <see cref="HermiteRule"/> is chosen by, or NaN if none will do.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Demand(bool withCurvatures)
    {
        // Curvatures converge more slowly than prices. With these margins they keep about eight digits.
        const double CurvatureExtra = 1.4, CurvatureFloor = 0.0045, MostCurvedDrift = 1.3;
        var difficulty = HermiteRule.Eased(Difficulty(), Leeway);
        return withCurvatures
            ? T.Max(HermiteRule.DerivativesFrom, T.Fma(difficulty, CurvatureExtra, CurvatureFloor))
                | ~T.Equal(difficulty, difficulty)
                | (Drift > MostCurvedDrift)
            : difficulty;
    }

    [MethodImpl(AggressiveInlining)]
    public RootGuess<T> Guess() => new(centre, bend, skew: q - p, variance, (centre * across, along));

    /// <summary>The pair's two terms over the lone one.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T First, T Second) PairOverLone(T w, T t)
    {
        T aside = t * along;
        T beyond = w - centre;
        return (
            Elementary.QuickExp(T.Fma(beyond, firstRate, T.Fma(aside, q, firstShift))) * p,
            Elementary.QuickExp(T.Fma(beyond, secondRate, secondShift - aside * p)) * q);
    }

    /// <summary>
    /// Halley's step in w toward the boundary, and about how far from it that leaves w. The error is NaN for a false step.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (T Step, T Error) Halley(T first, T second)
    {
        T shortfall = 1 - (first + second);
        T firstSlope = first * firstRate;
        T secondSlope = second * secondRate;
        T slope = firstSlope + secondSlope;
        T correction = shortfall * 0.5 * T.Fma(firstSlope, firstRate, secondSlope * secondRate);
        T step = shortfall * slope / T.Fma(slope, slope, correction);
        T curved = step * curving;

        // The step is also small near a turning point, and near the second root.
        return (step, (step * curved * curved) | ~(T.Abs(correction) < -slope * T.Abs(slope)));
    }

    /// <summary><see cref="PairOverLone"/> after a last, small step in w.</summary>
    [MethodImpl(AggressiveInlining)]
    public (T First, T Second) Moved(T first, T second, T step) =>
        (first * SmallExp(step * firstRate), second * SmallExp(step * secondRate));

    /// <summary>The lone term's density of w.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Density(T w) => Gaussian.QuickDensity(w - vol);

    /// <summary>How fast the pair's excess over the lone term falls with w.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Steepness(T first, T second) => T.Abs(T.Fma(first, firstRate, second * secondRate));

    /// <summary>
    /// The lone term's mean on the triangle's side of a root, given t, per unit of its amount. The density is its own at the root.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T LoneMass(T root, T density)
    {
        T distance = (root - vol) * side;
        return T.Any(IsBody(distance)) ? Mass(distance, density, whole: 1) : density * Gaussian.QuickMills(distance);
    }

    /// <summary>The same for the first term, also per unit of the lone term's amount.</summary>
    [MethodImpl(AggressiveInlining)]
    public T FirstMass(T root, T t, T density) => PairMass(p, q, root, t, density);

    [MethodImpl(AggressiveInlining)]
    public T SecondMass(T root, T t, T density) => PairMass(q, -p, root, t, density);

    /// <summary>Mills' ratio reaches a little below zero, which spares most options the complement and its exponential.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T IsBody(T distance) => distance < -Gaussian.HazardShift;

    /// <summary>A term's mass beyond any distance, given its whole mass on the line.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Mass(T distance, T density, T whole)
    {
        T tail = density * Gaussian.QuickMills(distance ^ (IsBody(distance) & -0.0));
        return T.Select(IsBody(distance), whole - tail, tail);
    }

    [MethodImpl(AggressiveInlining)]
    private static T SmallExp(T x) => T.Fma(x, T.Fma(x, T.Fma(x, T.Fma(x, 1.0 / 24, 1.0 / 6), 0.5), 1.0), 1.0);

    [MethodImpl(AggressiveInlining)]
    private T PairMass(T share, T loading, T root, T t, T density)
    {
        T distance = (root - loading * across) * side;
        if (!T.Any(IsBody(distance)))
        {
            return density * Gaussian.QuickMills(distance);
        }

        T onT = loading * along;
        return Mass(distance, density, Elementary.QuickExp(T.Fma(onT, -0.5, t) * onT) * share * pairOverLone);
    }
}
