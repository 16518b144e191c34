namespace Pricing;

/// <summary>
/// The call on Σ amount·X − strike, where each X is a <see cref="Marginal"/> of one of some correlated normal scores. It is
/// a trapezoid sum over a ball in the factors. Along the first factor, which crosses the payoff's kink, the sum is corrected
/// at each root, so that the price is smooth in its inputs.
/// </summary>
internal sealed class GaussianCopula
{
    /// <summary>An error in a mean that is more than this share of all the amounts is not from the body of a distribution.</summary>
    private const double LargeError = 1e-4;

    /// <summary>
    /// A leg's mean rests on scores higher than its probabilities do, by its total vol or, in a heavy tail, somewhat more.
    /// </summary>
    private const double RadiusPerVol = 1.5;

    private readonly double[] amounts;
    private readonly double strike;
    private readonly Marginal[] marginals;
    private readonly List<double[]> factors;
    private readonly double[] steps;

    /// <summary>The weights along the first factor, from the lowest node up.</summary>
    private readonly double[] lineWeights;

    /// <summary>The sums so far: of the payoff's positive and negative parts, and of its long terms.</summary>
    private double call, put, longs;

    private GaussianCopula(double[] amounts, double strike, Marginal[] marginals, Lattice lattice, double radius)
    {
        this.amounts = amounts;
        this.strike = strike;
        this.marginals = marginals;
        factors = lattice.Factors;
        steps = lattice.Steps;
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
    /// <exception cref="ArgumentException">There are more than six legs.</exception>
    public static double Call(double[] amounts, double strike, Marginal[] marginals, Correlation correlation, double fineness = 1)
    {
        double[] risks = [.. amounts.Zip(marginals, (amount, marginal) => amount * marginal.Sensitivity)];
        var price = 0.0;
        foreach (var (usual, share) in Lattice.For(risks, correlation))
        {
            var lattice = usual with { Steps = Array.ConvertAll(usual.Steps, step => step * fineness) };
            var radius = lattice.Radius + RadiusPerVol * marginals.Max(marginal => marginal.TotalVol);
            var sum = new GaussianCopula(amounts, strike, marginals, lattice, radius);
            sum.Visit(lattice.Factors.Count - 1, new double[amounts.Length], 1, radius * radius);
            price += share * sum.Corrected();
        }

        return price;
    }

    /// <summary>
    /// The call, once the lattice's errors in the means of the long and short terms are put right, which makes parity exact.
    /// A small error is shared with the put by their values. A large one comes from a heavy upper tail, where that side wins.
    /// </summary>
    private double Corrected()
    {
        var trueLongs = amounts.Sum(amount => Math.Max(amount, 0)) + Math.Max(-strike, 0);
        var forward = amounts.Sum() - strike;
        var missingLongs = trueLongs - longs;
        var missingShorts = trueLongs - forward - (longs - call + put);
        var callShare = Math.Abs(call) / Math.Max(Math.Abs(call) + Math.Abs(put), double.Epsilon);
        double Large(double error) => error == 0 ? 0 : 1 / (1 + Math.Pow(LargeError * (2 * trueLongs - forward) / error, 2));

        var price = call + missingLongs * double.Lerp(callShare, 1, Large(missingLongs))
            - missingShorts * callShare * (1 - Large(missingShorts));
        return Math.Max(Math.Min(price, trueLongs), Math.Max(forward, 0));
    }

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
        var step = steps[0];
        ReadOnlySpan<double> weights = lineWeights.AsSpan(lineWeights.Length / 2 - last, 2 * last + 1);
        Span<double> payoffs = stackalloc double[weights.Length];
        Span<double> longTerms = stackalloc double[weights.Length];
        FillSide(longTerms, scores, 1);
        FillSide(payoffs, scores, -1);

        double above = 0, below = 0, bought = 0, kinks = 0;
        for (var i = 0; i < payoffs.Length; i++)
        {
            payoffs[i] += longTerms[i];
            bought += weights[i] * longTerms[i];
            above += weights[i] * double.MaxNative(payoffs[i], 0);
            below += weights[i] * double.MaxNative(-payoffs[i], 0);
        }

        for (var i = 2; i < payoffs.Length - 3; i++)
        {
            if (Kink.IsPossible(payoffs[i - 1], payoffs[i], payoffs[i + 1], payoffs[i + 2]))
            {
                kinks += Kink.Correction(payoffs.Slice(i - 2, Kink.Nodes), (i - last) * step, step);
            }
        }

        call = call + weight * (above + kinks);
        put = put + weight * (below + kinks);
        longs = longs + weight * bought;
    }

    /// <summary>The sum of the terms of one sign, along a line.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillSide(Span<double> payoffs, ReadOnlySpan<double> scores, double sign)
    {
        payoffs.Fill(sign * strike < 0 ? -strike : 0);
        for (var leg = 0; leg < scores.Length; leg++)
        {
            if (sign * amounts[leg] > 0)
            {
                var stride = steps[0] * factors[0][leg];
                marginals[leg].AddTo(payoffs, amounts[leg], scores[leg] - payoffs.Length / 2 * stride, stride);
            }
        }
    }
}
