namespace Pricing;

/// <summary>
/// The hybrid scheme for rough Bergomi (Bennedsen, Lunde and Pakkanen 2017). The singular kernel is integrated exactly
/// over the latest step, and replaced by its mean over each earlier one.
/// </summary>
internal sealed class HybridScheme : Scheme
{
    /// <summary>Time steps convolved at once, so that each draw is loaded once for eight sums.</summary>
    private const int Group = 8;

    private readonly double v0, remainder;

    /// <summary>The weight of the draw n steps back is at Group + n. The zeros before it stand for draws yet to come.</summary>
    private readonly double[] weights;

    /// <summary>The variance of the Volterra process after each step, as the scheme has it.</summary>
    private readonly double[] spreads;

    public HybridScheme(RoughVariance process, double expiry, int steps)
        : base(expiry, steps)
    {
        var hurst = process.Exponent;
        var power = process.Exponent + 0.5;
        var scale = Math.Pow(Interval, hurst);
        v0 = process.V0;
        remainder = scale * Math.Abs(hurst - 0.5) / power;
        weights = new double[steps + (2 * Group)];
        spreads = new double[steps];
        var spread = remainder * remainder;
        for (var lag = 0; lag < steps; lag++)
        {
            var weight = scale * Math.Sqrt(2 * hurst) * (Math.Pow(lag + 1, power) - Math.Pow(lag, power)) / power;
            weights[Group + lag] = weight;
            spreads[lag] = spread += weight * weight;
        }
    }

    public override int Room => Rows * (Draws.Pairs + WideLanes.Count);

    private int Rows => (Steps + Group - 1) / Group * Group;

    /// <summary>Writes the Volterra process, a row a step. It is linear in the draws, so one path of each pair will do.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override void Prepare<T>(Draws draws, Span<double> room)
    {
        Span<double> store = stackalloc double[Draws.Room];
        for (var step = 0; step < Steps; step++)
        {
            draws.Next<T>(Draws.DriverStream, step, store).CopyTo(room[(step * Draws.Pairs)..]);
        }

        var history = room[(Rows * Draws.Pairs)..Room];
        for (var pair = 0; pair < Draws.Pairs; pair += T.Count)
        {
            for (var step = 0; step < Rows; step++)
            {
                history.Set(step * T.Count, step < Steps ? room.At<T>((step * Draws.Pairs) + pair) : 0);
            }

            Convolve<T>(history, room[pair..]);
        }

        T size = remainder;
        for (var step = 0; step < Steps; step++)
        {
            var fresh = draws.Next<T>(Draws.SchemeStream, step, store);
            var row = room.Slice(step * Draws.Pairs, Draws.Pairs);
            for (var pair = 0; pair < Draws.Pairs; pair += T.Count)
            {
                row.Set(pair, T.Fma(fresh.At<T>(pair), size, row.At<T>(pair)));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Advance<T>(
        int step, double nu, double loading, ReadOnlySpan<double> shocks, ReadOnlySpan<double> prepared, LegState leg)
    {
        Span<double> volterra = stackalloc double[Lanes.Tile];
        Draws.Mirror(prepared.Slice(step * Draws.Pairs, Draws.Pairs), volterra);
        Span<double> variance = leg.Variance;
        Span<double> integral = leg.Integral;
        Span<double> logGain = leg.LogGain;
        T volOfVol = nu;
        T drift = -0.5 * nu * nu * spreads[step];
        T start = v0;
        T load = loading * Math.Sqrt(Interval);
        T halfInterval = Interval / 2;
        for (var i = 0; i < Lanes.Tile; i += T.Count)
        {
            var now = variance.At<T>(i);
            var exposure = T.Sqrt(now) * load;
            logGain.Set(i, T.Fma(exposure, T.Fma(exposure, -0.5, shocks.At<T>(i)), logGain.At<T>(i)));

            var next = start * Elementary.Exp(T.Fma(volterra.At<T>(i), volOfVol, drift));
            integral.Set(i, (now + next) * halfInterval);
            variance.Set(i, next);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Convolve<T>(ReadOnlySpan<double> history, Span<double> column)
        where T : unmanaged, ILanes<T>
    {
        for (var step = 0; step < Rows; step += Group)
        {
            T sum0 = 0;
            T sum1 = 0;
            T sum2 = 0;
            T sum3 = 0;
            T sum4 = 0;
            T sum5 = 0;
            T sum6 = 0;
            T sum7 = 0;
            for (var past = 0; past < step + Group; past++)
            {
                var draw = history.At<T>(past * T.Count);
                var weight = weights.AsSpan(Group + step - past, Group);
                sum0 = T.Fma(draw, weight[0], sum0);
                sum1 = T.Fma(draw, weight[1], sum1);
                sum2 = T.Fma(draw, weight[2], sum2);
                sum3 = T.Fma(draw, weight[3], sum3);
                sum4 = T.Fma(draw, weight[4], sum4);
                sum5 = T.Fma(draw, weight[5], sum5);
                sum6 = T.Fma(draw, weight[6], sum6);
                sum7 = T.Fma(draw, weight[7], sum7);
            }

            var rows = column[(step * Draws.Pairs)..];
            rows.Set(0, sum0);
            rows.Set(Draws.Pairs, sum1);
            rows.Set(2 * Draws.Pairs, sum2);
            rows.Set(3 * Draws.Pairs, sum3);
            rows.Set(4 * Draws.Pairs, sum4);
            rows.Set(5 * Draws.Pairs, sum5);
            rows.Set(6 * Draws.Pairs, sum6);
            rows.Set(7 * Draws.Pairs, sum7);
        }
    }
}
