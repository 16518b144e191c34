using System.Collections.Immutable;

namespace Pricing;

/// <summary>
/// A Gauss-Hermite rule for <see cref="HermiteLines{T}"/>, whose nodes come in fours. The larger rules leave out their outermost
/// nodes, which weigh nothing.
/// </summary>
/// <param name="Count">Its nodes.</param>
/// <param name="Order">Those of the whole rule.</param>
/// <param name="MostDifficulty">Up to where it is used.</param>
internal readonly record struct HermiteRule(int Count, int Order, double MostDifficulty)
{
    /// <summary>A share of the largest amount.</summary>
    public const double MostError = 1e-9;

    /// <summary>
    /// Each rule with the difficulty up to which it errs by less than <see cref="MostError"/>. <c>HermiteRuleTests</c> measures and
    /// prints where each begins to err by more, on random triangles.
    /// </summary>
    public static readonly ImmutableArray<HermiteRule> All =
    [
        new(4, 4, 0.0045), new(8, 8, 0.027), new(12, 12, 0.038), new(16, 16, 0.046), new(24, 28, 0.066), new(32, 46, 0.085),
        new(40, 70, 0.1),
    ];

    /// <summary>Past this, the largest rule's limit is no longer known to keep up.</summary>
    private const double MostSlack = 4;

    private static readonly double[] Nodes = [.. All.SelectMany(rule => rule.Stored(new GaussHermite(rule.Order).Nodes))];
    private static readonly double[] Weights = [.. All.SelectMany(rule => rule.Stored(new GaussHermite(rule.Order).Weights))];

    /// <summary>By a rule's number of nodes.</summary>
    private static readonly int[] FirstNodes =
        [.. Enumerable.Range(0, All[^1].Count + 1).Select(count => All.Where(rule => rule.Count < count).Sum(rule => rule.Room))];

    /// <summary>Those of every rule, one rule after another.</summary>
    public static ReadOnlySpan<double> AllNodes => Nodes;

    public static ReadOnlySpan<double> AllWeights => Weights;

    private int Room => Lanes.RoundedUp<WideLanes>(Count);

    /// <summary>Where the rule with so many nodes starts among them all.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int FirstNode(int count) => FirstNodes[count];

    /// <summary>
    /// The factor by which every rule's limit grows if a larger error will do: the eighth root of the error's own growth.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Slack<T>(T error)
        where T : unmanaged, ILanes<T> => T.Min(T.Sqrt(T.Sqrt(T.Sqrt(T.Max(error * (1 / MostError), 1)))), MostSlack);

    /// <summary>The nodes of the smallest rule that will do, or 0 if none will.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T NodesFor<T>(T difficulty)
        where T : unmanaged, ILanes<T>
    {
        T nodes = 0;
        var rules = All;
        for (var i = rules.Length - 1; i >= 0; i--)
        {
            nodes = T.Select(difficulty < rules[i].MostDifficulty, rules[i].Count, nodes);
        }

        return nodes;
    }

    /// <summary>The last nodes are repeated to fill a wide vector. Their lines then fare as those do, and no sum counts them.</summary>
    private double[] Stored(ReadOnlySpan<double> whole)
    {
        var middle = whole.Slice((Order - Count) / 2, Count);
        return [.. middle, .. middle[^(Room - Count)..]];
    }
}
