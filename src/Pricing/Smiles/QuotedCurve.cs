namespace Pricing;

/// <summary>Turns quotes, in any order, into a curve.</summary>
internal static class QuotedCurve
{
    private const int MostExactQuotes = 25;

    /// <summary>Strikes this close, relatively, are one strike.</summary>
    private const double SameStrike = 1e-10;

    public static SmileCurve Fit(double forward, double expiry, double[] strikes, double[] vols, SmileFit fit)
    {
        Require.Defined(fit);
        Require.Length(vols.Length, strikes.Length, nameof(vols));
        if (strikes.Length == 0)
        {
            throw new ArgumentException("strikes is empty, but a smile must have at least one quote.");
        }

        var (logMoneyness, merged) = Merge(forward, strikes, vols);
        if (Array.TrueForAll(merged, vol => vol == merged[0]))
        {
            return new FlatCurve(merged[0], logMoneyness[0], logMoneyness[^1]);
        }

        return fit switch
        {
            SmileFit.Auto when merged.Length > MostExactQuotes => Smoothing.Fit(logMoneyness, merged, expiry),
            SmileFit.Smooth when merged.Length >= Smoothing.FewestQuotes => Smoothing.Fit(logMoneyness, merged, expiry),
            SmileFit.Svi => SviCurve.Fit(logMoneyness, merged, expiry),
            _ => Interpolation.WithoutOvershoot(logMoneyness, merged),
        };
    }

    /// <summary>Sorts the quotes, and averages those at one strike.</summary>
    private static (double[] LogMoneyness, double[] Vols) Merge(double forward, double[] strikes, double[] vols)
    {
        var keys = Array.ConvertAll(strikes, strike => Elementary.OddLogRatio(Require.Positive(strike), forward));
        var sorted = Array.ConvertAll(vols, vol => Require.NonNegative(vol));
        Array.Sort(keys, sorted);
        var count = 0;
        for (int first = 0, next; first < keys.Length; first = next, count++)
        {
            var excess = 0.0;
            for (next = first; next < keys.Length && keys[next] - keys[first] <= SameStrike; next++)
            {
                excess += sorted[next] - sorted[first];
            }

            (keys[count], sorted[count]) = (keys[first], sorted[first] + excess / (next - first));
        }

        return (keys[..count], sorted[..count]);
    }
}
