using Pricing.Methods.SharedVol;

namespace Pricing.Methods.Joint;

/// <summary>The joint law's scenarios, before any market gives them prices. Each is a node on four independent axes.</summary>
internal static class ScenarioGrid
{
    /// <summary>Less likely scenarios are left out. That leaves 1,748 of 4,004, and moves a price by about 1e-4 of itself.</summary>
    private const double LeastWeight = 1e-6;

    /// <summary>The path of the vol that both legs share.</summary>
    public static readonly VolShocks Shocks = new(11, spacing: 0.75);

    /// <summary>A calm and a wild regime for the variance of the legs' ratio alone.</summary>
    public static readonly GaussHermite Regimes = new(2);

    /// <summary>The move of the legs' ratio. It has the most nodes, since marks bend the law along it.</summary>
    public static readonly GaussHermite Apart = new(13);

    /// <summary>The move that leaves their ratio as it is.</summary>
    public static readonly GaussHermite Together = new(7);

    private static readonly Node[] All =
    [
        .. from path in Enumerable.Range(0, Shocks.Weights.Length)
           from regime in Enumerable.Range(0, Regimes.Nodes.Length)
           from together in Enumerable.Range(0, Together.Nodes.Length)
           from apart in Enumerable.Range(0, Apart.Nodes.Length)
           let node = new Node(path, regime, together, apart)
           where node.Weight > LeastWeight
           select node,
    ];

    private static readonly double TotalWeight = All.Sum(node => node.Weight);
    private static readonly double[] Probabilities = Array.ConvertAll(All, node => node.Weight / TotalWeight);

    public static int Count => All.Length;

    public static ReadOnlySpan<Node> Nodes => All;

    public static ReadOnlySpan<double> Weights => Probabilities;

    /// <summary>Values by scenario, as they stand once the legs change places.</summary>
    public static double[] Swapped(ReadOnlySpan<double> values)
    {
        // Scenarios that differ only in how the ratio moves are neighbours, and symmetric about no move.
        var swapped = new double[Count];
        for (var k = 0; k < Count; k++)
        {
            swapped[k] = values[k + Apart.Nodes.Length - 1 - 2 * All[k].Apart];
        }

        return swapped;
    }

    /// <summary>A scenario's place on each axis.</summary>
    internal readonly record struct Node(int Path, int Regime, int Together, int Apart)
    {
        public double Weight => Shocks.Weights[Path] * Regimes.Weights[Regime]
            * ScenarioGrid.Together.Weights[Together] * ScenarioGrid.Apart.Weights[Apart];
    }
}
