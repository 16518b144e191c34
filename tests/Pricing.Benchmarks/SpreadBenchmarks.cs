using BenchmarkDotNet.Attributes;

namespace Pricing.Benchmarks;

/// <summary>
/// Two-leg spreads with a strike, beside QLNet's Black on its usual workload. Times are per option. X is 100, Y 80 to 105,
/// the strike −10 to 20, the vols 15% to 50% and the expiry 0.1 to 2 years.
/// </summary>
[ShortRunJob, MemoryDiagnoser]
public class TwoLegBenchmarks
{
    private const int Count = 2000;

    private readonly VanillaWorkload vanillas = new();
    private readonly Random random = new(1);
    private readonly OptionType[] types = [.. Enumerable.Range(0, Count).Select(i => (OptionType)(i % 2))];
    private readonly double[] forwardsX, forwardsY, strikes, volsX, volsY, expiries, correlations, highCorrelations;
    private readonly double[] prices = new double[Count];
    private readonly Status[] statuses = new Status[Count];

    public TwoLegBenchmarks()
    {
        (forwardsX, forwardsY, strikes) = (Between(100, 100), Between(80, 105), Between(-10, 20));
        (volsX, volsY, expiries) = (Between(0.15, 0.5), Between(0.15, 0.5), Between(0.1, 2));
        (correlations, highCorrelations) = (Between(0, 0.9), Between(0.9, 0.999));
    }

    [Benchmark(OperationsPerInvoke = Count, Baseline = true)]
    public double QLNetBlack() => Enumerable.Range(0, Count).Sum(vanillas.PeerPrice);

    /// <summary>Correlations from 0 to 0.9.</summary>
    [Benchmark(OperationsPerInvoke = Count)]
    public int SpanSpread() =>
        LognormalSpread.PriceInto(types, forwardsX, forwardsY, strikes, volsX, volsY, correlations, expiries, prices, statuses);

    /// <summary>Correlations from 0.9 to 0.999, where the exercise boundary often bends sharply.</summary>
    [Benchmark(OperationsPerInvoke = Count)]
    public int SpanSpreadHighCorrelation() =>
        LognormalSpread.PriceInto(types, forwardsX, forwardsY, strikes, volsX, volsY, highCorrelations, expiries, prices, statuses);

    [Benchmark(OperationsPerInvoke = Count)]
    public void ScalarSpread()
    {
        for (var i = 0; i < Count; i++)
        {
            prices[i] = LognormalSpread.Price(
                types[i], forwardsX[i], forwardsY[i], strikes[i], volsX[i], volsY[i], correlations[i], expiries[i]);
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public int SpanKirk() => Kirk.PriceInto(types, forwardsX, forwardsY, strikes, volsX, volsY, correlations, expiries, prices, statuses);

    private double[] Between(double low, double high) =>
        [.. Enumerable.Range(0, Count).Select(_ => double.Lerp(low, high, random.NextDouble()))];
}

/// <summary>One asset against an equal basket of the others, at the money, with vols from 30% up and every correlation 0.6.</summary>
[ShortRunJob, MemoryDiagnoser]
public class ManyLegBenchmarks
{
    private Trade trade = null!;
    private double[] forwards = [], vols = [];

    [Params(2, 3, 4, 6)]
    public int Legs { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var legs = Enumerable.Range(0, Legs).ToArray();
        (forwards, vols) = (Array.ConvertAll(legs, _ => 100.0), Array.ConvertAll(legs, leg => 0.3 + 0.03 * leg));
        trade = new(
            SpreadOption.FromWeights(1, 5, legs.Select(leg => leg == 0 ? 1 : -0.95 / (Legs - 1))),
            vols.Select(vol => Smile.FromQuotes(100, 1, [60, 80, 100, 125, 165], [vol + 0.06, vol + 0.025, vol, vol - 0.015, vol - 0.02])),
            Correlation.FromUpperTriangle([.. Enumerable.Repeat(0.6, Legs * (Legs - 1) / 2)]));
    }

    [Benchmark]
    public double FlatVols() => LognormalSpread.Price(trade.Option, forwards, vols, trade.Correlation);

    /// <summary>With the fit.</summary>
    [Benchmark]
    public Valuation SharedVol() => Method.SharedVol.Price(trade);

    /// <summary>With the smiles' distributions built afresh, which a book does only once.</summary>
    [Benchmark]
    public Valuation Copula() => Method.Copula.Price(trade);
}
