namespace Pricing.Models;

/// <summary>
/// Rough Bergomi's Volterra process on equal steps, as a weighted sum of normal draws (Bennedsen, Lunde and Pakkanen 2017).
/// The singular kernel is integrated exactly over the latest step, and replaced by its mean over each earlier one.
/// </summary>
internal sealed class HybridKernel
{
    /// <summary>Time steps convolved at once, so that each draw is loaded once for eight sums.</summary>
    private const int Group = 8;

    /// <summary>The weight of the draw n steps back is at Group + n. The zeros before it stand for draws yet to come.</summary>
    private readonly double[] weights;

    private readonly double[] spreads;

    public HybridKernel(double hurst, double expiry, int steps)
    {
        var power = hurst + 0.5;
        var scale = Math.Pow(expiry / steps, hurst);
        Steps = steps;
        Remainder = scale * Math.Abs(hurst - 0.5) / power;
        weights = new double[steps + (2 * Group)];
        spreads = new double[steps];
        var spread = Remainder * Remainder;
        for (var lag = 0; lag < steps; lag++)
        {
            var weight = scale * Math.Sqrt(2 * hurst) * (Math.Pow(lag + 1, power) - Math.Pow(lag, power)) / power;
            weights[Group + lag] = weight;
            spreads[lag] = spread += weight * weight;
        }
    }

    public int Steps { get; }

    /// <summary>The weight of one more draw, for what the latest step adds beyond its mean.</summary>
    public double Remainder { get; }

    /// <summary>The doubles that <see cref="Convolve"/> needs.</summary>
    public int Room => Rows * (Draws.Pairs + WideLanes.Count);

    private int Rows => (Steps + Group - 1) / Group * Group;

    /// <summary>The weight of the driver's draw so many steps back.</summary>
    public double Weight(int lag) => weights[Group + lag];

    /// <summary>The variance of the process after a step.</summary>
    public double Spread(int step) => spreads[step];

    /// <summary>Turns the driver's draws, a row a step, into the process without its remainder.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Convolve<T>(Span<double> room)
        where T : unmanaged, ILanes<T>
    {
        var history = room[(Rows * Draws.Pairs)..Room];
        for (var pair = 0; pair < Draws.Pairs; pair += T.Count)
        {
            for (var step = 0; step < Rows; step++)
            {
                history.Set(step * T.Count, step < Steps ? room.At<T>((step * Draws.Pairs) + pair) : 0);
            }

            ConvolveLanes<T>(history, room[pair..]);
        }
    }

    /// <summary>Completes one step's row with the remainder's standard normal draws.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddRemainder<T>(ReadOnlySpan<double> draws, Span<double> row)
        where T : unmanaged, ILanes<T>
    {
        T size = Remainder;
        for (var pair = 0; pair < Draws.Pairs; pair += T.Count)
        {
            row.Set(pair, T.Fma(draws.At<T>(pair), size, row.At<T>(pair)));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void ConvolveLanes<T>(ReadOnlySpan<double> history, Span<double> column)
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
