namespace Pricing.Formulas;

// For fits, which need fewer digits than a quoted price. Each pass is short, so that its constants stay in registers.
internal static partial class BlackFormula
{
    /// <summary>
    /// Writes φ(a), and the tails φ(a)·R(a) and φ(a)·R(a + s), to 11 digits. Their difference is what
    /// <see cref="FromShare"/> takes. Their errors are smooth, so it loses only their rounding.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void QuickTails<T>(
        ReadOnlySpan<double> distances, ReadOnlySpan<double> totalVols, Span<double> densities, Span<double> near, Span<double> far)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < distances.Length; i += T.Count)
        {
            densities.Set(i, Gaussian.QuickDensity(Nearer(distances.At<T>(i), Capped(totalVols.At<T>(i)))));
        }

        QuickNearTails<T>(distances, totalVols, densities, near);
        QuickFarTails<T>(distances, totalVols, densities, far);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void QuickNearTails<T>(
        ReadOnlySpan<double> distances, ReadOnlySpan<double> totalVols, ReadOnlySpan<double> densities, Span<double> tails)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < distances.Length; i += T.Count)
        {
            T a = Nearer(distances.At<T>(i), Capped(totalVols.At<T>(i)));
            T tail = densities.At<T>(i) * Gaussian.QuickMills(a ^ (IsReflected(a) & -0.0));
            tails.Set(i, T.Select(IsReflected(a), 1 - tail, tail));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void QuickFarTails<T>(
        ReadOnlySpan<double> distances, ReadOnlySpan<double> totalVols, ReadOnlySpan<double> densities, Span<double> tails)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < distances.Length; i += T.Count)
        {
            tails.Set(i, densities.At<T>(i) * Gaussian.QuickMills(T.Fma(Capped(totalVols.At<T>(i)), 0.5, distances.At<T>(i))));
        }
    }
}
