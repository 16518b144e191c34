namespace Pricing.Formulas.Baskets;

// Where the windows lie.
internal readonly partial struct TriangleWindows
{
    /// <summary>
    /// In standard deviations. For full accuracy the normal tail beyond it is 1e-12, and with any allowance at most 3e-5.
    /// </summary>
    private const double FullReach = 7, LeastReach = 4;

    private readonly double lone, side, reach;

    /// <summary>As points, the second term lies at the origin, the first at (length, 0) and the lone one at (foot, height).</summary>
    private readonly double length, foot, height;

    /// <summary>The logs of the lone and first terms' forwards over the second's, given z = 0.</summary>
    private readonly double logLone, logFirst;

    [MethodImpl(AggressiveInlining)]
    private TriangleWindows(in Triangle triangle, double allowance)
    {
        reach = allowance > 0 ? Math.Clamp(Math.Sqrt(2 * Math.Log(1 + triangle.Largest / allowance)), LeastReach, FullReach) : FullReach;
        lone = triangle.Lone;
        side = triangle.Side;
        length = Math.Sqrt(triangle.FirstToSecond);
        var farthest = Math.Sqrt(triangle.LoneToSecond);
        foot = Math.Clamp((triangle.FirstToSecond + triangle.LoneToSecond - triangle.LoneToFirst) / (2 * length), -farthest, farthest);

        // A smaller height is rounding error in the covariances.
        var heightSquared = triangle.LoneToSecond - foot * foot;
        height = heightSquared > 1e-14 * triangle.FirstToSecond ? Math.Sqrt(heightSquared) : 0;
        logLone = Elementary.OddLogRatio(lone, triangle.Second) - foot * foot / 2;
        logFirst = Elementary.OddLogRatio(triangle.First, triangle.Second) - length * length / 2;
    }

    /// <summary>No term has any mass beyond these values of z.</summary>
    private double Left => Math.Min(foot, 0) - reach;

    private double Right => Math.Max(foot, length) + reach;

    /// <summary>
    /// The four ends of the two windows, ascending, and the log-moneyness's slope at each. Newton's method from the outside
    /// moves monotonically towards the peak, where it stops if the level is never reached.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void FindEdges<T>(Span<double> edges, Span<double> slopes)
        where T : unmanaged, ILanes<T>
    {
        var (left, right) = (Left, Right);
        var peak = foot <= 0 ? left
            : foot >= length ? right
            : Math.Clamp((Math.Log(foot / (length - foot)) - logFirst) / length, left, right);
        var certain = height * (reach + height / 2);
        var highest = LogMoneyness<OneLane>(peak, Smaller<OneLane>(peak)).First;
        ReadOnlySpan<double> starts = [left, left, right, right, peak, peak, peak, peak];
        ReadOnlySpan<double> levels = [-certain, certain, certain, -certain, 0, 0, 0, 0];
        for (var i = 0; i < 4; i += T.Count)
        {
            var z = starts.At<T>(i);
            var towardsPeak = T.Select(z < peak, 1.0, -1.0);
            for (var iteration = 0; iteration < 60; iteration++)
            {
                var smaller = Smaller(z);
                var shortfall = levels.At<T>(i) - LogMoneyness(z, smaller);
                var slope = T.Abs(foot - Shares(z, smaller).First * length);
                var room = T.Abs(peak - z);
                var searching = (shortfall > 0.3 * height) & (shortfall > slope * 1e-13) & (room > 0.0);
                var isReached = (shortfall < slope * room) & (levels.At<T>(i) < highest);
                slopes.Set(i, slope);
                if (!T.Any(searching))
                {
                    break;
                }

                z = T.Select(searching, T.Select(isReached, z + towardsPeak * shortfall / slope, peak), z);
            }

            edges.Set(i, z);
        }
    }

    /// <summary>The log of the lone term's forward over the pair's, given z.</summary>
    [MethodImpl(AggressiveInlining)]
    private T LogMoneyness<T>(T z, T smaller)
        where T : unmanaged, ILanes<T> => T.Fma(z, foot, logLone) - T.Max(LogRatio(z), 0.0) - Elementary.Log(smaller + 1.0);

    /// <summary>The log of the first term's forward over the second's, given z.</summary>
    [MethodImpl(AggressiveInlining)]
    private T LogRatio<T>(T z)
        where T : unmanaged, ILanes<T> => T.Fma(z, length, logFirst);

    /// <summary>The smaller of those forwards over the larger.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Smaller<T>(T z)
        where T : unmanaged, ILanes<T> => Elementary.Exp(-T.Abs(LogRatio(z)));

    /// <summary>Their shares of the pair.</summary>
    [MethodImpl(AggressiveInlining)]
    private (T First, T Second) Shares<T>(T z, T smaller)
        where T : unmanaged, ILanes<T>
    {
        T largerShare = 1.0 / (smaller + 1.0);
        T isFirstLarger = LogRatio(z) > 0.0;
        return (T.Select(isFirstLarger, largerShare, smaller * largerShare), T.Select(isFirstLarger, smaller * largerShare, largerShare));
    }
}
