using MathNet.Numerics.Integration;

namespace Pricing.Methods.SharedVol;

/// <summary>
/// Weighted scenarios for the shared vol's path: A = ∫σ dZ and V = ∫σ² dt, scaled so that E[A] = 0 and E[A²] = E[V] = 1.
/// An even grid in the vol's shock x sets A and the middle of V, and each x has two scenarios, with V above and below.
/// </summary>
internal sealed class VolLaw
{
    /// <summary>The scenarios of the shared-vol method.</summary>
    public const int Count = 2 * 24;

    private static readonly GaussLegendreRule Times = new(0, 1, 4);
    private static readonly VolShocks Fine = new(Count / 2, spacing: 0.44);

    private readonly VolShocks shocks;
    private readonly double[] drivers;
    private readonly double[] variances;

    /// <param name="volOfVol">The total vol of vol ν.</param>
    /// <param name="bend">
    /// How far the vol's response to its shock falls short of exponential: 0 is lognormal vol, and 1 is near Heston.
    /// </param>
    /// <param name="scatter">The spread of V at a given A, as a multiple of a diffusion's.</param>
    /// <param name="grid">The shocks, if not the shared-vol method's.</param>
    public VolLaw(double volOfVol, double bend, double scatter, VolShocks? grid = null)
    {
        shocks = grid ?? Fine;
        drivers = new double[shocks.Weights.Length];
        variances = new double[drivers.Length];
        Lanes.Run(new Paths(this, volOfVol, bend, scatter), shocks.Values.Length);
        Standardise(drivers);
        variances.Scale(1 / Sums.Dot(variances, shocks.Weights));
    }

    /// <summary>Those of the shared-vol method's scenarios.</summary>
    public static ReadOnlySpan<double> Weights => Fine.Weights;

    public ReadOnlySpan<double> Variances => variances;

    /// <summary>Multiplies each row of values, one for each of the method's scenarios, by their <see cref="Weights"/>.</summary>
    public static void Weigh(Span<double> rows)
    {
        for (var start = 0; start < rows.Length; start += Count)
        {
            rows.Slice(start, Count).MultiplyBy(Weights);
        }
    }

    /// <summary>A leg in each scenario: its forward, which averages 1, and the total vol that it has left.</summary>
    public void Leg(double totalVol, double volCorrelation, Span<double> forwards, Span<double> totalVols)
    {
        LegInLogs(totalVol, volCorrelation, forwards, totalVols);
        Forwards(forwards, forwards);
    }

    /// <summary>The same with the forwards' logs, before they are rescaled to average 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void LegInLogs(double totalVol, double volCorrelation, Span<double> logForwards, Span<double> totalVols)
    {
        var ownVariance = totalVol * totalVol * (1 - volCorrelation * volCorrelation);
        Lanes.Run(new Conditioning(this, totalVol * volCorrelation, ownVariance, logForwards, totalVols), drivers.Length);
    }

    /// <summary>Writes the forwards that have those logs.</summary>
    /// <returns>What they averaged before they were rescaled: 1 if the law is that of a martingale.</returns>
    [MethodImpl(AggressiveOptimization)]
    public double Forwards(ReadOnlySpan<double> logs, Span<double> forwards)
    {
        Elementary.ExpInto<VectorLanes>(logs, forwards);
        var mean = Sums.Dot(forwards, shocks.Weights);
        forwards.Scale(1 / mean);
        return mean;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Standardise(Span<double> values)
    {
        values.Shift(-Sums.Dot(values, shocks.Weights));
        Span<double> squares = stackalloc double[values.Length];
        values.CopyTo(squares);
        squares.MultiplyBy(values);
        values.Scale(1 / Math.Sqrt(Sums.Dot(squares, shocks.Weights)));
    }

    private readonly struct Paths(VolLaw law, double volOfVol, double bend, double scatter) : ITileWork
    {
        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            // A martingale has E[A⁴] = 6·E[A²V] − 3·E[V²]. This bend keeps that true, to order ν², for any scatter.
            var varianceBend = bend - (scatter * scatter - 1) / 4;
            Span<double> drivers = law.drivers, variances = law.variances;
            var half = drivers.Length / 2;
            for (var i = start; i < start + count; i += T.Count)
            {
                T x = law.shocks.Values.At<T>(i), vol = 0, variance = 0;
                for (var node = 0; node < Times.Order; node++)
                {
                    T q = x * (volOfVol * Times.GetAbscissa(node));
                    T shortfall = T.Sqrt(T.Fma(q, q, 1.0)) - 1;
                    vol = T.Fma(Elementary.Exp(T.Fma(shortfall, -bend, q)), Times.GetWeight(node), vol);
                    variance = T.Fma(Elementary.Exp(T.Fma(shortfall, -varianceBend, q) * 2), Times.GetWeight(node), variance);
                }

                drivers.Set(i, x * vol);
                drivers.Set(i + half, x * vol);
                variances.Set(i, variance);
            }

            for (var i = start; i < start + count; i += T.Count)
            {
                // Where the vol responds less to its shock, V scatters less too.
                T midway = law.shocks.Values.At<T>(i) * (volOfVol / 2), variance = variances.At<T>(i);
                T spread = Elementary.Exp(
                    Elementary.Exp(midway * -bend / T.Sqrt(T.Fma(midway, midway, 1.0))) * (scatter * volOfVol / Math.Sqrt(3)));
                variances.Set(i, variance / spread);
                variances.Set(i + half, variance * spread);
            }
        }
    }

    private readonly ref struct Conditioning(VolLaw law, double loading, double ownVariance, Span<double> logs, Span<double> totalVols)
        : ITileWork
    {
        private readonly Span<double> logs = logs;
        private readonly Span<double> totalVols = totalVols;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            for (var i = start; i < start + count; i += T.Count)
            {
                T variance = law.Variances.At<T>(i);
                T logForward = T.Fma(variance, -loading / 2, T.Load(in law.drivers[0], i)) * loading;
                logs.Set(i, T.Min(T.Max(logForward, -60), 60));
                totalVols.Set(i, T.Sqrt(variance * ownVariance));
            }
        }
    }
}
