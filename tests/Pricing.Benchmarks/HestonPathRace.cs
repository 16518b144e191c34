namespace Pricing.Benchmarks;

/// <summary>
/// Full paths of price and variance over a year in 64 martingale-corrected quadratic-exponential steps, with their random
/// numbers. Both sides draw once for an antithetic pair. QLNet steps its process directly, which spares it its path objects.
/// </summary>
internal sealed class HestonPathRace : Race
{
    private const int Steps = 64, Block = 256, OurPaths = 16 * Block, PeerPairs = 64;
    private const double Expiry = 1;

    private readonly Simulation simulation = new(PaperCase.OneLeg, Expiry, paths: 1 << 20, steps: Steps);
    private readonly double[] buffer;
    private readonly QLNet.HestonProcess process;
    private readonly QLNet.MersenneTwisterUniformRng uniforms = new(1);
    private readonly QLNet.InverseCumulativeNormal quantile = new();

    public HestonPathRace()
    {
        buffer = new double[simulation.BufferLength(Block)];
        var zeroRate = new QLNet.Handle<QLNet.YieldTermStructure>(
            new QLNet.FlatForward(new QLNet.Date(1, 1, 2026), 0.0, new QLNet.Actual365Fixed()));
        process = new(
            zeroRate, zeroRate, new(new QLNet.SimpleQuote(PaperCase.Forward)), PaperCase.V0, PaperCase.Kappa, PaperCase.Theta, PaperCase.Nu,
            PaperCase.VolCorrelation,
            QLNet.HestonProcess.Discretization.QuadraticExponentialMartingale);
    }

    public override string Name => "heston-path-step";

    public override int Order => 5;

    public override long RunOurs()
    {
        for (var first = 0; first < OurPaths; first += Block)
        {
            simulation.PathsInto([PaperCase.Forward], first, Block, buffer);
        }

        return OurPaths * Steps;
    }

    public override long RunPeer()
    {
        const double Interval = Expiry / Steps;
        QLNet.Vector shocks = new(2), mirrored = new(2), start = process.initialValues();
        for (var pair = 0; pair < PeerPairs; pair++)
        {
            var (path, twin) = (start, start);
            for (var step = 0; step < Steps; step++)
            {
                mirrored[0] = -(shocks[0] = quantile.value(uniforms.nextReal()));
                mirrored[1] = -(shocks[1] = quantile.value(uniforms.nextReal()));
                path = process.evolve(step * Interval, path, Interval, shocks);
                twin = process.evolve(step * Interval, twin, Interval, mirrored);
            }
        }

        return 2 * PeerPairs * Steps;
    }

    /// <summary>The relative error of an at-the-money call from 2²⁰ such paths, against the exact price. It is sampling noise.</summary>
    public override double WorstError() =>
        Math.Abs(
            (simulation.PricePayoff(Call, [PaperCase.Forward]).Price
                / PaperCase.OneLeg.VanillaPrice(0, OptionType.Call, PaperCase.Forward, PaperCase.Forward, Expiry)) - 1);

    private static void Call(Paths paths, Span<double> payoffs)
    {
        var finals = paths.Forwards(0, paths.Steps);
        for (var i = 0; i < payoffs.Length; i++)
        {
            payoffs[i] = Math.Max(finals[i] - PaperCase.Forward, 0);
        }
    }
}
