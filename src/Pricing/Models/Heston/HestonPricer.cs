using Pricing.Formulas;

namespace Pricing.Models;

/// <summary>Exact vanilla prices under one <see cref="HestonLaw"/>. The caller has checked the inputs.</summary>
internal static class HestonPricer
{
    /// <summary>Below this share of √(F·K), the grid's absolute error would cost a price too many of its digits.</summary>
    private const double SmallPrice = 1e-6;

    public static double Price(in HestonLaw law, OptionType type, double forward, double strike)
    {
        var price = 0.0;
        PricesInto(law, type, forward, [strike], new(ref price));
        return price;
    }

    /// <summary>A strike that is not finite gets NaN.</summary>
    public static void PricesInto(in HestonLaw law, OptionType type, double forward, ReadOnlySpan<double> strikes, Span<double> prices)
    {
        TimeValuesInto(law, forward, strikes, prices);
        for (var i = 0; i < prices.Length; i++)
        {
            var intrinsic = Math.Max(type == OptionType.Call ? forward - strikes[i] : strikes[i] - forward, 0);
            prices[i] = double.IsFinite(strikes[i]) ? prices[i] + intrinsic : double.NaN;
        }
    }

    /// <summary>The price of the out-of-the-money option at each strike.</summary>
    public static void TimeValuesInto(in HestonLaw law, double forward, ReadOnlySpan<double> strikes, Span<double> values)
    {
        if (Lanes.UseWide)
        {
            TimeValuesInto<WideLanes>(law, forward, strikes, values);
        }
        else
        {
            TimeValuesInto<VectorLanes>(law, forward, strikes, values);
        }
    }

    /// <summary>The same at one vector width.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void TimeValuesInto<T>(in HestonLaw law, double forward, ReadOnlySpan<double> strikes, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        // The Black price that the grid corrects has the same moment of order ½.
        var isLognormal = law.IsLognormal || law.MeanVariance < 1e-24;
        var variance = isLognormal ? law.MeanVariance : -8 * law.LogMoment(0.5);
        Span<double> room = stackalloc double[HestonGrid.Room];
        Span<double> logStrikes = stackalloc double[Lanes.Tile];
        Span<double> blacks = stackalloc double[Lanes.Tile];
        Span<double> gaps = stackalloc double[Lanes.Tile];
        var grid = isLognormal ? default : HestonGrid.Sample<T>(law, variance, room);
        for (var start = 0; start < strikes.Length; start += Lanes.Tile)
        {
            var count = Math.Min(Lanes.Tile, strikes.Length - start);
            var tile = strikes.Slice(start, count);
            var padded = (count + T.Count - 1) / T.Count * T.Count;
            for (var i = 0; i < padded; i++)
            {
                logStrikes[i] = i < count && HasTimeValue(tile[i]) ? tile[i] : forward;
            }

            BlackValuesInto<T>(forward, logStrikes[..padded], variance, blacks[..padded]);
            for (var i = 0; i < padded; i += T.Count)
            {
                logStrikes.Set(i, Elementary.LogRatio(logStrikes.At<T>(i), forward));
            }

            grid.GapsInto<T>(logStrikes[..padded], gaps[..padded]);
            for (var i = 0; i < count; i++)
            {
                var scale = Math.Sqrt(forward) * Math.Sqrt(tile[i]);
                var value = blacks[i] + (scale * gaps[i]);
                values[start + i] = !HasTimeValue(tile[i]) ? 0
                    : isLognormal || (grid.Covers(logStrikes[i]) && value > SmallPrice * scale) ? value
                    : forward * HestonContour.OutOfTheMoney(law, variance, logStrikes[i]);
            }
        }
    }

    private static bool HasTimeValue(double strike) => strike is > 0 and <= double.MaxValue;

    [MethodImpl(AggressiveOptimization)]
    private static void BlackValuesInto<T>(double forward, ReadOnlySpan<double> strikes, double variance, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        Span<double> types = stackalloc double[Lanes.Tile];
        Span<double> forwards = stackalloc double[Lanes.Tile];
        Span<double> totalVols = stackalloc double[Lanes.Tile];
        for (var i = 0; i < strikes.Length; i += T.Count)
        {
            types.Set(i, (strikes.At<T>(i) < forward) & (double)OptionType.Put);
            forwards.Set<T>(i, forward);
            totalVols.Set<T>(i, Math.Sqrt(variance));
        }

        BlackFormula.Prices<T>(types, forwards, strikes, totalVols, values);
    }
}
