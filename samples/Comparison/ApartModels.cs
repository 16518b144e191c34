using MathNet.Numerics.Distributions;

namespace Comparison;

/// <summary>
/// Markets made of three independent factors: one that both legs share, and one for each. The shared factor has the setting's
/// correlation as its share of the variance, and each has the skew of a leg. So the legs' vols move apart.
/// </summary>
internal static class ApartModels
{
    /// <summary>As currencies are, against a common third: each factor has a lognormal vol of its own, whose yearly vol is ν.</summary>
    public static LognormalMixture Factors(double vol, double nu, Setting setting, int paths, long seed)
    {
        var random = new Random((int)seed);
        var spread = nu * Math.Sqrt(setting.Expiry / 3);
        return Mixture(vol, setting, paths, skew =>
        {
            // The vol's mean over the option's life is lognormal, and the factor's own move goes with it.
            var shock = Normal.Sample(random, 0, 1);
            var level = Math.Exp((spread * shock) - (spread * spread));
            return (skew * shock * Math.Sqrt(level), (1 - (skew * skew)) * level * level);
        });
    }

    /// <summary>Each factor has a constant vol, and jumps in the direction of its skew about once a year.</summary>
    public static LognormalMixture Jumps(double vol, Setting setting, int paths, long seed)
    {
        var random = new Random((int)seed);
        return Mixture(vol, setting, paths, skew =>
        {
            var surprise = Poisson.Sample(random, setting.Expiry) - setting.Expiry;
            return (skew * surprise / Math.Sqrt(setting.Expiry), 1 - (skew * skew));
        });
    }

    /// <param name="vol">That of a leg whose scale is 1.</param>
    /// <param name="setting">The legs.</param>
    /// <param name="paths">The number of scenarios.</param>
    /// <param name="draw">A factor of about unit variance in one scenario, given its skew: its move, and the variance left.</param>
    private static LognormalMixture Mixture(double vol, Setting setting, int paths, Func<double, (double Move, double Variance)> draw)
    {
        ModelLeg[] legs = [setting.X, setting.Y];
        var shared = Math.Sqrt(Math.Abs(setting.Correlation));
        double[] onShared = [shared, Math.CopySign(shared, setting.Correlation)];
        var onOwn = Math.Sqrt(1 - (shared * shared));
        double[][] growths = [new double[paths], new double[paths]];
        double[][] totalVols = [new double[paths], new double[paths]];
        var correlations = new double[paths];
        for (var path = 0; path < paths; path++)
        {
            var common = draw(setting.X.VolCorrelation);
            correlations[path] = setting.Correlation * common.Variance;
            foreach (var (i, leg) in legs.Index())
            {
                var own = draw(leg.VolCorrelation);
                var size = vol * leg.Scale * Math.Sqrt(setting.Expiry);
                var left = Math.Sqrt((shared * shared * common.Variance) + (onOwn * onOwn * own.Variance));
                growths[i][path] = Math.Exp(size * ((onShared[i] * common.Move) + (onOwn * own.Move)));
                totalVols[i][path] = size * left;
                correlations[path] /= left;
            }
        }

        return new(growths, totalVols, correlations);
    }
}
