// Marks a crack, calendar and tolling book, hedges it, stresses it, and explains a day. The markets are made up.
using Pricing;
using Pricing.MarketData;

var monday = MarketFiles.Read(Path.Join(AppContext.BaseDirectory, "desk", "monday"));
var tuesday = MarketFiles.Read(Path.Join(AppContext.BaseDirectory, "desk", "tuesday"));

var crack = new Contract([new(42, "GASOLINE", "K27"), new(-1, "CRUDE", "K27")], strike: 26, new DateOnly(2027, 4, 19));
var calendar = new Contract([new(1, "CRUDE", "M27"), new(-1, "CRUDE", "Z27")], strike: 2.5, new DateOnly(2027, 5, 19), OptionType.Put);
var toll = new Contract([new(1, "POWER"), new(-9, "GAS")], strike: 4, Schedule.Daily(new(2027, 4, 1), new(2028, 3, 31)));
var book = new Portfolio([new(crack, -50_000, "may-crack"), new(calendar, 200_000, "jun-dec"), new(toll, 1_600, "toll")]);

Console.WriteLine("Marks");
var risk = book.Risk(monday, Method.SharedVol);
foreach (var position in risk.Positions)
{
    Console.WriteLine($"  {position.Position.Id,-10} {position.Value,12:N0}  {string.Join("; ", position.Warnings)}");
}

Console.WriteLine("Lots to trade, to hedge the deltas");
List<Position> hedges = [];
foreach (var bucket in risk.Totals(RiskBy.Contract).Buckets)
{
    var listed = monday.CurveOf(bucket.Underlying.Asset).Single(future => future.Contract == bucket.Underlying.Contract);
    var lots = Math.Round(-bucket.DeltaLots!.Value);
    hedges.Add(new(Contract.Future([new(1, bucket.Underlying)], tradePrice: listed.Forward), lots * listed.LotSize!.Value));
    Console.WriteLine($"  {bucket.Underlying,-17} {lots,12:N0}");
}

Console.WriteLine("Profit if every forward moves, before and after that hedge");
var hedged = new Portfolio([.. book.Positions, .. hedges]);
foreach (var move in new[] { -0.2, -0.1, 0.1, 0.2 })
{
    var moved = monday.Shifted(Scenario.Forwards(move));
    var before = book.Value(moved, Method.SharedVol) - risk.Value;
    var after = hedged.Value(moved, Method.SharedVol) - risk.Value;
    Console.WriteLine($"  {move,5:+0%;-0%} {before,12:N0} {after,12:N0}");
}

var day = hedged.Explain(monday, tuesday, Method.SharedVol).Total;
Console.WriteLine($"Tuesday's hedged profit is {day.Pnl:N0}");
Console.WriteLine($"  theta {day.Theta:N0}, delta {day.Delta:N0}, gamma {day.Gamma:N0}, vega {day.Vega:N0}");
Console.WriteLine($"  correlation {day.Correlation:N0}, other {day.Other:N0}, unexplained {day.Unexplained:N0}");
