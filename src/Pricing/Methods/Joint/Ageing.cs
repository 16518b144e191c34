using System.Numerics.Tensors;

namespace Pricing.Methods.Joint;

/// <summary>
/// A joint law at an earlier expiry, with its shape held: every log-move shrinks with the root of time. On flat smiles that is exact.
/// The moves are those seen in units of the legs' geometric mean. In cash, a spread that widens only in a crash would hardly shrink,
/// since the crash would shrink too, and raise both legs.
/// </summary>
internal static class Ageing
{
    /// <summary>The forwards are still to be centred.</summary>
    /// <param name="scenarios">The law's scenarios.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="timeLeft">As a share of the law's own expiry.</param>
    public static (Scenarios Scenarios, double[] Weights) Of(Scenarios scenarios, double[] weights, double timeLeft)
    {
        var scale = Math.Sqrt(timeLeft);
        var rest = 1 - scale;
        var x = new double[weights.Length];
        var y = new double[weights.Length];
        var aged = new double[weights.Length];
        for (var k = 0; k < weights.Length; k++)
        {
            var (varianceX, varianceY) = (scenarios.VariancesX[k], scenarios.VariancesY[k]);
            var meanX = Math.Log(Math.Max(scenarios.X[k], double.Epsilon)) - varianceX / 2;
            var meanY = Math.Log(Math.Max(scenarios.Y[k], double.Epsilon)) - varianceY / 2;

            // A change of unit shifts each log's mean by its covariance with the unit's log, and reweights the scenario.
            var covariance = (varianceX + varianceY - scenarios.RatioVariances[k]) / 2;
            var withUnitX = (varianceX + covariance) / 2;
            var withUnitY = (varianceY + covariance) / 2;
            x[k] = scale * (meanX + rest * withUnitX) + timeLeft * varianceX / 2;
            y[k] = scale * (meanY + rest * withUnitY) + timeLeft * varianceY / 2;
            aged[k] = rest * (meanX + meanY) / 2 + rest * rest * (withUnitX + withUnitY) / 4;
        }

        TensorPrimitives.Exp(x, x);
        TensorPrimitives.Exp(y, y);
        TensorPrimitives.Exp(aged, aged);
        aged.AsSpan().MultiplyBy(weights);
        aged.AsSpan().Scale(1 / Sums.Of(aged));
        return (new(x, y, Left(scenarios.VariancesX), Left(scenarios.VariancesY), Left(scenarios.RatioVariances)), aged);

        double[] Left(double[] variances) => Array.ConvertAll(variances, variance => timeLeft * variance);
    }
}
