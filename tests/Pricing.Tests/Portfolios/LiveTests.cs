using System.Collections.Concurrent;

namespace Pricing.Tests;

/// <summary>A market that takes one new price at a time.</summary>
public class LiveTests
{
    private static readonly Underlying June = new("oil", "M27"), December = new("oil", "Z27");
    private static readonly DateOnly Expiry = new(2027, 5, 19);
    private static readonly Smile Near = Smile.FromQuotes(73, 0.274, [60, 73, 88], [0.36, 0.33, 0.32]);

    private static readonly Market Unmarked = new Market(new DateOnly(2027, 2, 8))
        .WithCurve("oil", [JuneAt(73), new(December.Contract.Value, 70.5, new(2027, 11, 19), volDecay: 0.3)])
        .WithSmile(June, Near)
        .WithSmile(December, Smile.FromQuotes(70.5, 0.77, [52, 70.5, 95], [0.33, 0.3, 0.29]))
        .WithRates(RateCurve.Flat(0.04));

    private static readonly Mark[] Marks =
        [new(Calendar(0), 2.9, id: "low"), new(Calendar(2.5), 1.32, id: "money"), new(Calendar(5), 0.53)];
    private static readonly Market Marked = Unmarked.WithMarks(Marks);
    private static readonly Portfolio Book = new([new(Calendar(2.5))]);

    [Theory]
    [InlineData(false), InlineData(true)]
    public void EveryRouteToANewForwardMovesThePriceByItsDelta(bool byConvention)
    {
        var method = byConvention ? Method.Bounded : Method.Joint;
        var greeks = Book.Risk(Marked, method).Positions[0].Greeks;
        Market[] routes =
        [
            Marked.WithForward(June, 73.1), Marked.WithCurve("oil", [JuneAt(73.1)]),
            Marked.Shifted(Scenario.ForwardChange(0.1, "oil").OnContract("M27")),
            Marked.WithForward(June, 80).WithFixing("oil", new(2027, 2, 5), 73).WithCorrelation("oil", "oil", 0.5).WithForward(June, 73.1),
            Marked.Shifted(Scenario.Forwards(0.2, "oil").OnContract("M27")).WithForward(June, 73.1),
        ];

        var expected = greeks.Price + 0.1 * greeks.Delta(0) + 0.005 * greeks.Gamma(0);
        Assert.All(routes, market => Assert.Equal(expected, Book.Value(market, method), 1e-4));
    }

    [Fact]
    public void EveryRouteToANewVolMovesThePriceByItsVega()
    {
        var greeks = Book.Risk(Marked).Positions[0].Greeks;
        Market[] routes = [Marked.WithVol(June, 0.3302), Marked.WithSmile(June, Near.Shifted(0.0002))];
        Assert.All(routes, market => Assert.Equal(1, (Book.Value(market) - greeks.Price) / (0.0002 * greeks.Vega(0)), 0.02));
    }

    [Fact]
    public void MarksMayComeBeforeTheDataThatTheyNeed()
    {
        var market = new Market(Unmarked.AsOf).WithMarks(Marks)
            .WithCurve("oil", Unmarked.CurveOf("oil"))
            .WithSmile(June, Near)
            .WithSurface(December, Unmarked.SurfaceOf(December))
            .WithRates(Unmarked.Rates);
        Assert.Equal(Marked, market);
    }

    [Fact]
    public void AMarkIsReplacedByItsContractOrItsId()
    {
        Assert.Equal(1.36, Book.Value(Marked.WithMark(new(Calendar(2.5), 1.36))), 2e-3);
        Assert.Equal(3, Marked.WithMarks([new(Calendar(2.5), 1.36)]).Marks.Count);
        Assert.Equal([0, 5, 3], Marked.WithMark(new(Calendar(3), 1.1, id: "money")).Marks.Select(mark => mark.Contract.Strike));
    }

    [Fact]
    public void AMarkIsRemovedByItsContractOrItsId()
    {
        Assert.Equal(Unmarked.WithMarks([Marks[1]]), Marked.WithoutMark("low").WithoutMark(Calendar(5)));
        Assert.Contains("no mark of the market has it", Assert.Throws<FaultException>(() => Marked.WithoutMark("high")).Message);
    }

