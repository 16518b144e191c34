using BenchmarkDotNet.Attributes;

namespace Pricing.Benchmarks;

/// <summary>An at-the-money call on the difference of two averages over weekdays, which start in 30 days, as a portfolio of one.</summary>
[ShortRunJob, MemoryDiagnoser]
public class AverageBenchmarks
{
    private static readonly DateOnly Today = new(2027, 1, 4);

    private readonly Market flat = MarketOf(vol => Smile.Flat(100, 1.2, vol));
    private readonly Market smiles = MarketOf(vol => Smile.FromQuotes(100, 1.2, [60, 100, 165], [vol + 0.06, vol, vol - 0.02]));
    private Portfolio book = null!;

    [Params(1, 3, 12)]
    public int Months { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var first = Today.AddDays(30);
        var last = first.AddMonths(Months);
        Leg[] legs = [new(1, "X"), new(-0.9, "Y")];
        legs = [.. legs.Select(leg => leg.WithForward(100).WithAverage(first, last))];
        book = new([new(new(legs, 10, Schedule.AtLastFixing))]);
    }

    [Benchmark]
    public double FlatVols() => book.Value(flat);

    [Benchmark]
    public double SharedVol() => book.Value(smiles, Method.SharedVol);

    private static Market MarketOf(Func<double, Smile> smileAt) =>
        new Market(Today).WithSmile("X", smileAt(0.38)).WithSmile("Y", smileAt(0.33)).WithCorrelation("X", "Y", 0.85);
}
