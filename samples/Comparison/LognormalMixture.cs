using System.Numerics.Tensors;

namespace Comparison;

/// <summary>Equally likely scenarios, in each of which the legs are lognormal. A price is the mean of flat-vol prices.</summary>
/// <param name="growths">Each leg's forward in each scenario, in proportion.</param>
/// <param name="totalVols">The vol that it has left there, times the root of the expiry.</param>
/// <param name="correlations">The legs' correlation there.</param>
internal sealed class LognormalMixture(IEnumerable<double>[] growths, double[][] totalVols, double[] correlations) : ITruth
{
    private readonly double[][] forwards = Array.ConvertAll(growths, Martingale);

    public double[] Prices(SpreadOption[] options) => [.. options.AsParallel().AsOrdered().Select(Price)];

    /// <summary>Scaled to average the forward exactly, so that the paths are a market free of arbitrage.</summary>
    private static double[] Martingale(IEnumerable<double> growths)
    {
        double[] levels = [.. growths];
        TensorPrimitives.Multiply(levels, Setting.Forward / levels.Average(), levels);
        return levels;
    }

    private double Price(SpreadOption option)
    {
        var types = Repeat(option.Type);
        var strikes = Repeat(option.Strike);
        var years = Repeat(1.0);
        var prices = option.Weights switch
        {
            [1, 0] => Black.PriceAll(types, forwards[0], strikes, totalVols[0], years),
            [0, 1] => Black.PriceAll(types, forwards[1], strikes, totalVols[1], years),
            _ => LognormalSpread.PriceAll(
                types,
                Scaled(0, option.Weights[0]),
                Scaled(1, -option.Weights[1]),
                strikes,
                totalVols[0],
                totalVols[1],
                correlations,
                years),
        };
        return prices.Average(price => price.Value);

        T[] Repeat<T>(T value) => [.. Enumerable.Repeat(value, correlations.Length)];

        double[] Scaled(int leg, double weight) => Array.ConvertAll(forwards[leg], forward => weight * forward);
    }
}
