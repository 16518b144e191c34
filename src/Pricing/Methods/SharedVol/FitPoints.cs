using MathNet.Numerics;

namespace Pricing;

/// <summary>The out-of-the-money options of one smile that the shared vol is fitted to, on a forward of 1.</summary>
internal sealed class FitPoints
{
    public const int Count = 13;

    /// <summary>In standard deviations. Further out, the law's tails distort the fit of its body.</summary>
    private const double Reach = 1.5;

    /// <summary>
    /// Prices are held this share of their range inside it, since at its ends a price has no vol. It is that of an option
    /// about seven standard deviations out.
    /// </summary>
    private const double PriceMargin = 1e-13;

    private static readonly double[] Ones = Generate.Repeat(Count, 1.0);

    private readonly OptionType[] types;
    private readonly double[] logMoneyness, strikes;
    private readonly double[] quotedTotalVols;

    public FitPoints(SmileCurve curve, double expiry)
    {
        var root = Math.Sqrt(expiry);
        var window = new SmileWindow(curve, expiry);
        TotalVol = window.TotalVol;
        logMoneyness = window.Points(Count, Reach);
        strikes = Array.ConvertAll(logMoneyness, Math.Exp);
        types = Array.ConvertAll(logMoneyness, k => k > 0 ? OptionType.Call : OptionType.Put);
        quotedTotalVols = Array.ConvertAll(logMoneyness, k => curve.Vol(k) * root);
    }

    /// <summary>At the money.</summary>
    public double TotalVol { get; }

    public ReadOnlySpan<double> Strikes => strikes;

    /// <summary>Writes the total vols of a mixture's prices, less the smile's.</summary>
    /// <param name="forwards">The leg's forward in each scenario.</param>
    /// <param name="totalVols">The total vol that it has left in each.</param>
    /// <param name="errors">Receives an error for each option.</param>
    /// <param name="sensitivities">
    /// Unless empty, it receives each error's derivatives in every scenario's forward, and then in every scenario's total vol.
    /// </param>
    public void Errors(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> errors, Span<double> sensitivities)
    {
        Span<double> prices = stackalloc double[Count];
        Span<Status> statuses = stackalloc Status[Count];
        Span<double> distances = stackalloc double[Count * VolLaw.Count];
        Lanes.Run(new Repricing(this, forwards, totalVols, distances, prices), VolLaw.Count);
        Black.ImpliedVolInto(types, Ones, strikes, prices, Ones, errors, statuses);
        if (!sensitivities.IsEmpty)
        {
            Span<VanillaGreeks> greeks = stackalloc VanillaGreeks[Count];
            Black.GreeksInto(types, Ones, strikes, errors, Ones, greeks, statuses);
            Lanes.Run(new Differentiation(this, forwards, totalVols, distances, greeks, sensitivities), VolLaw.Count);
        }

        for (var point = 0; point < Count; point++)
        {
            errors[point] -= quotedTotalVols[point];
        }
    }

    /// <summary>The scenarios fill a whole number of vectors in one tile, so this runs once.</summary>
    private readonly ref struct Repricing(
        FitPoints points, ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> distances, Span<double> means)
        : ITileWork
    {
        private readonly ReadOnlySpan<double> forwards = forwards;
        private readonly ReadOnlySpan<double> totalVols = totalVols;
        private readonly Span<double> distances = distances;
        private readonly Span<double> means = means;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> types = stackalloc double[VolLaw.Count];
            Span<double> strikes = stackalloc double[VolLaw.Count];
            Span<double> prices = stackalloc double[VolLaw.Count];
            for (var k = 0; k < VolLaw.Count; k += T.Count)
            {
                var logForward = Elementary.Log(forwards.At<T>(k));
                for (var point = 0; point < Count; point++)
                {
                    var distance = BlackFormula.Distance(T.Abs(logForward - points.logMoneyness[point]), totalVols.At<T>(k));
                    distances.Set(point * VolLaw.Count + k, distance);
                }
            }

            for (var point = 0; point < Count; point++)
            {
                types.Fill((int)points.types[point]);
                strikes.Fill(points.strikes[point]);
                BlackFormula.PricesAt<T>(types, forwards, strikes, totalVols, distances[(point * VolLaw.Count)..], prices);

                var ceiling = Math.Min(points.strikes[point], 1);
                var least = PriceMargin * ceiling * Math.Min(points.TotalVol, 1);
                means[point] = Math.Clamp(Sums.Dot(prices, VolLaw.Weights), least, ceiling * (1 - PriceMargin));
            }
        }
    }

    /// <summary>This too runs once. The slopes meet differences that have ten digits, so they need no more themselves.</summary>
    private readonly ref struct Differentiation(
        FitPoints points,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> totalVols,
        ReadOnlySpan<double> distances,
        ReadOnlySpan<VanillaGreeks> implied,
        Span<double> slopes)
        : ITileWork
    {
        private readonly ReadOnlySpan<double> forwards = forwards;
        private readonly ReadOnlySpan<double> totalVols = totalVols;
        private readonly ReadOnlySpan<double> distances = distances;
        private readonly ReadOnlySpan<VanillaGreeks> implied = implied;
        private readonly Span<double> slopes = slopes;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> d1s = stackalloc double[VolLaw.Count];
            Span<double> densities = stackalloc double[VolLaw.Count];
            for (var point = 0; point < Count; point++)
            {
                T sign = BlackFormula.Sign<T>((int)points.types[point]), strike = points.strikes[point];
                for (var k = 0; k < VolLaw.Count; k += T.Count)
                {
                    T d1 = BlackFormula.D1(forwards.At<T>(k), strike, totalVols.At<T>(k), distances.At<T>(point * VolLaw.Count + k));
                    d1s.Set(k, d1);
                    densities.Set(k, Gaussian.QuickDensity(d1));
                }

                var volPerPrice = 1 / implied[point].Vega;
                for (var k = 0; k < VolLaw.Count; k += T.Count)
                {
                    T weight = VolLaw.Weights.At<T>(k) * volPerPrice;
                    T delta = sign * Gaussian.QuickCdf(sign * d1s.At<T>(k), densities.At<T>(k));
                    slopes.Set(2 * point * VolLaw.Count + k, delta * weight);
                    slopes.Set((2 * point + 1) * VolLaw.Count + k, densities.At<T>(k) * forwards.At<T>(k) * weight);
                }
            }
        }
    }
}
