using System.Numerics.Tensors;
using MathNet.Numerics.Integration;

namespace Pricing;

/// <summary>
/// Weighted scenarios for the shared vol's path: A = ∫σ dZ and V = ∫σ² dt, scaled so that E[A] = 0 and E[A²] = E[V] = 1.
/// An even grid in the vol's shock x sets A and the middle of V, and each x has two scenarios, with V above and below.
/// </summary>
internal sealed class VolLaw
{
    public const int Count = 2 * Shocks;

    // An even grid follows the near-kinks of highly correlated legs far better than Gauss–Hermite nodes do.
    private const int Shocks = 24;
    private const double Spacing = 0.44;

    private static readonly GaussLegendreRule Times = new(0, 1, 4);
    private static readonly double[] Shock = [.. Enumerable.Range(0, Count).Select(k => (k % Shocks - (Shocks - 1) / 2.0) * Spacing)];
    private static readonly double[] Probability = Normalised(Array.ConvertAll(Shock, x => Math.Exp(-x * x / 2)));

    private readonly double[] drivers = new double[Count];
    private readonly double[] variances = new double[Count];

    /// <param name="volOfVol">The total vol of vol ν.</param>
    /// <param name="bend">
    /// How far the vol's response to its shock falls short of exponential: 0 is lognormal vol, and 1 is near Heston.
    /// </param>
    /// <param name="scatter">The spread of V at a given A, as a multiple of a diffusion's.</param>
    public VolLaw(double volOfVol, double bend, double scatter)
    {
        Lanes.Run(new Paths(this, volOfVol, bend, scatter), Shocks);
        TensorPrimitives.Subtract(drivers, Sums.Dot(drivers, Probability), drivers);
        TensorPrimitives.Divide(variances, Sums.Dot(variances, Probability), variances);
        Span<double> squares = stackalloc double[Count];
        TensorPrimitives.Multiply(drivers, drivers, squares);
        TensorPrimitives.Divide(drivers, Math.Sqrt(Sums.Dot(squares, Probability)), drivers);
    }

    public static ReadOnlySpan<double> Weights => Probability;

    public ReadOnlySpan<double> Variances => variances;

    /// <summary>A leg in each scenario: its forward, which averages 1, and the total vol that it has left.</summary>
    /// <returns>What the forwards averaged before they were rescaled: 1 if the law is that of a martingale.</returns>
    public double Leg(double totalVol, double volCorrelation, Span<double> forwards, Span<double> totalVols)
    {
        Lanes.Run(
            new Conditioning(
                this, totalVol * volCorrelation, totalVol * totalVol * (1 - volCorrelation * volCorrelation), forwards, totalVols),
            Count);
        var mean = Sums.Dot(forwards, Probability);
        TensorPrimitives.Divide(forwards, mean, forwards);
        return mean;
    }

    private static double[] Normalised(double[] weights)
    {
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        return weights;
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
            for (var i = start; i < start + count; i += T.Count)
            {
                T x = T.Load(in Shock[0], i), vol = 0, variance = 0;
                for (var node = 0; node < Times.Order; node++)
                {
                    T q = x * (volOfVol * Times.GetAbscissa(node));
                    T shortfall = T.Sqrt(T.Fma(q, q, 1.0)) - 1;
                    vol = T.Fma(Elementary.Exp(T.Fma(shortfall, -bend, q)), Times.GetWeight(node), vol);
                    variance = T.Fma(Elementary.Exp(T.Fma(shortfall, -varianceBend, q) * 2), Times.GetWeight(node), variance);
                }

                // Where the vol responds less to its shock, V scatters less too.
                T midway = x * (volOfVol / 2);
                T spread = Elementary.Exp(
                    Elementary.Exp(midway * -bend / T.Sqrt(T.Fma(midway, midway, 1.0))) * (scatter * volOfVol / Math.Sqrt(3)));
                drivers.Set(i, x * vol);
                drivers.Set(i + Shocks, x * vol);
                variances.Set(i, variance / spread);
                variances.Set(i + Shocks, variance * spread);
            }
        }
    }

    private readonly ref struct Conditioning(VolLaw law, double loading, double ownVariance, Span<double> forwards, Span<double> totalVols)
        : ITileWork
    {
        private readonly Span<double> forwards = forwards;
        private readonly Span<double> totalVols = totalVols;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            for (var i = start; i < start + count; i += T.Count)
            {
                T variance = law.Variances.At<T>(i);
                T logForward = T.Fma(variance, -loading / 2, T.Load(in law.drivers[0], i)) * loading;
                forwards.Set(i, Elementary.Exp(T.Min(T.Max(logForward, -60), 60)));
                totalVols.Set(i, T.Sqrt(variance * ownVariance));
            }
        }
    }
}
