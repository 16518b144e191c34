namespace Pricing.Models;

/// <summary>
/// Andersen's (2008) quadratic-exponential scheme for Heston, with his martingale correction. It is written in the
/// surprise (v′ − E[v′])/ν, which stays exact as ν → 0.
/// </summary>
internal sealed class QuadraticExponentialScheme : Scheme
{
    /// <summary>Where the next variance's variance exceeds this many squared means, its law is the exponential one.</summary>
    private const double Switch = 1.5;

    private const double Tiny = 1e-150;

    private readonly double decay, duration, inflow, endWeight, meanWeight;

    /// <summary>∫√v dZ over each step, per unit of surprise.</summary>
    private readonly double[] feedbacks;

    public QuadraticExponentialScheme(HestonVariance process, double expiry, int steps)
        : base(expiry, steps)
    {
        decay = Math.Exp(-process.Reversion * Interval);
        duration = Decay.Integral(process.Reversion, Interval);
        inflow = process.Reversion * process.LongRun * duration;

        // ∫v dt is endWeight·(v + v′) + meanWeight, its regression on the step's ends.
        endWeight = duration / (1 + decay);
        meanWeight = process.LongRun * Math.Max(Interval - (2 * endWeight), 0);

        // Andersen's factor is 1 + κ·endWeight. This one differs at second order, and gives ∫√v dZ its exact variance.
        feedbacks = new double[steps];
        var variance = process.V0;
        for (var step = 0; step < steps; step++)
        {
            var next = (variance * decay) + inflow;
            var spread = duration * ((variance * decay) + (inflow / 2));
            feedbacks[step] = spread > 0 ? Math.Sqrt(Explained * ((endWeight * (variance + next)) + meanWeight) / spread) : 1;
            variance = next;
        }
    }

    public override double Explained => Interval > 0 ? Math.Min(2 * endWeight / Interval, 1) : 1;

    [MethodImpl(AggressiveOptimization)]
    public override void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
    {
        // The log of the leg's gain is linear in the surprise. The cap keeps its mean finite on absurdly long steps.
        var slope = (loading * feedbacks[step]) - (0.5 * loading * loading * Explained * endWeight * nu);
        slope = slope * nu * duration > 1.1 ? 1.1 / (nu * duration) : slope;

        var scratch = Lanes.Aligned(stackalloc double[(5 * Lanes.Tile) + Lanes.AlignmentRoom]);
        Span<double> means = scratch.Tile(0);
        Span<double> spreads = scratch.Tile(1);
        Span<double> next = scratch.Tile(2);
        Span<double> gains = scratch.Tile(3);
        Span<double> norms = scratch.Tile(4);
        var anyNearZero = Moments<T>(leg.Variance, nu, means, spreads);
        Quadratic<T>(nu, slope, means, spreads, shocks, next, gains, norms);
        if (anyNearZero)
        {
            Exponential<T>(nu, slope, means, spreads, shocks, next, gains, norms);
        }

        Span<double> variance = leg.Variance;
        Span<double> integral = leg.Integral;
        Span<double> logGain = leg.LogGain;
        Span<double> norm = leg.Norm;
        T endShare = endWeight, meanShare = meanWeight;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            integral.Set(i, T.Fma(variance.At<T>(i) + next.At<T>(i), endShare, meanShare));
            variance.Set(i, next.At<T>(i));
            logGain.Set(i, logGain.At<T>(i) + gains.At<T>(i));
            norm.Set(i, norm.At<T>(i) * norms.At<T>(i));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T IsNearZero<T>(T mean, T spread, T nuSquared)
        where T : unmanaged, ILanes<T> => spread * nuSquared > mean * mean * Switch;

    /// <summary>v′ = (√centre + ν·√width·z)².</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Quadratic<T>(
        double nu, double slope, ReadOnlySpan<double> means, ReadOnlySpan<double> spreads, ReadOnlySpan<double> shocks, Span<double> next,
        Span<double> gains, Span<double> norms)
        where T : unmanaged, ILanes<T>
    {
        // Two short passes overlap their square roots better than one long one. The outputs hold what lies between.
        Span<double> centres = next, widths = gains;
        T volOfVol = nu, shrink = -0.5 * nu * nu, gainSlope = slope;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            T mean = means.At<T>(i), spread = spreads.At<T>(i);
            var centre = T.Sqrt(T.Max(T.Fma(spread, shrink, mean * mean), 0));
            centres.Set(i, centre);
            widths.Set(i, spread / T.Fma(mean + centre, 2, Tiny));
        }

        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            T centre = centres.At<T>(i);
            T width = widths.At<T>(i);
            T z = shocks.At<T>(i);
            T linear = T.Sqrt(centre * width) * 2, quadratic = width * volOfVol;
            next.Set(i, T.Max(T.Fma(T.Fma(quadratic, z, linear) * z, volOfVol, centre), 0));
            gains.Set(i, LegState.QuadraticGain(linear * gainSlope, quadratic * gainSlope, z, out var norm));
            norms.Set(i, norm);
        }
    }

    /// <summary>Replaces the paths that are near zero: there v′ is 0, or else exponential.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Exponential<T>(
        double nu, double slope, ReadOnlySpan<double> means, ReadOnlySpan<double> spreads, ReadOnlySpan<double> shocks, Span<double> next,
        Span<double> gains, Span<double> norms)
        where T : unmanaged, ILanes<T>
    {
        T nuSquared = nu * nu, rate = slope / nu;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            T mean = means.At<T>(i), spread = spreads.At<T>(i);
            var nearZero = IsNearZero(mean, spread, nuSquared);
            if (!T.Any(nearZero))
            {
                continue;
            }

            var size = (mean + (spread * nuSquared / mean)) * 0.5;
            var odds = mean / (size * Gaussian.Cdf(-shocks.At<T>(i)));
            var drawn = size * Elementary.Log(T.Max(odds & nearZero, 1));
            var room = 1 - (rate * size);
            var correction = room / T.Fma(rate, mean, room);
            next.Set(i, T.Select(nearZero, drawn, next.At<T>(i)));
            gains.Set(i, T.Select(nearZero, rate * drawn, gains.At<T>(i)));
            norms.Set(i, T.Select(nearZero, correction * correction, norms.At<T>(i)));
        }
    }

    /// <summary>The next variance's mean, and its variance over ν². Returns whether any path is near zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Moments<T>(ReadOnlySpan<double> variances, double nu, Span<double> means, Span<double> spreads)
        where T : unmanaged, ILanes<T>
    {
        T kept = decay;
        T added = inflow;
        T spreadSlope = decay * duration;
        T spreadFloor = inflow * duration / 2;
        T nuSquared = nu * nu;
        T nearZero = 0;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            T mean = T.Fma(variances.At<T>(i), kept, added);
            T spread = T.Fma(variances.At<T>(i), spreadSlope, spreadFloor);
            means.Set(i, mean);
            spreads.Set(i, spread);
            nearZero |= IsNearZero(mean, spread, nuSquared);
        }

        return T.Any(nearZero);
    }
}
