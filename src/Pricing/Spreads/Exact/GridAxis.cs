using System.Collections.Immutable;

namespace Pricing;

/// <summary>A rule for one factor: the log of each node's weight under each term's own measure.</summary>
internal sealed class GridAxis
{
    /// <summary>Finer levels use even steps, which shrink faster than Gauss-Hermite's and so cope better with bends.</summary>
    private static readonly ImmutableArray<GaussHermite> CoarseRules = [new(2), new(3), new(4), new(6), new(8), new(11), new(15)];

    private readonly int count;
    private readonly double[] logWeights;

    public GridAxis(double[] loadings, int level)
    {
        (count, Level) = (loadings.Length, level);
        var rule = level < CoarseRules.Length ? CoarseRules[level] : null;
        var step = 0.6 * Math.Pow(0.75, level - CoarseRules.Length);
        var first = rule is null ? Math.Floor((loadings.Min() - 7) / step) : 0;
        Nodes = rule?.Nodes.Length ?? (int)(Math.Ceiling((loadings.Max() + 7) / step) - first) + 1;

        logWeights = new double[Nodes * count];
        Peaks = new double[count];
        Array.Fill(Peaks, double.MinValue);
        for (var k = 0; k < Nodes; k++)
        {
            var node = rule is null ? (first + k) * step : rule.Nodes[k];
            var logWeight = rule is null ? Math.Log(step / Math.Sqrt(Math.Tau)) - node * node / 2 : Math.Log(rule.Weights[k]);
            for (var i = 0; i < count; i++)
            {
                logWeights[k * count + i] = logWeight + loadings[i] * (node - loadings[i] / 2);
                Peaks[i] = Math.Max(Peaks[i], logWeights[k * count + i]);
            }
        }
    }

    public static int FirstEvenLevel => CoarseRules.Length;

    public int Level { get; }

    public int Nodes { get; }

    /// <summary>Each term's largest log-weight.</summary>
    public double[] Peaks { get; }

    public ReadOnlySpan<double> LogWeights(int node) => logWeights.AsSpan(node * count, count);

    /// <summary>The coarsest level worth trying: one whose nodes reach every term's own centre.</summary>
    public static int FirstLevel(double[] loadings)
    {
        var farthest = Math.Max(loadings.Max(), -loadings.Min());
        var level = 0;
        while (level < CoarseRules.Length && CoarseRules[level].Nodes.Length < 1.9 + 4 * farthest)
        {
            level++;
        }

        return level;
    }
}
