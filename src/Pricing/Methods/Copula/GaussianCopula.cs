namespace Pricing;

/// <summary>
/// The call on Σ amount·X − strike, where each X is a <see cref="Marginal"/> of one of some correlated normal scores. It is
/// a trapezoid sum over a ball in the factors. Along the first factor, which crosses the payoff's kink, the sum is corrected
/// at each root, so that the price is smooth in its inputs.
/// </summary>
internal sealed class GaussianCopula
{
    private readonly double[] amounts;
    private readonly double strike;
    private readonly Marginal[] marginals;
    private readonly List<double[]> factors;
    private readonly double[] steps;

    /// <summary>The weights along the first factor, from the lowest node up.</summary>
    private readonly double[] lineWeights;

    private double call, put;

    private GaussianCopula(double[] amounts, double strike, Marginal[] marginals, Correlation correlation, double[] steps, double radius)
    {
        (this.amounts, this.strike, this.marginals, this.steps) = (amounts, strike, marginals, steps);
        factors = CopulaFactors.Of([.. amounts.Zip(marginals, (amount, marginal) => amount * marginal.Sensitivity)], correlation);
        var half = (int)(radius / steps[0]) + 3;
        lineWeights = new double[2 * half + 1];
        for (var node = 0; node <= half; node++)
        {
            lineWeights[half - node] = lineWeights[half + node] = Weight(node, steps[0]);
        }
    }

    /// <param name="amounts">The legs' signed, weighted forwards: two to six of them.</param>
    /// <param name="strike">The strike, of any sign.</param>
    /// <param name="marginals">The legs' distributions.</param>
    /// <param name="correlation">The correlations of their scores.</param>
    /// <param name="fineness">The share of the usual steps to take, for measuring their error.</param>
    public static double Call(double[] amounts, double strike, Marginal[] marginals, Correlation correlation, double fineness = 1)
    {
        var (steps, radius) = Lattice(amounts.Length);
        radius += 1.5 * marginals.Max(marginal => marginal.TotalVol);
        var sum = new GaussianCopula(amounts, strike, marginals, correlation, Array.ConvertAll(steps, step => step * fineness), radius);
        sum.Visit(sum.factors.Count - 1, new double[amounts.Length], 1, radius * radius);

        // The lattice's small error in the forward is shared between the call and the put, so that parity is exact.
        var (call, put, forward) = (Math.Max(sum.call, 0), Math.Max(sum.put, 0), amounts.Sum() - strike);
        var price = call + put > 0 ? call - call / (call + put) * (call - put - forward) : 0;
        return Math.Max(price, Math.Max(forward, 0));
    }

    /// <summary>The step on each factor and the ball's radius. Each further leg multiplies the nodes, so the steps grow.</summary>
    private static (double[] Steps, double Radius) Lattice(int legs) => legs switch
    {
        2 => ([0.15, 0.085], 6.2),
        3 => ([0.25, 0.3, 0.4], 5.8),
        4 => ([0.35, 0.5, 0.6, 0.7], 5.6),
        5 => ([0.4, 0.6, 0.8, 0.9, 1], 5.5),
        LognormalBasket.MostLegs => ([0.4, 0.7, 0.9, 1, 1, 1.1], 5.5),
        _ => throw new ArgumentException($"the option has {legs} legs, but the copula takes at most {LognormalBasket.MostLegs}."),
    };

    private static double Weight(int node, double step) => step * Gaussian.Density<OneLane>(node * step).First;

    /// <summary>Sums over this factor and those before it, given the scores and the weight that the later ones have left.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Visit(int factor, ReadOnlySpan<double> scores, double weight, double roomSquared)
    {
        var last = (int)(Math.Sqrt(Math.Max(roomSquared, 0)) / steps[factor]);
        if (factor == 0)
        {
            AddLine(scores, weight, last + 2);
            return;
        }

        Span<double> moved = stackalloc double[scores.Length];
        for (var node = -last; node <= last; node++)
        {
            var position = node * steps[factor];
            for (var leg = 0; leg < moved.Length; leg++)
            {
                moved[leg] = scores[leg] + position * factors[factor][leg];
            }

            Visit(factor - 1, moved, weight * Weight(node, steps[factor]), roomSquared - position * position);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddLine(ReadOnlySpan<double> scores, double weight, int last)
    {
        var (step, loadings) = (steps[0], factors[0]);
        Span<double> payoffs = stackalloc double[2 * last + 1];
        payoffs.Fill(-strike);
        for (var leg = 0; leg < scores.Length; leg++)
        {
            marginals[leg].AddTo(payoffs, amounts[leg], scores[leg] - last * step * loadings[leg], step * loadings[leg]);
        }

        var weights = lineWeights.AsSpan(lineWeights.Length / 2 - last, payoffs.Length);
        double above = 0, below = 0, kinks = 0;
        for (var i = 0; i < payoffs.Length; i++)
        {
            above += weights[i] * double.MaxNative(payoffs[i], 0);
            below += weights[i] * double.MaxNative(-payoffs[i], 0);
        }

        for (var i = 2; i < payoffs.Length - 3; i++)
        {
            if (payoffs[i] > 0 != payoffs[i + 1] > 0)
            {
                kinks += Kink.Correction(payoffs.Slice(i - 2, 6), (i - last) * step, step);
            }
        }

        (call, put) = (call + weight * (above + kinks), put + weight * (below + kinks));
    }
}
