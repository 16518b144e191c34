// Reprices a marked calendar option and its hedges on each tick. The market and the ticks are made up.
using Pricing;
using Pricing.MarketData;

var desk = Path.Join(AppContext.BaseDirectory, "desk");
var market = MarketFiles.Read(Path.Join(desk, "monday"));
market = market.WithMarks(Book.ReadMarks(Path.Join(desk, "marks.csv"), market));
var book = Book.ReadPortfolio(Path.Join(desk, "hedged.csv"), market);

Underlying june = new("CRUDE", "M27"), december = new("CRUDE", "Z27");
var straddle = new Contract([new(1, june), new(-1, december)], strike: 2.5, new DateOnly(2027, 5, 19)).AsStraddle();
(string News, Func<Market, Market> Apply)[] ticks =
[
    ("the open", now => now),
    ("June trades at 73.10", now => now.WithForward(june, 73.10)),
    ("June trades at 73.60", now => now.WithForward(june, 73.60)),
    ("December trades at 70.90", now => now.WithForward(december, 70.90)),
    ("the straddle is 2.72 at 2.76", now => now.WithMark(Mark.FromBidAndAsk(straddle, 2.72, 2.76, "money"))),
    ("the high call is withdrawn", now => now.WithoutMark("high")),
];

// A small book gains nothing from other threads.
var run = new RunOptions(parallelism: 1);
Console.WriteLine($"{"",-30} {"value",10} {"June lots",10}");
foreach (var (news, apply) in ticks)
{
    market = apply(market);
    var risk = book.Risk(market, run: run);
    var juneRisk = risk.Totals(RiskBy.Contract).Buckets.Single(bucket => bucket.Underlying == june);
    Console.WriteLine($"{news,-30} {risk.Value,10:N0} {juneRisk.DeltaLots,10:N1}");
}