    [Fact]
    public void ANewMarkAfterATickDoesNotBringBackTheStaleOnes()
    {
        var ticked = Marked.WithForward(June, 74);
        var fresh = new Mark(Calendar(5), new Portfolio([new(Calendar(5))]).Value(ticked));

        Assert.InRange(Book.Value(ticked), 1.8, 2);
        Assert.Equal(Book.Value(ticked), Book.Value(ticked.WithMark(fresh)), 2e-3);
    }

    [Fact]
    public void AMarkAfterAShiftOfTheCorrelationIsMet() =>
        Assert.Equal(1.32, Book.Value(Unmarked.Shifted(Scenario.Correlations(-0.05)).WithMarks(Marks)), 2e-3);

    [Fact]
    public void ATickOfWhatTheMarketLacksIsRefused()
    {
        Assert.Contains("quoted by contract", Assert.Throws<FaultException>(() => Marked.WithForward("oil", 70)).Message);
        Assert.Contains("no such contract", Assert.Throws<FaultException>(() => Marked.WithForward(new("oil", "N27"), 70)).Message);
        Assert.Contains("'oli'", Assert.Throws<FaultException>(() => Marked.WithVol("oli", 0.3)).Message);
    }

    /// <summary>A fit of these marks allocates megabytes, and a price on a kept one a few kilobytes.</summary>
    [Fact]
    public void AFitIsKeptWhileItsInputsStay()
    {
        var market = new Market(Unmarked.AsOf).WithCurve("oil", Unmarked.CurveOf("oil")).WithSmile(June, Near)
            .WithSurface(December, Unmarked.SurfaceOf(December)).WithMarks(Marks);
        var first = BytesToPrice(market);

        Assert.All(
            [market, market.WithForward(June, 75), market.WithSmile("gas", Near), market.WithHolidays([new(2027, 12, 24)])],
            derived => Assert.InRange(BytesToPrice(derived), 0, first / 20));

        static long BytesToPrice(Market on)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Book.Value(on);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void ATickedMarketHoldsNoneOfThoseBeforeIt()
    {
        var (last, earlier) = Ticked();
        GC.Collect();

        Assert.False(earlier.IsAlive);
        Assert.Equal(75, last.ForwardOf(June));

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        static (Market, WeakReference) Ticked()
        {
            var first = Marked.WithForward(June, 74).WithVol(June, 0.34);
            Book.Value(first);
            return (first.WithForward(June, 75).WithVol(June, 0.35), new(first.State));
        }
    }

    [Fact]
    public void TheCallerChoosesWhereTheWorkRuns()
    {
        ConcurrentDictionary<(int Thread, TaskScheduler Scheduler), bool> seen = [];
        var smile = Smile.FromFunction(100, 1, k => Seen(0.3 + 0.1 * k * k));
        var book = new Portfolio(Enumerable.Range(1, 2000).Select(strike => new Position(new([new(1, "x")], 50 + strike / 20.0, 1))));
        var market = new Market().WithSmile("x", smile);
        var scheduler = new ConcurrentExclusiveSchedulerPair().ConcurrentScheduler;

        seen.Clear();
        book.Value(market, run: new(parallelism: 1));
        Assert.Equal([Environment.CurrentManagedThreadId], seen.Keys.Select(each => each.Thread).Distinct());

        seen.Clear();
        book.Value(market, run: new(scheduler: scheduler));
        Assert.Equal([scheduler], seen.Keys.Select(each => each.Scheduler).Distinct());

        double Seen(double vol)
        {
            seen[(Environment.CurrentManagedThreadId, TaskScheduler.Current)] = true;
            return vol;
        }
    }

    [Fact]
    public void AnAverageStopsWithinItsOwnPrice()
    {
        var average =
            new Position(new([new Leg(1, "oil", "Z27").WithAverage(new(2027, 3, 1), new(2027, 10, 29))], 70, Schedule.AtLastFixing));
        var form = new Portfolios.Resolver(average, Unmarked.State).Resolve().Claims[0].Form;
        Assert.Throws<OperationCanceledException>(() => form.Price(new(method: null) { Cancellation = new(canceled: true) }));
    }

    private static Future JuneAt(double forward) => new(June.Contract.Value, forward, new(2027, 5, 20), volDecay: 0.3);

    private static Contract Calendar(double strike) => new([new(1, June), new(-1, December)], strike, Expiry);
}
