using Integration = QLNet.AnalyticHestonEngine.Integration;

namespace Pricing.Benchmarks;

/// <summary>
/// Smiles of 25 strikes over ±2 standard deviations, at three expiries. QLNet is called without its instruments, and
/// with the fewest Gauss–Laguerre nodes that give 1e-8 on each smile, found beforehand.
/// </summary>
internal sealed class HestonVanillaRace : Race
{
    private const int Strikes = 25;
    private const int Repeats = 20;

    private readonly Slice[] smiles = [new(0.05), new(0.25), new(1)];
    private readonly double[] prices = new double[Strikes];
    private readonly Status[] statuses = new Status[Strikes];

    public override string Name => "heston-vanilla";

    public override int Order => 4;

    public override long RunOurs()
    {
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            Array.ForEach(smiles, Price);
        }

        return Repeats * smiles.Length * Strikes;
    }

    public override long RunPeer()
    {
        Array.ForEach(smiles, smile => smile.PeerPricesInto(smile.Cheapest, prices));
        return smiles.Length * Strikes;
    }

    /// <summary>The absolute error on a forward of 100, against QLNet with 144 nodes.</summary>
    public override double WorstError() => smiles.Max(smile =>
    {
        Price(smile);
        return smile.Error(prices);
    });

    private void Price(Slice smile) =>
        PaperCase.OneLeg.VanillaPriceInto(0, OptionType.Call, PaperCase.Forward, smile.Strikes, smile.Expiry, prices, statuses);

    private sealed class Slice
    {
        private readonly QLNet.PlainVanillaPayoff call = new(QLNet.Option.Type.Call, PaperCase.Forward);
        private readonly double[] reference = new double[HestonVanillaRace.Strikes];

        public Slice(double expiry)
        {
            Expiry = expiry;
            Strikes =
            [
                .. reference.Select(
                    (_, i) => PaperCase.Forward * Math.Exp(((4.0 * i / (reference.Length - 1)) - 2) * Math.Sqrt(PaperCase.V0 * expiry)))
            ];
            PeerPricesInto(Integration.gaussLaguerre(144), reference);
            var trial = new double[reference.Length];
            Cheapest = Enumerable.Range(8, 137).Select(Integration.gaussLaguerre).First(rule =>
            {
                PeerPricesInto(rule, trial);
                return Error(trial) <= 1e-8;
            });
        }

        public double Expiry { get; }

        public double[] Strikes { get; }

        public Integration Cheapest { get; }

        public double Error(double[] prices) => prices.Zip(reference, (price, exact) => Math.Abs(price - exact)).Max();

        public void PeerPricesInto(Integration rule, double[] prices)
        {
            for (var i = 0; i < prices.Length; i++)
            {
                (double? price, var evaluations) = (null, 0);
                QLNet.AnalyticHestonEngine.doCalculation(
                    1, 1, PaperCase.Forward, Strikes[i], Expiry, PaperCase.Kappa, PaperCase.Theta, PaperCase.Nu, PaperCase.V0,
                    PaperCase.VolCorrelation,
                    call, rule, QLNet.AnalyticHestonEngine.ComplexLogFormula.Gatheral, null, ref price, ref evaluations);
                prices[i] = price!.Value;
            }
        }
    }
}
