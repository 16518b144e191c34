namespace Pricing;

/// <summary>
/// Prices a <see cref="Triangle"/> whose exercise boundary is nearly straight, as most are. The factor w runs from the
/// pair's centre to the lone term, squarely across the boundary, and is exact. The factor t along it needs few nodes.
/// </summary>
/// <remarks>
/// In a batch each lane holds a triangle, and <c>TOptions</c> is <typeparamref name="T"/>. A triangle on its own is held in
/// every lane, <c>TOptions</c> is <see cref="OneLane"/>, and the lanes run across the nodes. Either way the bits are the same.
/// </remarks>
internal readonly struct TriangleHermite<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostValues = HermiteRule.MostNodes * 8;

    /// <summary>The first and second terms' shares of the pair, and the variance of their log-ratio.</summary>
    private readonly T p, q, variance;

    /// <summary>That log-ratio's loadings on w and t.</summary>
    private readonly T across, along;

    /// <summary>The lone term's loading on w. On t it has none.</summary>
    private readonly T vol;

    /// <summary>Where the boundary would cross w if it were straight, and its second derivative in the log-ratio.</summary>
    private readonly T centre, bend;

    private readonly T side;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public TriangleHermite(T lone, T first, T second, T loneToFirst, T loneToSecond, T firstToSecond)
    {
        var pair = first + second;
        p = first / pair;
        q = second / pair;
        variance = firstToSecond;
        side = T.Select(lone <= pair, 1.0, -1.0);
        vol = T.Sqrt(T.Fma(p, loneToFirst, q * loneToSecond) - p * q * variance);
        var perVol = 1.0 / vol;
        across = T.Fma(q - p, variance, loneToSecond - loneToFirst) * 0.5 * perVol;
        along = T.Sqrt(T.Max(variance - across * across, 0.0));
        centre = T.Fma(Elementary.LogRatio(pair, lone), perVol, vol * 0.5);
        bend = p * q * perVol;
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
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public T Difficulty()
    {
        const double PerCurvature = 0.25, PerDriftingCurvature = 0.6, PerLoading = 0.09, PerHigherOrder = 0.04;
        var curvature = bend * T.Sqrt(variance) * along;
        var higherOrder = T.Sqrt(T.Sqrt(curvature * along) * along) + bend * T.Abs(across) * Drift;
        var difficulty = curvature * T.Fma(Drift, PerDriftingCurvature, PerCurvature) + along * variance * PerLoading
            + higherOrder * PerHigherOrder;

        // A term of the pair that outgrows the lone one along w may catch up with it again while there is still mass.
        var outgrows = (q * across > vol) | (p * across < -vol);
        if (!T.Any(outgrows))
        {
            return difficulty;
        }

        var (first, second) = PairOverLone(T.Abs(across) + 6.8, (across & -0.0) | 3.0);
        return difficulty | (outgrows & ~(first + second < 1.0));
    }

    /// <summary>The place in <see cref="HermiteRule.All"/> of the rule to use, or their number if none will do.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Rule(bool withCurvatures, double tolerance)
    {
        const double MostCurvedDrift = 1.3;
        return HermiteRule.Choose(withCurvatures ? Difficulty() | (Drift > MostCurvedDrift) : Difficulty(), withCurvatures, tolerance);
    }

    /// <summary>Each term's probability of ending on the triangle's side. They are NaN if a root was not found.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public (TOptions Lone, TOptions First, TOptions Second) Probabilities<TOptions>(
        HermiteRule rule, double rootTolerance, Span<double> roots)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        Span<double> values = stackalloc double[3 * MostValues];
        GuessRoots<TOptions>(rule, roots);
        RefineRoots<TOptions>(rule, roots, rootTolerance);
        return ThreeSums<TOptions>(rule, values, AlongLines<TOptions>(rule, roots, values));
    }

    /// <summary>The pair's curvatures, per unit of the lone term's amount, from the roots that the probabilities left.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public (TOptions FirstFirst, TOptions FirstSecond, TOptions SecondSecond) Curvatures<TOptions>(
        HermiteRule rule, ReadOnlySpan<double> roots)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        Span<double> values = stackalloc double[3 * MostValues];
        for (var i = 0; i < rule.Count * TOptions.Count; i += T.Count)
        {
            var (first, second) = PairOverLone(roots.At<T>(i), Read<TOptions>(rule.Nodes, i));
            var slope = T.Abs(T.Fma(first, q * across - vol, second * (-p * across - vol)));
            var density = Gaussian.Density(roots.At<T>(i) - vol) / slope;
            values.Set(i, density * first * first);
            values.Set(MostValues + i, density * first * second);
            values.Set(2 * MostValues + i, density * second * second);
        }

        return ThreeSums<TOptions>(rule, values, MostValues);
    }

    [MethodImpl(AggressiveInlining)]
    private static (TOptions, TOptions, TOptions) ThreeSums<TOptions>(HermiteRule rule, ReadOnlySpan<double> values, int stride)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        var weights = rule.Weights[..rule.Count];
        return (
            TriangleFindings.Sum<TOptions>(weights, values),
            TriangleFindings.Sum<TOptions>(weights, values[stride..]),
            TriangleFindings.Sum<TOptions>(weights, values[(2 * stride)..]));
    }

    /// <summary>The rule's nodes or weights that belong to the values from <paramref name="index"/> on.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Read<TOptions>(ReadOnlySpan<double> table, int index)
        where TOptions : unmanaged, ILanes<TOptions> =>
            TOptions.Count == 1 ? table.At<T>(index) : table[(int)((uint)index / (uint)T.Count)];

    /// <summary>The pair's two terms over the lone one.</summary>
    [MethodImpl(AggressiveInlining)]
    private (T First, T Second) PairOverLone(T w, T t)
    {
        var (first, second) = Exponents(w, t);
        return (Elementary.Exp(first) * p, Elementary.Exp(second) * q);
    }

    [MethodImpl(AggressiveInlining)]
    private (T First, T Second) Exponents(T w, T t)
    {
        T logRatio = T.Fma(w, across, t * along);
        T common = (centre - w) * vol;
        T half = variance * 0.5;
        return (T.Fma(logRatio - q * half, q, common), T.Fma(T.Fma(p, half, logRatio), -p, common));
    }

    /// <summary>The boundary to third order in the pair's log-ratio.</summary>
    [MethodImpl(AggressiveInlining)]
    private void GuessRoots<TOptions>(HermiteRule rule, Span<double> roots)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        T skew = (q - p) * (1.0 / 3), halfBend = bend * 0.5;
        for (var i = 0; i < rule.Count * TOptions.Count; i += T.Count)
        {
            var x = T.Fma(Read<TOptions>(rule.Nodes, i), along, centre * across);
            roots.Set(i, T.Fma(T.Fma(x * skew, T.Fma(x, x, variance * -3.0), T.Fma(x, x, -variance)), halfBend, centre));
        }
    }

    /// <summary>Halley's method. One step is usually enough, since the price is stationary in the roots.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void RefineRoots<TOptions>(HermiteRule rule, Span<double> roots, double tolerance)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        Span<double> firsts = stackalloc double[MostValues];
        Span<double> seconds = stackalloc double[MostValues];
        Span<double> unsettled = stackalloc double[MostValues];
        T firstRate = q * across - vol;
        T secondRate = -p * across - vol;
        T curving = vol + T.Fma(bend, variance, T.Abs(across));
        var count = rule.Count * TOptions.Count;
        for (var pass = 0; pass < 4; pass++)
        {
            for (var i = 0; i < count; i += T.Count)
            {
                var (first, second) = Exponents(roots.At<T>(i), Read<TOptions>(rule.Nodes, i));
                firsts.Set(i, first);
                seconds.Set(i, second);
            }

            for (var i = 0; i < count; i += T.Count)
            {
                firsts.Set(i, Elementary.Exp(firsts.At<T>(i)) * p);
                seconds.Set(i, Elementary.Exp(seconds.At<T>(i)) * q);
            }

            T any = 0.0;
            for (var i = 0; i < count; i += T.Count)
            {
                T weight = Read<TOptions>(rule.Weights, i);
                T moves = pass == 0 ? weight > 0.0 : unsettled.At<T>(i);
                T excess = firsts.At<T>(i) + seconds.At<T>(i) - 1;
                T first = firsts.At<T>(i) * firstRate;
                T second = seconds.At<T>(i) * secondRate;
                var slope = first + second;
                var correction = excess * -0.5 * T.Fma(first, firstRate, second * secondRate);
                var step = excess * slope / T.Fma(slope, slope, correction);
                var error = step * (step * curving) * (step * curving);
                roots.Set(i, roots.At<T>(i) - (moves & step));

                // Halley's step is also small near a turning point, and near the second root; neither will do.
                unsettled.Set(i, moves & ~((error * error * weight < tolerance * tolerance) & (T.Abs(correction) < -slope * T.Abs(slope))));
                any |= unsettled.At<T>(i);
            }

            if (!T.Any(any))
            {
                return;
            }
        }

        for (var i = 0; i < count; i += T.Count)
        {
            roots.Set(i, roots.At<T>(i) | unsettled.At<T>(i));
        }
    }

    /// <summary>
    /// Writes each term's probability on each line, times the tilt to that term's measure. Returns the room that a term takes.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private int AlongLines<TOptions>(HermiteRule rule, ReadOnlySpan<double> roots, Span<double> values)
        where TOptions : unmanaged, ILanes<TOptions>
    {
        Span<double> distances = stackalloc double[3 * MostValues];
        Span<double> logTilts = stackalloc double[3 * MostValues];
        var stride = (rule.Count * TOptions.Count + T.Count - 1) & -T.Count;
        T anyBody = 0.0;
        for (var term = 0; term < 3; term++)
        {
            var share = term == 1 ? q : -p;
            T onW = term == 0 ? vol : share * across;
            T onT = term == 0 ? 0.0 : share * along;
            T drift = onT * onT * -0.5;
            for (var i = 0; i < stride; i += T.Count)
            {
                T distance = (roots.At<T>(i) - onW) * side;
                T logTilt = T.Fma(Read<TOptions>(rule.Nodes, i), onT, drift);
                distances.Set(term * stride + i, distance);
                logTilts.Set(term * stride + i, logTilt);
                values.Set(term * stride + i, T.Fma(distance * -0.5, distance, logTilt));
                anyBody |= IsBody(distance);
            }
        }

        for (var i = 0; i < 3 * stride; i += T.Count)
        {
            values.Set(i, Elementary.Exp(values.At<T>(i)) * Gaussian.Peak);
        }

        for (var i = 0; i < 3 * stride; i += T.Count)
        {
            values.Set(i, values.At<T>(i) * Gaussian.Mills(distances.At<T>(i) ^ (IsBody(distances.At<T>(i)) & -0.0)));
        }

        for (var i = 0; i < 3 * stride && T.Any(anyBody); i += T.Count)
        {
            var isBody = IsBody(distances.At<T>(i));
            values.Set(
                i,
                T.Any(isBody) ? T.Select(isBody, Elementary.Exp(logTilts.At<T>(i)) - values.At<T>(i), values.At<T>(i)) : values.At<T>(i));
        }

        return stride;
    }

    /// <summary>Mills' ratio reaches a little below zero, which spares most options the complement and its exponential.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T IsBody(T distance) => distance < -0.75;
}
