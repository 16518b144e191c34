using System.Collections.Immutable;
using MathNet.Numerics.Integration;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// Prices any <see cref="Triangle"/>. Given the factor z along its base the pair is one lognormal, which leaves a Black
/// option whose vol is the height. Its log-moneyness is concave in z, so exercise is in doubt in at most two windows,
/// which close to kinks as the height vanishes. Gauss-Legendre panels cover the windows, and the rest is exact. Where
/// the windows are wide, the trapezoid rule covers everything.
/// </summary>
internal readonly partial struct TriangleWindows
{
    private const int NodeStep = 8;
    private const int MostNodes = 48;

    /// <summary>The nodes that a <see cref="Span"/> of 1 takes, in Gauss-Legendre panels, and evenly spaced at full accuracy.</summary>
    private const double NodesPerSpan = 1.7, EvenNodesPerSpan = 1.1;

    private static readonly ImmutableArray<(ImmutableArray<double> Nodes, ImmutableArray<double> Weights)> Rules =
        [.. Enumerable.Range(1, MostNodes / NodeStep).Select(k => Rule(k * NodeStep))];

    private static readonly ImmutableArray<double> Midpoints = [.. Enumerable.Range(0, MostNodes).Select(k => k + 0.5)];
    private static readonly ImmutableArray<double> Ones = [.. Enumerable.Repeat(1.0, MostNodes)];

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static TriangleFindings Find<T>(in Triangle triangle, bool withCurvatures, double allowance = LognormalBasket.Exact)
        where T : unmanaged, ILanes<T>
    {
        var findings = default(TriangleFindings);
        new TriangleWindows(triangle, allowance).Integrate<T>(withCurvatures, ref findings);
        return findings;
    }

    private static (ImmutableArray<double>, ImmutableArray<double>) Rule(int count)
    {
        var rule = new GaussLegendreRule(0, 1, count);
        return ([.. rule.Abscissas], [.. rule.Weights]);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Integrate<T>(bool withCurvatures, ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        Span<double> edges = stackalloc double[8];
        Span<double> slopes = stackalloc double[8];
        FindEdges<T>(edges, slopes);
        var lower = Span(edges[1] - edges[0], slopes[0]);
        var upper = Span(edges[3] - edges[2], slopes[3]);
        var (from, to) = side > 0 ? (edges[0], edges[3]) : (Left, Right);
        var even = EvenNodesPerSpan * reach / FullReach * Span(to - from, Math.Max(slopes[0], slopes[3]));
        if (height > 0 && even < NodesPerSpan * (lower + upper) + 2 * NodeStep)
        {
            AddEvenly<T>(from, to, even, withCurvatures, ref findings);
            return;
        }

        AddWindow<T>(edges[0], edges[1], lower, withCurvatures, ref findings);
        AddWindow<T>(edges[2], edges[3], upper, withCurvatures, ref findings);
        var (start, end) = side > 0 ? (edges[1], edges[2]) : (edges[0], edges[3]);
        AddCertain<T>(start, end, ref findings);
        if (withCurvatures && height == 0)
        {
            AddKink(edges[0], ref findings);
            AddKink(edges[3], ref findings);
        }
    }

    /// <summary>A width of z, in deviations of all that varies across it.</summary>
    [MethodImpl(AggressiveInlining)]
    private double Span(double width, double steepest) =>
        width * Math.Sqrt(1 + steepest * steepest / (height * height) + 3 * length * length);

    /// <summary>The trapezoid rule, which needs fewer nodes where the integrand dies away at both ends.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddEvenly<T>(double start, double end, double needed, bool withCurvatures, ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        var count = NodeStep * (int)Math.Ceiling(needed / NodeStep);
        var step = (end - start) / count;
        for (var done = 0; done < count; done += MostNodes)
        {
            var nodes = Midpoints.AsSpan(0, Math.Min(MostNodes, count - done));
            AddPanel<T>(start + done * step, step, nodes, Ones.AsSpan(0, nodes.Length), withCurvatures, ref findings);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddWindow<T>(double start, double end, double span, bool withCurvatures, ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        if (height == 0 || end <= start)
        {
            return;
        }

        var panels = (int)Math.Clamp(Math.Ceiling(span / 24), 1, 10_000);
        var (nodes, weights) = Rules[(int)Math.Min((7 + NodesPerSpan * span / panels) / NodeStep, Rules.Length - 1)];
        var width = (end - start) / panels;
        for (var panel = 0; panel < panels; panel++)
        {
            AddPanel<T>(start + panel * width, width, nodes.AsSpan(), weights.AsSpan(), withCurvatures, ref findings);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddPanel<T>(
        double start,
        double width,
        ReadOnlySpan<double> nodes,
        ReadOnlySpan<double> weights,
        bool withCurvatures,
        ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        Span<double> zs = stackalloc double[MostNodes];
        Span<double> d1s = stackalloc double[MostNodes];
        Span<double> exercised = stackalloc double[MostNodes];
        Span<double> pairExercised = stackalloc double[MostNodes];
        Span<double> smallers = stackalloc double[MostNodes];
        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            zs.Set(i, T.Fma(nodes.At<T>(i), width, start));
            smallers.Set(i, Smaller(zs.At<T>(i)));
        }

        var perHeight = 1 / height;
        for (var i = 0; i < nodes.Length; i += T.Count)
        {
            d1s.Set(i, T.Fma(LogMoneyness(zs.At<T>(i), smallers.At<T>(i)), perHeight, height / 2));
        }

        Probabilities<T>(d1s[..nodes.Length], 0, exercised);
        Probabilities<T>(d1s[..nodes.Length], height, pairExercised);
        findings.Lone += width * Mean<T>(zs, foot, weights, exercised);
        findings.First += width * Mean<T>(zs, length, weights, pairExercised);
        findings.Second += width * Mean<T>(zs, 0, weights, pairExercised);
        if (withCurvatures)
        {
            AddCurvatures<T>(zs, d1s, smallers, weights, width, ref findings);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddCurvatures<T>(
        ReadOnlySpan<double> zs,
        ReadOnlySpan<double> d1s,
        ReadOnlySpan<double> smallers,
        ReadOnlySpan<double> weights,
        double width,
        ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        FourSums<T> firstFirst = default, firstSecond = default, secondSecond = default;
        for (var i = 0; i < weights.Length; i += T.Count)
        {
            T density = BoundaryDensity(zs.At<T>(i), d1s.At<T>(i)) * weights.At<T>(i) * width;
            var (first, second) = Shares(zs.At<T>(i), smallers.At<T>(i));
            firstFirst.Add(weights.Length - i, density * first * first);
            firstSecond.Add(weights.Length - i, density * first * second);
            secondSecond.Add(weights.Length - i, density * second * second);
        }

        findings.FirstFirst += firstFirst.Total();
        findings.FirstSecond += firstSecond.Total();
        findings.SecondSecond += secondSecond.Total();
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Probabilities<T>(ReadOnlySpan<double> d1s, double shift, Span<double> probabilities)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < d1s.Length; i += T.Count)
        {
            T distance = (d1s.At<T>(i) - shift) * side;
            probabilities.Set(i, Gaussian.QuickCdf(distance, Gaussian.QuickDensity(distance)));
        }
    }

    /// <summary>The lone term's density on the boundary.</summary>
    [MethodImpl(AggressiveInlining)]
    private T BoundaryDensity<T>(T z, T d1)
        where T : unmanaged, ILanes<T> =>
        Elementary.Exp(T.Fma(z - foot, z - foot, d1 * d1) * -0.5) * (Gaussian.Peak * Gaussian.Peak * lone / height);

    /// <summary>The values' weighted sum against the density of z, under the measure that has this centre.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static double Mean<T>(ReadOnlySpan<double> zs, double centre, ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
        where T : unmanaged, ILanes<T>
    {
        var sum = default(FourSums<T>);
        for (var i = 0; i < weights.Length; i += T.Count)
        {
            sum.Add(weights.Length - i, Gaussian.QuickDensity(zs.At<T>(i) - centre) * (values.At<T>(i) * weights.At<T>(i)));
        }

        return sum.Total();
    }

    /// <summary>Adds each term's mass between the windows, if the side is +1, or outside them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddCertain<T>(double start, double end, ref TriangleFindings findings)
        where T : unmanaged, ILanes<T>
    {
        Span<double> masses = stackalloc double[8];
        ReadOnlySpan<double> centres = [foot, length, 0, 0, 0, 0, 0, 0];
        for (var i = 0; i < 3; i += T.Count)
        {
            var from = start - centres.At<T>(i);
            var to = end - centres.At<T>(i);

            // Tails are subtracted from tails, so that a small mass keeps its digits.
            var mirror = T.Select(from > 0.0, -1.0, 1.0);
            T upper = Gaussian.Cdf(to * (side > 0 ? mirror : -1.0));
            T lower = Gaussian.Cdf(side > 0 ? from * mirror : from);
            masses.Set(i, side > 0 ? mirror * (upper - lower) : upper + lower);
        }

        (findings.Lone, findings.First, findings.Second) =
            (findings.Lone + masses[0], findings.First + masses[1], findings.Second + masses[2]);
    }

    /// <summary>With no height, all the curvature sits at the roots. An edge that stopped at the peak or never moved is not one.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddKink(double z, ref TriangleFindings findings)
    {
        var smaller = Smaller<OneLane>(z);
        var logMoneyness = LogMoneyness<OneLane>(z, smaller).First;
        var (firstShare, secondShare) = Shares<OneLane>(z, smaller);
        var slope = Math.Abs(foot - firstShare.First * length);
        if (Math.Abs(logMoneyness) < 1e-6 * slope)
        {
            findings.AddBoundary(Gaussian.Density<OneLane>(z - foot).First * lone / slope, firstShare.First, secondShare.First);
        }
    }
}
