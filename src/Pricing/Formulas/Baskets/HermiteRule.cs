using System.Collections.Immutable;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// A Gauss-Hermite rule for <see cref="HermiteLines{T}"/>. The larger rules leave out their outermost nodes, which weigh nothing.
/// </summary>
/// <param name="Count">Its nodes.</param>
/// <param name="Order">Those of the whole rule.</param>
/// <param name="MostDifficulty">Up to where it is used.</param>
internal readonly record struct HermiteRule(int Count, int Order, double MostDifficulty)
{
    /// <summary>A share of the largest amount.</summary>
    public const double MostError = 1e-9;

    /// <summary>The rules for less difficulty than this are for prices alone.</summary>
    public const double DerivativesFrom = 0.022;

    /// <summary>The largest rule's. They fill whole vectors of any width.</summary>
    private const int MostNodes = 40;

    /// <summary>
    /// Each rule with the difficulty up to which it errs by less than <see cref="MostError"/>. <c>HermiteRuleTests</c> measures and
    /// prints where each begins to err by more, on random triangles.
    /// </summary>
    public static readonly ImmutableArray<HermiteRule> All =
    [
        new(3, 3, 0.0014), new(4, 4, 0.0045), new(5, 5, 0.0105), new(6, 6, 0.017), new(7, 7, DerivativesFrom), new(8, 8, 0.027),
        new(10, 10, 0.033), new(12, 12, 0.038), new(16, 16, 0.046), new(20, 22, 0.056), new(24, 28, 0.066), new(32, 46, 0.085),
        new(MostNodes, 70, 0.1),
    ];

    /// <summary>Past this, the largest rule's limit is no longer known to keep up.</summary>
    private const double MostLeeway = 65_536;

    private static readonly GaussHermite[] Whole = [.. All.Select(rule => new GaussHermite(rule.Order))];
    private static readonly double[] Nodes = [.. All.SelectMany((rule, place) => rule.Stored(Whole[place].Nodes, padding: null))];
    private static readonly double[] Weights = [.. All.SelectMany((rule, place) => rule.Stored(Whole[place].Weights, padding: 0))];

    /// <summary>
    /// The nodes of the rule at a place in <see cref="All"/>. The last is repeated, without weight, until there are as many as in any rule.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<double> NodesOf(int place) => Nodes.AsSpan(place * MostNodes, MostNodes);

    [MethodImpl(AggressiveInlining)]
    public static ReadOnlySpan<double> WeightsOf(int place) => Weights.AsSpan(place * MostNodes, MostNodes);

    /// <summary>An error that will do, as a multiple of <see cref="MostError"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Leeway<T>(T error)
        where T : unmanaged, ILanes<T> => T.Min(T.Max(error * (1 / MostError), 1), MostLeeway);

    /// <summary>The difficulty to choose a rule by. Every rule's limit grows with the eighth root of the leeway.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Eased<T>(T difficulty, T leeway)
        where T : unmanaged, ILanes<T> => T.Any(leeway > 1) ? difficulty / T.Sqrt(T.Sqrt(T.Sqrt(leeway))) : difficulty;

    /// <summary>
    /// Replaces each difficulty by the place in <see cref="All"/> of the smallest rule that will do, or the place after the last.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Choose<T>(Span<T> difficulties)
        where T : unmanaged, ILanes<T>
    {
        var rules = All.AsSpan();
        T none = rules.Length;
        foreach (ref var each in difficulties)
        {
            T difficulty = each, place = none;
            foreach (ref readonly var rule in rules)
            {
                place -= (difficulty < rule.MostDifficulty) & 1;
            }

            each = place;
        }
    }

    private double[] Stored(ReadOnlySpan<double> whole, double? padding)
    {
        var middle = whole.Slice((Order - Count) / 2, Count);
        return [.. middle, .. Enumerable.Repeat(padding ?? middle[^1], MostNodes - Count)];
    }
}
