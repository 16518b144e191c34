using System.Collections.Immutable;

namespace Pricing;

/// <summary>A Gauss-Hermite rule for <see cref="TriangleHermite{T}"/>, padded with weightless nodes to whole vectors.</summary>
internal sealed class HermiteRule
{
    public const int MostNodes = 32;

    /// <summary>
    /// Each rule with the difficulty up to which it errs by less than 1e-9 of the largest amount. <c>HermiteRuleTests</c> measures and
    /// prints where each begins to err by more, on random triangles.
    /// </summary>
    public static readonly ImmutableArray<HermiteRule> All =
    [
        new(4, 0.0042), new(6, 0.014), new(8, 0.024), new(12, 0.035), new(16, 0.046), new(24, 0.058), new(MostNodes, 0.072),
    ];

    private readonly double[] nodes = new double[MostNodes];
    private readonly double[] weights = new double[MostNodes];

    private HermiteRule(int count, double mostDifficulty)
    {
        Count = count;
        MostDifficulty = mostDifficulty;
        var rule = new GaussHermite(count);
        rule.Nodes.CopyTo(nodes);
        rule.Weights.CopyTo(weights);
    }

    public int Count { get; }

    public double MostDifficulty { get; }

    public ReadOnlySpan<double> Nodes => nodes;

    public ReadOnlySpan<double> Weights => weights;

    /// <summary>The place in <see cref="All"/> of the smallest rule that will do, or their number if none will.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Choose<T>(T difficulty, bool withCurvatures, double tolerance)
        where T : unmanaged, ILanes<T>
    {
        // A loose tolerance allows a smaller rule, but does not extend the largest.
        var needed = difficulty * (withCurvatures ? (tolerance >= 1e-8 ? 1 : 1.4) : tolerance >= 1e-6 ? 0.4 : 1);
        needed |= ~(difficulty < All[^1].MostDifficulty);
        T place = All.Length;
        foreach (var rule in All)
        {
            place -= (needed < rule.MostDifficulty) & 1.0;
        }

        return place;
    }
}
