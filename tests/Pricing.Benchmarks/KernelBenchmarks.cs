using BenchmarkDotNet.Attributes;

namespace Pricing.Benchmarks;

/// <summary>Single calls beside QLNet's, and the span calls with their allocations. Times are per option.</summary>
[ShortRunJob, MemoryDiagnoser]
public class VanillaBenchmarks
{
    private const int Calls = 2000;

    private readonly VanillaWorkload work = new();
    private readonly ExchangeRace exchanges = new();

    [Benchmark(OperationsPerInvoke = Calls, Baseline = true)]
    public double QLNetBlack() => Sum(work.PeerPrice);

    [Benchmark(OperationsPerInvoke = Calls)]
    public double ScalarBlack() => Sum(work.Price);

    [Benchmark(OperationsPerInvoke = Calls)]
    public double QLNetImpliedVol() => Sum(work.PeerInvert);

    [Benchmark(OperationsPerInvoke = Calls)]
    public double ScalarImpliedVol() => Sum(work.Invert);

    [Benchmark(OperationsPerInvoke = VanillaWorkload.Count)]
    public void SpanBlack() => work.PriceSpan();

    [Benchmark(OperationsPerInvoke = VanillaWorkload.Count)]
    public void SpanImpliedVol() => work.InvertSpan(work.Prices);

    [Benchmark(OperationsPerInvoke = VanillaWorkload.Count)]
    public long SpanExchange() => exchanges.RunOurs();

    private static double Sum(Func<int, double> call)
    {
        var sum = 0.0;
        for (var i = 0; i < Calls; i++)
        {
            sum += call(i);
        }

        return sum;
    }
}

/// <summary>One trade on the smiles of the paper's second test case, and a book of them with strikes from −10 to 10.</summary>
[ShortRunJob, MemoryDiagnoser]
public class MethodBenchmarks
{
    private const int BookSize = 100;

    private readonly Trade trade = new(SpreadOption.Spread(0.5, 5), PaperSmiles.X(0.5), PaperSmiles.Y(0.5), 0.5);
    private readonly SharedVolFit fit;
    private readonly Trade[] book, closeBook;

    public MethodBenchmarks()
    {
        fit = FitSharedVol();
        var options = Enumerable.Range(0, BookSize).Select(i => trade.Option.WithStrike(20.0 * i / (BookSize - 1) - 10));
        book = [.. options.Select(option => new Trade(option, trade.Smiles, trade.Correlation))];
        closeBook = [.. book.Select(each => each.WithCorrelation(Correlation.FromPair(0.95)))];
    }

    [Benchmark]
    public SharedVolFit FitSharedVol() => SharedVolFit.FromSmiles(trade.Smiles, trade.Correlation);

    [Benchmark]
    public Valuation PriceOnTheFit() => fit.Price(trade.Option);

    [Benchmark]
    public Valuation BoundedPrice() => Method.Bounded.Price(trade);

    [Benchmark]
    public Greeks BoundedGreeks() => Method.Bounded.Greeks(trade);

    [Benchmark(OperationsPerInvoke = BookSize)]
    public Result<Valuation>[] BoundedPriceInABook() => Method.Bounded.PriceAll(book);

    [Benchmark(OperationsPerInvoke = BookSize)]
    public Result<Valuation>[] BoundedPriceInABookAtHighCorrelation() => Method.Bounded.PriceAll(closeBook);

    [Benchmark(OperationsPerInvoke = BookSize)]
    public Result<Greeks>[] BoundedGreeksInABook() => Method.Bounded.GreeksAll(book);
}

/// <summary>
/// A batch of a million implied vols, split between threads. Span calls share nothing, so callers split them as they like.
/// </summary>
[ShortRunJob]
public class BatchScalingBenchmarks
{
    private readonly VanillaWorkload[] parts = [.. Enumerable.Range(0, 10).Select(_ => new VanillaWorkload())];

    [Benchmark(Baseline = true)]
    public void OneCore() => Run(1);

    [Benchmark]
    public void TwoCores() => Run(2);

    private void Run(int threads) =>
        Parallel.ForEach(parts, new() { MaxDegreeOfParallelism = threads }, part => part.InvertSpan(part.Prices));
}
