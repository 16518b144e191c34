namespace Pricing.Models;

/// <summary>The hybrid scheme for rough Bergomi. A leg grows through each step at the vol that the step starts with.</summary>
/// <param name="process">The variance process.</param>
/// <param name="expiry">Years.</param>
/// <param name="steps">The time steps.</param>
/// <param name="stride">How many of them the variance takes at once.</param>
internal class HybridScheme(RoughVariance process, double expiry, int steps, int stride = 1) : Scheme(expiry, steps)
{
    public override int Room => Kernel.Room;

    protected HybridKernel Kernel { get; } = new(process.Exponent, expiry, steps / stride);

    /// <summary>Writes the Volterra process, a row a stride. It is linear in the draws, so one path of each pair will do.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override void Prepare<T>(Draws draws, Span<double> room)
    {
        Span<double> store = stackalloc double[Draws.Room];
        for (var step = 0; step < Steps; step++)
        {
            draws.Next<T>(Draws.DriverStream, step, store).CopyTo(Row(room, step));
        }

        Kernel.Convolve<T>(room);
        for (var step = 0; step < Steps; step++)
        {
            Kernel.AddRemainder<T>(draws.Next<T>(Draws.SchemeStream, step, store), Row(room, step));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
    {
        Span<double> variance = leg.Variance;
        Span<double> logGain = leg.LogGain;
        T load = loading * Math.Sqrt(Interval);
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var exposure = T.Sqrt(variance.At<T>(i)) * load;
            logGain.Set(i, T.Fma(exposure, T.Fma(exposure, -0.5, shocks.At<T>(i)), logGain.At<T>(i)));
        }

        var (row, place) = Math.DivRem(step, stride);
        var endsStride = place == stride - 1;
        if (place == 0 || endsStride)
        {
            Integrate<T>(row, nu, prepared, leg, endsStride);
        }
    }

    protected static Span<double> Row(Span<double> room, int row) => room.Slice(row * Draws.Pairs, Draws.Pairs);

    /// <summary>Sets a step's share of the stride's ∫v dt, by the trapezium rule. The variance moves at the stride's end.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Integrate<T>(int row, double nu, ReadOnlySpan<double> prepared, LegState leg, bool endsStride)
        where T : unmanaged, ILanes<T>
    {
        Span<double> volterra = stackalloc double[Lanes.Tile];
        Draws.Mirror(prepared.Slice(row * Draws.Pairs, Draws.Pairs), volterra);
        Span<double> variance = leg.Variance;
        Span<double> integral = leg.Integral;
        T volOfVol = nu;
        T drift = -0.5 * nu * nu * Kernel.Spread(row);
        T start = process.V0;
        T halfInterval = Interval / 2;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var now = variance.At<T>(i);
            var next = start * Elementary.Exp(T.Fma(volterra.At<T>(i), volOfVol, drift));
            integral.Set(i, (now + next) * halfInterval);
            variance.Set(i, endsStride ? next : now);
        }
    }
}
