using System.Collections.Immutable;

namespace Pricing.Numerics;

/// <summary>
/// The mean of a smooth function of independent normal variables, by Gerstner and Griebel's (2003) adaptive sparse grid. Each axis has
/// Gauss–Hermite rules of 1, 3, 5, … nodes. A block of the grid is a level for each axis, and adds what those rules' product gains over
/// the levels below. The blocks that gain most are refined first, and the gains of those that are not add up to the error.
/// </summary>
internal sealed class SparseGrid : NormalMean
{
    /// <summary>A block's levels are packed into one number, four bits to an axis.</summary>
    public const int MostAxes = 32;

    private const int BitsPerAxis = 4;
    private const int TopLevel = 15;

    /// <summary>A block can gain nothing by accident, so it is suspected of this share of what was suspected of its parent.</summary>
    private const double Inherited = 0.05;

    private static readonly ImmutableArray<GaussHermite> Rules =
    [
        .. Enumerable.Range(0, TopLevel + 1).Select(level => new GaussHermite(2 * level + 1))
    ];

    private readonly Integrand function;
    private readonly double[] leastGains;

    /// <summary>Each block's weighted sum over its own nodes: those with no zero on its axes.</summary>
    private readonly Dictionary<UInt128, double> ownSums = [];

    private readonly HashSet<UInt128> refined = [];
    private readonly PriorityQueue<(UInt128 Block, double Doubt), double> frontier = new();
    private int nodes;
    private double unrefinable;

    /// <param name="function">The function.</param>
    /// <param name="leastGains">For each axis, a gain to suspect even if its first rule shows none.</param>
    /// <param name="tolerance">The error to reach.</param>
    /// <param name="mostNodes">When to give up.</param>
    public SparseGrid(Integrand function, double[] leastGains, double tolerance, int mostNodes)
    {
        this.function = function;
        this.leastGains = leastGains;
        Mean = ownSums[0] = function(default);
        Refine(0);
        while (Error > tolerance && nodes < mostNodes && unrefinable <= tolerance && frontier.TryDequeue(out var next, out _))
        {
            Error -= next.Doubt;
            Refine(next.Block, next.Doubt);
        }
    }

    public override void ForEachNode(NodeVisitor visit)
    {
        Dictionary<UInt128, double> shares = [];
        foreach (var block in ownSums.Keys)
        {
            ForEachPart(block, 0, 1, (part, share) => shares[part] = shares.GetValueOrDefault(part) + share);
        }

        foreach (var (block, share) in shares.Where(entry => entry.Value != 0))
        {
            ForEachOwnNode(block, (point, weight) => visit(point, share * weight));
        }
    }

    private static UInt128 Step(int axis) => UInt128.One << (BitsPerAxis * axis);

    private static int LevelOf(UInt128 block, int axis) => (int)(ulong)(block >> (BitsPerAxis * axis)) & TopLevel;

    /// <summary>
    /// The first axis, from this one on, on which the block is above level 0. Past the last, it is <see cref="MostAxes"/>.
    /// </summary>
    private static int NextAxis(UInt128 block, int from) =>
        from == MostAxes ? from : Math.Min(from + (int)UInt128.TrailingZeroCount(block >> (BitsPerAxis * from)) / BitsPerAxis, MostAxes);

    /// <summary>
    /// A block's gain is a sum of own sums. On each of its axes, a rule less the one below is its own nodes, less the lower rule's own
    /// nodes, plus the centre at the change in its weight.
    /// </summary>
    private static void ForEachPart(UInt128 block, int from, double share, Action<UInt128, double> take)
    {
        var axis = NextAxis(block, from);
        if (axis == MostAxes)
        {
            take(block, share);
            return;
        }

        var level = LevelOf(block, axis);
        var centreChange = Rules[level].Weights[level] - Rules[level - 1].Weights[level - 1];
        ForEachPart(block, axis + 1, share, take);
        ForEachPart(block - (uint)level * Step(axis), axis + 1, share * centreChange, take);
        if (level > 1)
        {
            ForEachPart(block - Step(axis), axis + 1, -share, take);
        }
    }

    private static void ForEachOwnNode(UInt128 block, NodeVisitor visit)
    {
        Span<int> axes = stackalloc int[MostAxes];
        var count = 0;
        var total = 1;
        for (var axis = NextAxis(block, 0); axis < MostAxes; axis = NextAxis(block, axis + 1))
        {
            axes[count++] = axis;
            total *= 2 * LevelOf(block, axis);
        }

        Span<double> values = stackalloc double[count];
        for (var node = 0; node < total; node++)
        {
            var weight = 1.0;
            for (int i = 0, rest = node; i < count; i++)
            {
                var level = LevelOf(block, axes[i]);
                (rest, var digit) = Math.DivRem(rest, 2 * level);
                var place = digit < level ? digit : digit + 1;
                values[i] = Rules[level].Nodes[place];
                weight *= Rules[level].Weights[place];
            }

            visit(new(axes[..count], values), weight);
        }
    }

    private void Refine(UInt128 block, double doubt = 0)
    {
        refined.Add(block);
        for (var axis = 0; axis < leastGains.Length; axis++)
        {
            if (LevelOf(block, axis) == TopLevel)
            {
                unrefinable += doubt;
                Error += doubt;
            }
            else if (HasRefinedParents(block + Step(axis)))
            {
                Add(block + Step(axis), block == 0 ? leastGains[axis] : LevelOf(block, axis) > 0 ? Inherited * doubt : 0);
            }
        }
    }

    private bool HasRefinedParents(UInt128 block)
    {
        for (var axis = NextAxis(block, 0); axis < MostAxes; axis = NextAxis(block, axis + 1))
        {
            if (!refined.Contains(block - Step(axis)))
            {
                return false;
            }
        }

        return true;
    }

    private void Add(UInt128 block, double leastGain)
    {
        var ownSum = 0.0;
        ForEachOwnNode(block, (point, weight) =>
        {
            ownSum += weight * function(point);
            nodes++;
        });
        ownSums[block] = ownSum;

        var gain = 0.0;
        ForEachPart(block, 0, 1, (part, share) => gain += share * ownSums[part]);
        var doubt = Math.Max(Math.Abs(gain), leastGain);
        Mean += gain;
        Error += doubt;
        frontier.Enqueue((block, doubt), -doubt);
    }
}
