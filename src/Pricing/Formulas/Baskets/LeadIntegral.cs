using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// The exact mean of a basket's payoff over its lead factor, with the lesser factors held. The payoff is a sum of exponentials in that
/// factor, so its mean is a sum of normal tails at its roots. The strike is the last term, and has no loading.
/// </summary>
internal sealed class LeadIntegral
{
    /// <summary>The payoff's sign is looked at on this many points, about half a standard deviation apart.</summary>
    private const int Probes = 32;

    /// <summary>Roots beyond this many standard deviations, under every term's own measure, move nothing.</summary>
    private const double Reach = 7;

    /// <summary>Arrays are padded to whole vectors of any width.</summary>
    private const int Padding = 8;

    // A price errs by the square of its root's error, and a derivative by that error itself.
    private const double PriceStep = 1e-2, DerivativeStep = 1e-5;

    private const int MostSteps = 30;

    private readonly int count;
    private readonly double[] amounts, lead, logMeans;
    private readonly double[][] lesser;
    private readonly double firstProbe, spacing;

    /// <summary>Each term's growth with the lead factor, at each probe.</summary>
    private readonly double[] probeGrowth;

    // Room for one node: each term's mean growth, its value on the way to a root, and its normal tail.
    private readonly double[] growth, means, atRoot, tails;
    private readonly double[] payoffs = new double[Probes];

    public LeadIntegral(ReadOnlySpan<double> legAmounts, double strike, Rotation rotation)
    {
        count = legAmounts.Length + 1;
        amounts = Padded([.. legAmounts, -strike]);
        lead = Padded(rotation.Lead);
        lesser = Array.ConvertAll(rotation.Lesser, factor => Padded(factor));
        logMeans = Padded([.. Enumerable.Range(0, count).Select(i => -lesser.Sum(factor => factor[i] * factor[i]) / 2)]);
        growth = Padded([]);
        means = Padded([]);
        atRoot = Padded([]);
        tails = Padded([]);

        firstProbe = lead.Min() - Reach;
        spacing = (lead.Max() + Reach - firstProbe) / (Probes - 1);
        probeGrowth = new double[count * Probes];
        for (var k = 0; k < probeGrowth.Length; k++)
        {
            var (term, probe) = Math.DivRem(k, Probes);
            probeGrowth[k] = lead[term] * (firstProbe + probe * spacing - lead[term] / 2);
        }

        Exponentiate(probeGrowth);
    }

    [MethodImpl(AggressiveOptimization)]
    public double Price(SparsePoint point)
    {
        MoveTo(point);
        var price = payoffs[0] > 0 ? Sums.Of(means) : 0;
        for (var probe = NextCrossing(0); probe < Probes; probe = NextCrossing(probe))
        {
            FillTails(Root(probe, PriceStep));
            price += (payoffs[probe] > 0 ? 1 : -1) * Sums.Dot(means, tails);
        }

        return price;
    }

    /// <summary>Adds the derivatives in the amounts, times a weight. The gradient has one more element, for minus the strike.</summary>
    /// <param name="point">The lesser factors.</param>
    /// <param name="weight">The weight.</param>
    /// <param name="gradient">The first derivatives.</param>
    /// <param name="hessian">The second, of which the lower triangle is filled. It may be empty.</param>
    [MethodImpl(AggressiveOptimization)]
    public void AddDerivatives(SparsePoint point, double weight, Span<double> gradient, Span<double> hessian)
    {
        MoveTo(point);
        gradient.AddMultiple(payoffs[0] > 0 ? weight : 0, growth.AsSpan(0, count));
        for (var probe = NextCrossing(0); probe < Probes; probe = NextCrossing(probe))
        {
            var root = Root(probe, DerivativeStep);
            FillTails(root);
            TensorPrimitives.Multiply(tails, growth, tails);
            gradient.AddMultiple(payoffs[probe] > 0 ? weight : -weight, tails.AsSpan(0, count));

            var density = weight * Gaussian.Density<OneLane>(root).First / Math.Abs(Evaluate(root).Slope);
            TensorPrimitives.Multiply(atRoot, growth, atRoot);
            for (var i = 0; i < count - 1 && !hessian.IsEmpty && double.IsFinite(density); i++)
            {
                hessian.Slice(i * (count - 1), i + 1).AddMultiple(density * atRoot[i], atRoot.AsSpan(0, i + 1));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Exponentiate(Span<double> values)
    {
        for (var i = 0; i < values.Length; i += VectorLanes.Count)
        {
            values.Set(i, Elementary.Exp(((ReadOnlySpan<double>)values).At<VectorLanes>(i)));
        }
    }

    private double[] Padded(ReadOnlySpan<double> values)
    {
        var padded = new double[(count + Padding - 1) / Padding * Padding];
        values.CopyTo(padded);
        return padded;
    }

    [MethodImpl(AggressiveOptimization)]
    private void MoveTo(SparsePoint point)
    {
        logMeans.CopyTo(growth);
        for (var i = 0; i < point.Axes.Length; i++)
        {
            growth.AsSpan().AddMultiple(point.Values[i], lesser[point.Axes[i]]);
        }

        Exponentiate(growth);
        TensorPrimitives.Multiply(growth, amounts, means);
        for (var probe = 0; probe < Probes; probe += VectorLanes.Count)
        {
            VectorLanes sum = 0.0;
            for (var term = 0; term < count; term++)
            {
                sum = VectorLanes.Fma(probeGrowth.At<VectorLanes>(term * Probes + probe), means[term], sum);
            }

            payoffs.AsSpan().Set(probe, sum);
        }
    }

    /// <summary>The next probe at which the payoff has changed sign.</summary>
    private int NextCrossing(int after)
    {
        var probe = after + 1;
        while (probe < Probes && payoffs[probe] > 0 == payoffs[after] > 0)
        {
            probe++;
        }

        return probe;
    }

    /// <summary>Newton's method from the chord, kept between this probe and the one before.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Root(int probe, double lastStep)
    {
        var upper = firstProbe + probe * spacing;
        var lower = upper - spacing;
        var root = upper - spacing * payoffs[probe] / (payoffs[probe] - payoffs[probe - 1]);
        for (var step = 0; step < MostSteps; step++)
        {
            var (value, slope) = Evaluate(root);
            (lower, upper) = value > 0 == payoffs[probe] > 0 ? (lower, root) : (root, upper);
            var newton = root - value / slope;
            var isInside = newton >= lower && newton <= upper;
            if (isInside && Math.Abs(newton - root) < lastStep)
            {
                return newton;
            }

            root = isInside ? newton : (lower + upper) / 2;
        }

        return root;
    }

    /// <summary>The payoff and its slope at a value of the lead factor. Each term's growth with it is left in <c>atRoot</c>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (double Value, double Slope) Evaluate(double factor)
    {
        for (var i = 0; i < lead.Length; i += VectorLanes.Count)
        {
            var loading = lead.At<VectorLanes>(i);
            var grown = Elementary.Exp(loading * (factor - loading * 0.5));
            atRoot.AsSpan().Set(i, grown);
            tails.AsSpan().Set(i, grown * loading);
        }

        return (Sums.Dot(means, atRoot), Sums.Dot(means, tails));
    }

    /// <summary>The probability that the lead factor is above a root, under each term's own measure.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillTails(double root)
    {
        for (var i = 0; i < lead.Length; i += VectorLanes.Count)
        {
            tails.AsSpan().Set(i, Gaussian.Cdf(lead.At<VectorLanes>(i) - root));
        }
    }
}
