namespace Pricing.Models;

/// <summary>
/// Lewis's (2001) integral for the gap between a Heston and a Black price, sampled once for all strikes.
/// The gap has no poles, so the trapezoid rule's only error is to add the gaps at log-strikes one period away.
/// The period is set from the law's moments, to where those gaps are negligible.
/// </summary>
internal readonly ref struct HestonGrid
{
    /// <summary>The doubles that a grid needs. A law that wants more nodes is left to <see cref="HestonContour"/>.</summary>
    public const int Room = 2 * MaxNodes;

    /// <summary>The error aimed at, as a share of √(F·K).</summary>
    private const double Tolerance = 1e-12;

    private const int MaxNodes = 2048;

    /// <summary>Nodes are added in blocks that are the same at every vector width.</summary>
    private const int Block = 8;

    private readonly ReadOnlySpan<double> re, im;
    private readonly double spacing, lowest, highest;

    private HestonGrid(ReadOnlySpan<double> re, ReadOnlySpan<double> im, double spacing, double lowest, double highest)
    {
        this.re = re;
        this.im = im;
        this.spacing = spacing;
        this.lowest = lowest;
        this.highest = highest;
    }

    /// <summary>Samples the gap to a Black price of total variance <paramref name="variance"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static HestonGrid Sample<T>(in HestonLaw law, double variance, Span<double> room)
        where T : unmanaged, ILanes<T>
    {
        double lowest = -Reach(law, variance, side: -1);
        double highest = Reach(law, variance, side: 1);
        var spacing = 2 * Math.PI / (highest - lowest);
        Span<double> re = room[..MaxNodes], im = room[MaxNodes..Room];
        ReadOnlySpan<double> offsets = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5];
        for (var count = 0; count < MaxNodes; count += Block)
        {
            var unfinished = false;
            for (var i = 0; i < Block; i += T.Count)
            {
                var u = (offsets.At<T>(i) + count) * spacing;
                var heston = law.LogMoment(new ComplexLanes<T>(0.5, u)).Exp();
                var denominator = T.Fma(u, u, 0.25);
                var black = Elementary.Exp(denominator * (-0.5 * variance));
                var weight = spacing / Math.PI / denominator;
                re.Set(count + i, (black - heston.Re) * weight);
                im.Set(count + i, -heston.Im * weight);

                // Both transforms fall with u, so what is left of the integral is below their size over π·u.
                unfinished |= !T.All(T.Fma(black, black, heston.Norm) < denominator * (Math.PI * Math.PI * Tolerance * Tolerance));
            }

            if (!unfinished)
            {
                return new(re[..(count + Block)], im[..(count + Block)], spacing, lowest, highest);
            }
        }

        return default;
    }

    public bool Covers(double logStrike) => logStrike > lowest && logStrike < highest;

    /// <summary>The gap at each ln(K/F), as a share of √(F·K). The spans hold whole vectors, and at most a tile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void GapsInto<T>(ReadOnlySpan<double> logStrikes, Span<double> gaps)
        where T : unmanaged, ILanes<T>
    {
        // Horner's rule in e^(−i·spacing·k). The strikes are the inner loop, which keeps several sums in flight.
        Span<double> turnRe = stackalloc double[Lanes.Tile];
        Span<double> turnIm = stackalloc double[Lanes.Tile];
        Span<double> sumRe = stackalloc double[Lanes.Tile];
        Span<double> sumIm = stackalloc double[Lanes.Tile];
        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            turnIm.Set(i, Trigonometry.SinCos(logStrikes.At<T>(i) * -spacing, out var cos));
            turnRe.Set(i, cos);
            sumRe.Set<T>(i, 0);
            sumIm.Set<T>(i, 0);
        }

        for (var node = re.Length - 1; node >= 0; node--)
        {
            T nodeRe = re[node], nodeIm = im[node];
            for (var i = 0; i < gaps.Length; i += T.Count)
            {
                T x = sumRe.At<T>(i);
                T y = sumIm.At<T>(i);
                T cos = turnRe.At<T>(i);
                T sin = turnIm.At<T>(i);
                sumRe.Set(i, T.Fma(x, cos, nodeRe) - (y * sin));
                sumIm.Set(i, T.Fma(x, sin, T.Fma(y, cos, nodeIm)));
            }
        }

        // The nodes lie at midpoints, half a turn further on.
        for (var i = 0; i < gaps.Length; i += T.Count)
        {
            var sin = Trigonometry.SinCos(logStrikes.At<T>(i) * (-0.5 * spacing), out var cos);
            gaps.Set(i, (sumRe.At<T>(i) * cos) - (sumIm.At<T>(i) * sin));
        }
    }

    /// <summary>How far to one side, in log-strike, both prices are below the tolerance, by Chernoff's bound.</summary>
    private static double Reach(in HestonLaw law, double variance, int side)
    {
        var depth = -Math.Log(Tolerance);
        var reach = 2 * depth;
        for (var order = Math.Sqrt(2 * depth / variance); depth / order < reach; order *= 0.75)
        {
            var p = 0.5 + (side * order);
            var bound = (Math.Max(law.LogMoment(p), 0.5 * variance * p * (p - 1)) + depth) / order;
            reach = bound < reach ? bound : reach;
        }

        return reach;
    }
}
