using MathNet.Numerics.Distributions;

namespace Pricing.Benchmarks;

/// <summary>Out-of-the-money options with |ln F/K| up to 1 and total vols from 0.02 to 1.5.</summary>
internal sealed class VanillaWorkload
{
    public const int Count = 100_000;

    public VanillaWorkload()
    {
        var random = new Random(2024);
        for (var i = 0; i < Count; i++)
        {
            // The few draws whose price underflows have no implied vol, and are drawn again.
            do
            {
                Forwards[i] = 50 + 100 * random.NextDouble();
                Strikes[i] = Forwards[i] * Math.Exp(ContinuousUniform.Sample(random, -1, 1));
                Types[i] = Strikes[i] >= Forwards[i] ? OptionType.Call : OptionType.Put;
                Expiries[i] = ContinuousUniform.Sample(random, 0.25, 4);
                TotalVols[i] = ContinuousUniform.Sample(random, 0.02, 1.5);
                Vols[i] = TotalVols[i] / Math.Sqrt(Expiries[i]);
                Prices[i] = Black.Price(Types[i], Forwards[i], Strikes[i], Vols[i], Expiries[i]);
            }
            while (Prices[i] < 1e-290);

            PeerTypes[i] = Types[i] == OptionType.Call ? QLNet.Option.Type.Call : QLNet.Option.Type.Put;
        }
    }

    public OptionType[] Types { get; } = new OptionType[Count];
    public QLNet.Option.Type[] PeerTypes { get; } = new QLNet.Option.Type[Count];
    public double[] Forwards { get; } = new double[Count];
    public double[] Strikes { get; } = new double[Count];
    public double[] Vols { get; } = new double[Count];
    public double[] TotalVols { get; } = new double[Count];
    public double[] Expiries { get; } = new double[Count];
    public double[] Prices { get; } = new double[Count];
    public double[] Answers { get; } = new double[Count];
    public Status[] Statuses { get; } = new Status[Count];

    public void PriceSpan() => Black.PriceInto(Types, Forwards, Strikes, Vols, Expiries, Answers, Statuses);

    public void InvertSpan(double[] prices) => Black.ImpliedVolInto(Types, Forwards, Strikes, prices, Expiries, Answers, Statuses);

    public double Price(int i) => Black.Price(Types[i], Forwards[i], Strikes[i], Vols[i], Expiries[i]);

    public double Invert(int i) => Black.ImpliedVol(Types[i], Forwards[i], Strikes[i], Prices[i], Expiries[i]);

    /// <summary>QLNet takes the total vol, so its square root of the expiry is done outside the timing.</summary>
    public double PeerPrice(int i) => QLNet.Utils.blackFormula(PeerTypes[i], Strikes[i], Forwards[i], TotalVols[i]);

    public double PeerInvert(int i) =>
        QLNet.Utils.blackFormulaImpliedStdDev(PeerTypes[i], Strikes[i], Forwards[i], Prices[i], accuracy: 1e-14, maxIterations: 1000);
}
