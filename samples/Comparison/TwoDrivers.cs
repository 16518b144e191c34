using System.Numerics.Tensors;

namespace Comparison;

/// <summary>
/// Each leg has a lognormal vol on a driver of its own. The smiles are those of the one-driver model, so no method can
/// see the difference. Given both vols' paths the legs are lognormal.
/// </summary>
internal static class TwoDrivers
{
    private const int Block = 256;

    public static LognormalMixture Simulate(double vol, double nu, double driverCorrelation, Setting setting, int paths, long seed)
    {
        ModelLeg[] legs = [setting.X, setting.Y];
        var (finals, integrals) = SimulateVols(vol, nu, driverCorrelation, setting.Expiry, paths, seed);
        var ownShares = Array.ConvertAll(legs, leg => Math.Sqrt(1 - (leg.VolCorrelation * leg.VolCorrelation)));

        // Since dσ = νσ dZ, the integral ∫σ dZ is the vol's change over ν.
        IEnumerable<double>[] growths = [.. legs.Select((leg, i) => finals[i].Zip(integrals[i], (final, variance) =>
        {
            var loading = leg.Scale * leg.VolCorrelation;
            return Math.Exp((loading * (final - vol) / nu) - (loading * loading * variance / 2));
        }))];
        double[][] totalVols =
        [
            .. legs.Select((leg, i) => Array.ConvertAll(integrals[i], variance => leg.Scale * ownShares[i] * Math.Sqrt(variance)))
        ];

        // The legs' own noises make up the part of their correlation that the drivers do not.
        var own = (setting.Correlation - (driverCorrelation * setting.X.VolCorrelation * setting.Y.VolCorrelation))
            / (ownShares[0] * ownShares[1]);
        if (Math.Abs(own) > 1)
        {
            throw new ArgumentException($"The correlations of {setting} cannot hold together with drivers correlated {driverCorrelation}.");
        }

        var correlations = integrals[2].Select((product, path) => own * product / Math.Sqrt(integrals[0][path] * integrals[1][path]));
        return new(growths, totalVols, [.. correlations]);
    }

    /// <summary>
    /// Each vol at expiry, and the integrals of σ₁², σ₂² and σ₁σ₂. A lognormal vol moves as an asset at the constant vol ν does.
    /// </summary>
    private static (double[][] Finals, double[][] Integrals) SimulateVols(
        double vol, double nu, double driverCorrelation, double expiry, int count, long seed)
    {
        var vols = new Model(VarianceProcess.Lognormal(v0: nu * nu, nu: 0), new ModelLeg(1, 0), new ModelLeg(1, 0), driverCorrelation);
        var simulation = new Simulation(vols, expiry, count, seed, OneDriver.Steps);
        double[][] finals = [new double[count], new double[count]];
        double[][] integrals = [new double[count], new double[count], new double[count]];
        double[] buffer = new double[simulation.BufferLength(Block)];
        double[] products = new double[Block];
        for (var first = 0; first < count; first += Block)
        {
            var paths = simulation.PathsInto([vol, vol], first, Math.Min(Block, count - first), buffer);
            paths.Forwards(0, paths.Steps).CopyTo(finals[0].AsSpan(first));
            paths.Forwards(1, paths.Steps).CopyTo(finals[1].AsSpan(first));
            foreach (var (i, j, integral) in new[] { (0, 0, integrals[0]), (1, 1, integrals[1]), (0, 1, integrals[2]) })
            {
                var sums = integral.AsSpan(first, paths.Count);
                for (var step = 0; step <= paths.Steps; step++)
                {
                    var trapezoidWeight = expiry / paths.Steps * (step == 0 || step == paths.Steps ? 0.5 : 1);
                    TensorPrimitives.Multiply(paths.Forwards(i, step), paths.Forwards(j, step), products);
                    TensorPrimitives.MultiplyAdd(products.AsSpan(0, paths.Count), trapezoidWeight, sums, sums);
                }
            }
        }

        return (finals, integrals);
    }
}
