using System.Collections.Immutable;
using MathNet.Numerics.Integration;

namespace Pricing;

/// <summary>
/// Prices any <see cref="Triangle"/>. Given the factor z along its base the pair is one lognormal, which leaves a Black
/// option whose vol is the height. Its log-moneyness is concave in z, so exercise is in doubt in at most two windows,
/// which close to kinks as the height vanishes. Gauss-Legendre panels cover the windows, and the rest is exact.
/// </summary>
internal readonly struct TriangleWindows
{
    private const double Reach = 7.2;
    private const int PanelNodes = 32;

    /// <summary>The span of one panel, in standard deviations of whatever varies fastest across it.</summary>
    private const double PanelSpan = 15;

    private static readonly ImmutableArray<double> Nodes = [.. new GaussLegendreRule(0, 1, PanelNodes).Abscissas];
    private static readonly ImmutableArray<double> Weights = [.. new GaussLegendreRule(0, 1, PanelNodes).Weights];

    private readonly Triangle triangle;
    private readonly double height;
    private readonly double logLone;
    private readonly double logFirst;

    private TriangleWindows(in Triangle triangle)
    {
        this.triangle = triangle;

        // A smaller height is rounding error in the covariances.
        height = triangle.Height > 1e-7 * triangle.Base ? triangle.Height : 0;
        logLone = Math.Log(triangle.Lone / triangle.Second) - triangle.Foot * triangle.Foot / 2;
        logFirst = Math.Log(triangle.First / triangle.Second) - triangle.Base * triangle.Base / 2;
    }

    public static TriangleFindings Find<T>(in Triangle triangle, bool withCurvatures)
        where T : unmanaged, ILanes<T> => new TriangleWindows(triangle).Integrate<T>(withCurvatures);

    [MethodImpl(AggressiveOptimization)]
    private TriangleFindings Integrate<T>(bool withCurvatures)
        where T : unmanaged, ILanes<T>
    {
        Span<double> edges = stackalloc double[TriangleSums.Slots];
        Span<double> slopes = stackalloc double[TriangleSums.Slots];
        FindEdges<T>(edges, slopes);

        var sums = default(TriangleSums);
        AddWindow<T>(edges[0], edges[1], slopes[0], withCurvatures, ref sums);
        AddWindow<T>(edges[2], edges[3], slopes[3], withCurvatures, ref sums);
        var (start, end) = triangle.Side > 0 ? (edges[1], edges[2]) : (edges[0], edges[3]);
        AddCertain<T>(start, end, ref sums);
        if (withCurvatures && height == 0)
        {
            AddKink(edges[0], ref sums);
            AddKink(edges[3], ref sums);
        }

        return sums.Totals(withCurvatures);
    }

    /// <summary>
    /// The four ends of the two windows, ascending, and the log-moneyness's slope at each. Newton's method from the outside
    /// moves monotonically towards the peak, where it stops if the level is never reached.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void FindEdges<T>(Span<double> edges, Span<double> slopes)
        where T : unmanaged, ILanes<T>
    {
        var (foot, length) = (triangle.Foot, triangle.Base);
        var (left, right) = (Math.Min(foot, 0) - Reach, Math.Max(foot, length) + Reach);
        var peak = foot <= 0 ? left : foot >= length ? right : Math.Clamp((Math.Log(foot / (length - foot)) - logFirst) / length, left, right);
        var certain = height * (Reach + height / 2);
        ReadOnlySpan<double> starts = [left, left, right, right, peak, peak, peak, peak];
        ReadOnlySpan<double> levels = [-certain, certain, certain, -certain, 0, 0, 0, 0];
        for (var i = 0; i < 4; i += T.Count)
        {
            var z = starts.At<T>(i);
            var towardsPeak = T.Select(z < peak, 1.0, -1.0);
            for (var iteration = 0; iteration < 60; iteration++)
            {
                var shortfall = levels.At<T>(i) - LogMoneyness(z, out var firstShare, out _);
                var slope = T.Abs(foot - firstShare * length);
                var room = T.Abs(peak - z);
                var searching = (shortfall > 0.05 * height) & (shortfall > slope * 1e-13) & (room > 0.0);
                slopes.Set(i, slope);
                if (!T.Any(searching))
                {
                    break;
                }

                z = T.Select(searching, T.Select(shortfall < slope * room, z + towardsPeak * shortfall / slope, peak), z);
            }

            edges.Set(i, z);
        }
    }

    /// <summary>The log of the lone term's forward over the pair's, given z.</summary>
    [MethodImpl(AggressiveInlining)]
    private T LogMoneyness<T>(T z, out T firstShare, out T secondShare)
        where T : unmanaged, ILanes<T>
    {
        var logRatio = T.Fma(z, triangle.Base, logFirst);
        var smaller = Elementary.Exp(-T.Abs(logRatio));
        var largerShare = 1.0 / (smaller + 1.0);
        firstShare = T.Select(logRatio > 0.0, largerShare, smaller * largerShare);
        secondShare = T.Select(logRatio > 0.0, smaller * largerShare, largerShare);
        return T.Fma(z, triangle.Foot, logLone) - T.Max(logRatio, 0.0) - Elementary.Log1P(smaller);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddWindow<T>(double start, double end, double steepest, bool withCurvatures, ref TriangleSums sums)
        where T : unmanaged, ILanes<T>
    {
        if (height == 0 || end <= start)
        {
            return;
        }

        var pace = Math.Sqrt(1 + steepest * steepest / (height * height) + 3 * triangle.Base * triangle.Base);
        var panels = (int)Math.Clamp(Math.Ceiling((end - start) * pace / PanelSpan), 1, 10_000);
        var width = (end - start) / panels;
        for (var panel = 0; panel < panels; panel++)
        {
            AddPanel<T>(start + panel * width, width, withCurvatures, ref sums);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddPanel<T>(double start, double width, bool withCurvatures, ref TriangleSums sums)
        where T : unmanaged, ILanes<T>
    {
        var (side, perHeight) = (triangle.Side, 1 / height);
        for (var i = 0; i < PanelNodes; i += T.Count)
        {
            var z = T.Fma(Nodes.AsSpan().At<T>(i), width, start);
            var weight = Weights.AsSpan().At<T>(i) * width;
            var d1 = T.Fma(LogMoneyness(z, out var firstShare, out var secondShare), perHeight, height / 2);
            var loneWeight = weight * Gaussian.Density(z - triangle.Foot);
            var pair = weight * Gaussian.Cdf((d1 - height) * side);
            sums.AddProbabilities(i, loneWeight * Gaussian.Cdf(d1 * side), pair * Gaussian.Density(z - triangle.Base), pair * Gaussian.Density(z));
            if (withCurvatures)
            {
                sums.AddCurvatures(i, loneWeight * Gaussian.Density(d1) * (triangle.Lone * perHeight), firstShare, secondShare);
            }
        }
    }

    /// <summary>Adds each term's mass between the windows, if the side is +1, or outside them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddCertain<T>(double start, double end, ref TriangleSums sums)
        where T : unmanaged, ILanes<T>
    {
        var side = triangle.Side;
        Span<double> masses = stackalloc double[TriangleSums.Slots];
        ReadOnlySpan<double> centres = [triangle.Foot, triangle.Base, 0, 0, 0, 0, 0, 0];
        for (var i = 0; i < 3; i += T.Count)
        {
            var (from, to) = (start - centres.At<T>(i), end - centres.At<T>(i));

            // Tails are subtracted from tails, so that a small mass keeps its digits.
            var mirror = T.Select(from > 0.0, -1.0, 1.0);
            var mass = side > 0 ? mirror * (Gaussian.Cdf(to * mirror) - Gaussian.Cdf(from * mirror)) : Gaussian.Cdf(from) + Gaussian.Cdf(-to);
            masses.Set(i, mass);
        }

        sums.AddProbabilities<OneLane>(0, masses[0], masses[1], masses[2]);
    }

    /// <summary>With no height, all the curvature sits at the roots. An edge that stopped at the peak or never moved is not one.</summary>
    private void AddKink(double z, ref TriangleSums sums)
    {
        var logMoneyness = LogMoneyness<OneLane>(z, out var firstShare, out var secondShare).First;
        var slope = Math.Abs(triangle.Foot - firstShare.First * triangle.Base);
        if (Math.Abs(logMoneyness) < 1e-6 * slope)
        {
            sums.AddCurvatures(0, Gaussian.Density<OneLane>(z - triangle.Foot) * (triangle.Lone / slope), firstShare, secondShare);
        }
    }
}
