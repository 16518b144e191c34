using System.Numerics.Tensors;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// The exact mean of a basket's payoff over its lead factor, with the lesser factors held. The payoff is a sum of exponentials in that
/// factor, so its mean is a sum of normal tails at its roots. The strike is the last term, and has no loading.
/// </summary>
internal sealed class LeadIntegral
{
    /// <summary>The payoff's sign is looked at on this many points, about half a standard deviation apart.</summary>
    /// <remarks>They are summed four vectors at a time, so this must be a multiple of four times <see cref="Padding"/>.</remarks>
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

        Exponentiate<VectorLanes>(probeGrowth);
    }

    public double Price(SparsePoint point) => Lanes.UseWide ? Price<WideLanes>(point) : Price<VectorLanes>(point);

    /// <summary>Adds the derivatives in the amounts, times a weight. The gradient has one more element, for minus the strike.</summary>
    /// <param name="point">The lesser factors.</param>
    /// <param name="weight">The weight.</param>
    /// <param name="gradient">The first derivatives.</param>
    /// <param name="hessian">The second, of which the lower triangle is filled. It may be empty.</param>
    public void AddDerivatives(SparsePoint point, double weight, Span<double> gradient, Span<double> hessian)
    {
        if (Lanes.UseWide)
        {
            AddDerivatives<WideLanes>(point, weight, gradient, hessian);
        }
        else
        {
            AddDerivatives<VectorLanes>(point, weight, gradient, hessian);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private double Price<T>(SparsePoint point)
        where T : unmanaged, ILanes<T>
    {
        MoveTo<T>(point);
        var price = payoffs[0] > 0 ? Sums.Of(means) : 0;
        for (var probe = NextCrossing(0); probe < Probes; probe = NextCrossing(probe))
        {
            FillTails<T>(Root<T>(probe, PriceStep));
            price += (payoffs[probe] > 0 ? 1 : -1) * Sums.Dot(means, tails);
        }

        return price;
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddDerivatives<T>(SparsePoint point, double weight, Span<double> gradient, Span<double> hessian)
        where T : unmanaged, ILanes<T>
    {
        MoveTo<T>(point);
        gradient.AddMultiple(payoffs[0] > 0 ? weight : 0, growth.AsSpan(0, count));
        for (var probe = NextCrossing(0); probe < Probes; probe = NextCrossing(probe))
        {
            var root = Root<T>(probe, DerivativeStep);
            FillTails<T>(root);
            tails.MultiplyBy(growth);
            gradient.AddMultiple(payoffs[probe] > 0 ? weight : -weight, tails.AsSpan(0, count));

            var density = weight * Gaussian.Density<OneLane>(root).First / Math.Abs(Evaluate<T>(root).Slope);
            atRoot.MultiplyBy(growth);
            for (var i = 0; i < count - 1 && !hessian.IsEmpty && double.IsFinite(density); i++)
            {
                hessian.Slice(i * (count - 1), i + 1).AddMultiple(density * atRoot[i], atRoot.AsSpan(0, i + 1));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Exponentiate<T>(Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < values.Length; i += T.Count)
        {
            values.Set(i, Elementary.QuickExp(values.At<T>(i)));
        }
    }

    private double[] Padded(ReadOnlySpan<double> values)
    {
        var padded = new double[(count + Padding - 1) / Padding * Padding];
        values.CopyTo(padded);
        return padded;
    }

    [MethodImpl(AggressiveOptimization)]
    private void MoveTo<T>(SparsePoint point)
        where T : unmanaged, ILanes<T>
    {
        logMeans.CopyTo(growth);
        for (var i = 0; i < point.Axes.Length; i++)
        {
            growth.AsSpan().AddMultiple(point.Values[i], lesser[point.Axes[i]]);
        }

        Exponentiate<T>(growth);
        TensorPrimitives.Multiply(growth, amounts, means);
        FillPayoffs<T>();
    }

    /// <summary>The payoff at every probe. Four vectors of probes go abreast, so that no sum waits for its own last term.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillPayoffs<T>()
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<double> grown = probeGrowth, terms = means.AsSpan(0, count);
        for (var probe = 0; probe < Probes; probe += 4 * T.Count)
        {
            T first = 0.0, second = 0.0, third = 0.0, fourth = 0.0;
            var place = probe;
            foreach (var term in terms)
            {
                T mean = term;
                first = T.Fma(grown.At<T>(place), mean, first);
                second = T.Fma(grown.At<T>(place + T.Count), mean, second);
                third = T.Fma(grown.At<T>(place + 2 * T.Count), mean, third);
                fourth = T.Fma(grown.At<T>(place + 3 * T.Count), mean, fourth);
                place += Probes;
            }

            var sums = payoffs.AsSpan(probe, 4 * T.Count);
            sums.Set(0, first);
            sums.Set(T.Count, second);
            sums.Set(2 * T.Count, third);
            sums.Set(3 * T.Count, fourth);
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
    private double Root<T>(int probe, double lastStep)
        where T : unmanaged, ILanes<T>
    {
        var upper = firstProbe + probe * spacing;
        var lower = upper - spacing;
        var root = upper - spacing * payoffs[probe] / (payoffs[probe] - payoffs[probe - 1]);
        for (var step = 0; step < MostSteps; step++)
        {
            var (value, slope) = Evaluate<T>(root);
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
    private (double Value, double Slope) Evaluate<T>(double factor)
        where T : unmanaged, ILanes<T>
    {
        Span<double> leads = lead, values = atRoot, slopes = tails;
        for (var i = 0; i < leads.Length; i += T.Count)
        {
            var loading = leads.At<T>(i);
            var grown = Elementary.QuickExp(loading * (factor - loading * 0.5));
            values.Set(i, grown);
            slopes.Set(i, grown * loading);
        }

        return (Sums.Dot(means, atRoot), Sums.Dot(means, tails));
    }

    /// <summary>The probability that the lead factor is above a root, under each term's own measure.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillTails<T>(double root)
        where T : unmanaged, ILanes<T>
    {
        Span<double> leads = lead, found = tails;
        for (var i = 0; i < leads.Length; i += T.Count)
        {
            found.Set(i, Gaussian.QuickDensity(leads.At<T>(i) - root));
        }

        for (var i = 0; i < leads.Length; i += T.Count)
        {
            found.Set(i, Gaussian.QuickCdf(leads.At<T>(i) - root, density: found.At<T>(i)));
        }
    }
}
