namespace Pricing.Methods.Copula;

/// <summary>
/// The nodes of a <see cref="Lattice"/> within a ball, as lines along its first factor, with each leg's value at each node. They do not
/// depend on the amounts or the strike, so two legs' lines are kept for a whole book.
/// </summary>
internal sealed class LatticeLines
{
    /// <summary>Lines are padded with weightless nodes to a multiple of this, and summed in that many columns on any processor.</summary>
    public const int Abreast = 4;

    /// <summary>
    /// A leg's mean rests on scores higher than its probabilities do, by its total vol or, in a heavy tail, somewhat more.
    /// </summary>
    private const double RadiusPerVol = 1.5;

    private readonly Lattice lattice;
    private readonly Marginal[] marginals;
    private readonly double radius;

    /// <summary>The weights along the first factor, from the lowest node up.</summary>
    private readonly double[] lineWeights;

    private readonly List<(double Weight, int Last, double[] Rows)>? kept;

    public LatticeLines(Lattice lattice, Marginal[] marginals)
    {
        this.lattice = lattice;
        this.marginals = marginals;
        radius = lattice.Radius + RadiusPerVol * marginals.Max(marginal => marginal.TotalVol);
        var half = (int)(radius / Step) + 3;
        lineWeights = new double[2 * half + 1];
        for (var node = 0; node <= half; node++)
        {
            lineWeights[half - node] = lineWeights[half + node] = Weight(node, Step);
        }

        if (marginals.Length == 2)
        {
            List<(double, int, double[])> lines = [];
            ForEach((weight, last, rows) => lines.Add((weight, last, [.. rows])));
            kept = lines;
        }
    }

    /// <param name="weight">Of the whole line.</param>
    /// <param name="last">The nodes run from this many steps below the centre to as many above.</param>
    /// <param name="rows">The nodes' weights, and then each leg's values.</param>
    public delegate void LineAction(double weight, int last, ReadOnlySpan<double> rows);

    /// <summary>The spacing of a line's nodes.</summary>
    public double Step => lattice.Steps[0];

    public void ForEach(LineAction action)
    {
        if (kept is null)
        {
            Visit(lattice.Factors.Count - 1, new double[marginals.Length], 1, radius * radius, action);
            return;
        }

        foreach (var (weight, last, rows) in kept)
        {
            action(weight, last, rows);
        }
    }

    private static double Weight(int node, double step) => step * Gaussian.Density<OneLane>(node * step).First;

    /// <summary>Walks this factor and those before it, given the scores and the weight that the later ones have left.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Visit(int factor, ReadOnlySpan<double> scores, double weight, double roomSquared, LineAction action)
    {
        var step = lattice.Steps[factor];
        var last = (int)(Math.Sqrt(Math.Max(roomSquared, 0)) / step);
        if (factor == 0)
        {
            VisitLine(scores, weight, last + 2, action);
            return;
        }

        Span<double> moved = stackalloc double[scores.Length];
        for (var node = -last; node <= last; node++)
        {
            var position = node * step;
            for (var leg = 0; leg < moved.Length; leg++)
            {
                moved[leg] = scores[leg] + position * lattice.Factors[factor][leg];
            }

            Visit(factor - 1, moved, weight * Weight(node, step), roomSquared - position * position, action);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void VisitLine(ReadOnlySpan<double> scores, double weight, int last, LineAction action)
    {
        var nodes = 2 * last + 1;
        var padded = (nodes + Abreast - 1) & -Abreast;
        Span<double> rows = stackalloc double[(1 + scores.Length) * padded];
        rows.Clear();
        lineWeights.AsSpan(lineWeights.Length / 2 - last, nodes).CopyTo(rows);
        for (var leg = 0; leg < scores.Length; leg++)
        {
            var stride = Step * lattice.Factors[0][leg];
            marginals[leg].AddTo(rows.Slice((1 + leg) * padded, nodes), 1, scores[leg] - last * stride, stride);
        }

        action(weight, last, rows);
    }
}
