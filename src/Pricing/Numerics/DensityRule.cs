using System.Collections.Immutable;

namespace Pricing.Numerics;

/// <summary>A <see cref="GaussHermite"/> rule for an integrand that has the normal density in it already.</summary>
internal sealed class DensityRule
{
    public const int MostNodes = 18;

    private static readonly ImmutableArray<DensityRule> All = [.. Enumerable.Range(1, MostNodes).Select(count => new DensityRule(count))];

    private readonly double[] nodes, weights;

    private DensityRule(int count)
    {
        var rule = new GaussHermite(count);
        nodes = [.. rule.Nodes];
        weights = [.. rule.Weights];
        for (var i = 0; i < count; i++)
        {
            weights[i] /= Gaussian.Density<OneLane>(nodes[i]).First;
        }
    }

    public int Count => nodes.Length;

    public ReadOnlySpan<double> Weights => weights;

    public static DensityRule WithNodes(int count) => All[count - 1];

    /// <summary>Writes the nodes for a density with this centre.</summary>
    public void Place(double centre, Span<double> destination)
    {
        for (var i = 0; i < nodes.Length; i++)
        {
            destination[i] = centre + nodes[i];
        }
    }
}
