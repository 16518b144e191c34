namespace Pricing.Models;

/// <summary>
/// Lognormal vol, stepped exactly. ∫√v dZ takes its first two Hermite terms, scaled to its exact variance, which
/// leaves an error of second order in the step.
/// </summary>
internal sealed class LognormalScheme(double expiry, int steps) : Scheme(expiry, steps)
{
    [MethodImpl(AggressiveOptimization)]
    public override void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
    {
        var duration = Decay.Integral(-nu * nu, Interval);
        T swing = 2 * nu * Math.Sqrt(Interval);
        T drift = -nu * nu * Interval;
        T discount = Math.Exp(-nu * nu * Interval);
        T halfDuration = duration / 2;
        Span<double> variance = leg.Variance;
        Span<double> integral = leg.Integral;
        Span<double> logGain = leg.LogGain;
        Span<double> norms = leg.Norm;

        T quadratic = nu * Interval / 2;
        T linear = Math.Sqrt(duration - (nu * nu * Interval * Interval / 2));
        T load = loading;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            // The Itô term −½·loading²·∫v dt moves with the vol too.
            var exposure = T.Sqrt(variance.At<T>(i)) * load;
            var slope = exposure - (exposure * exposure * quadratic);
            logGain.Set(i, logGain.At<T>(i) + LegState.QuadraticGain(slope * linear, slope * quadratic, shocks.At<T>(i), out var norm));
            norms.Set(i, norms.At<T>(i) * norm);
        }

        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var now = variance.At<T>(i);
            var next = now * Elementary.Exp(T.Fma(shocks.At<T>(i), swing, drift));
            integral.Set(i, T.Fma(next, discount, now) * halfDuration);
            variance.Set(i, next);
        }
    }
}
