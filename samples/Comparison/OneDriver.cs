namespace Comparison;

/// <summary>Both legs share one variance, as a* and the shared-vol method assume.</summary>
internal sealed class OneDriver(VarianceProcess variance, Setting setting, int paths, long seed) : ITruth
{
    /// <summary>The steps' bias is common to the smiles and the spreads, so it need not be small.</summary>
    public const int Steps = 50;

    private readonly Simulation simulation = new(
        new Model(variance, setting.X, setting.Y, setting.Correlation), setting.Expiry, paths, seed, Steps);

    public double[] Prices(SpreadOption[] options) =>
        Array.ConvertAll(simulation.PriceAll(options, [Setting.Forward, Setting.Forward]), estimate => estimate.Value.Price);
}
