using BenchmarkDotNet.Attributes;

namespace Pricing.Benchmarks;

/// <summary>The joint law of two skewed smiles at six months.</summary>
[ShortRunJob, MemoryDiagnoser]
public class JointBenchmarks
{
    private static readonly double[] Strikes = [70, 85, 100, 115, 130];
    private static readonly Mark[] Marks = [MarkAt(-10, 13.2), MarkAt(0, 7), MarkAt(10, 2.9)];
    private static readonly SpreadOption Option = SpreadOption.Spread(0.5, 5);

    private readonly Smile x = Smile.FromQuotes(100, 0.5, Strikes, [0.37, 0.33, 0.30, 0.28, 0.27]);
    private readonly Smile y = Smile.FromQuotes(100, 0.5, Strikes, [0.29, 0.265, 0.25, 0.243, 0.24]);
    private readonly JointFit fit;

    public JointBenchmarks() => fit = FitToThreeMarks();

    [Benchmark]
    public JointFit FitAtACorrelation() => JointFit.FromPair(x, y, 0.6);

    [Benchmark]
    public JointFit FitToThreeMarks() => JointFit.FromMarks(x, y, Marks);

    [Benchmark]
    public Valuation PriceOnAFit() => fit.Price(Option);

    [Benchmark]
    public Greeks GreeksOnAFit() => fit.Greeks(Option);

    private static Mark MarkAt(double strike, double price) => Mark.FromOption(SpreadOption.Spread(0.5, strike), price);
}
