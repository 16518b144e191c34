namespace Pricing.Properties;

/// <summary>Shocks, ticks, value at risk and kept fits agree with each other.</summary>
[Laws(10)]
public class StressLaws
{
    private static readonly Underlying Power = new("power", "J27");

    [Property]
    internal void AShockToEveryContractIsTheShockToTheAsset(Desk desk, Lean share, Lean amount, Lean vol)
    {
        var ofAsset = Scenario.Forwards(0.2 * share.Value, "gas")
            .Then(Scenario.ForwardChange(10 * amount.Value, "gas"))
            .Then(Scenario.Vols(0.04 * vol.Value, "gas"));
        var ofEach = Desk.Months.Aggregate(Scenario.None, (all, month) => all.Then(ofAsset.OnContract(month)));
        var values = desk.Book.Price(desk.Market).Stress([ofAsset, ofEach]);

        Assert.Empty(values[0].Failures);
        Near(values[0].Value, values[1].Value, 1e-9);
    }

    [Property]
    internal void ATickAndItsScenarioGiveTheSamePrice(Desk desk, Lean move, Lean vol, bool byConvention)
    {
        var (market, method) = (Marked(desk), byConvention ? Method.Bounded : Method.Joint);
        var ticked = market.WithForward(Power, market.ForwardOf(Power) + 5 * move.Value)
            .WithVol(Power, market.SurfaceOf(Power).Smiles[0].Vol(0) + 0.03 * vol.Value);
        var scenario = Scenario.ForwardChange(5 * move.Value, "power").Then(Scenario.Vols(0.03 * vol.Value, "power")).OnContract("J27");

        // Other months borrow this one's smile, and take its tick but not its scenario.
        var book = new Portfolio(desk.Book.Positions.Take(1));
        Near(book.Value(market.Shifted(scenario), method), book.Value(ticked, method), 1e-7);
    }

    [Property]
    internal void ContributionsAddUpToTheExpectedShortfall(Desk desk, int seed)
    {
        var random = new Random(seed);
        var history = new CurveHistory(
            from day in Enumerable.Range(0, 21)
            from asset in (string[])["power", "gas"]
            from month in Desk.Months
            select new PastPrice(new DateOnly(2026, 11, 1).AddDays(day), new(asset, month), 95 + 10 * random.NextDouble()));
        var book = new Portfolio(desk.Book.Positions.Take(3));
        var risk = Assert.Single(book.Price(desk.Market, Method.Lookup).ValueAtRisk(history, 0.8, groups: ["a", "b", "a"]));

        Assert.Equal(2, risk.Groups.Count);
        Near(risk.ExpectedShortfall, risk.Groups.Sum(group => group.Contribution), 1e-9);
        AtMost(risk.Loss, risk.ExpectedShortfall);
        AtMost(risk.ExpectedShortfall, risk.Groups.Sum(group => group.ExpectedShortfall), 1e-9);
    }

    [Property]
    internal void AKeptFitGivesTheBitsOfAFreshOneOnAnyNumberOfThreads(Desk desk, Lean move, byte threads)
    {
        var used = Marked(desk);
        desk.Book.Risk(used);
        desk.Book.Risk(used.WithVol(Power, 0.3).WithMark(new(used.Marks[0].Contract, 1.01 * used.Marks[0].Price)));
        var run = new RunOptions(parallelism: 1 + threads % 5);
        var kept = new PortfolioValue[4];
        Parallel.For(0, kept.Length, i => kept[i] = desk.Book.Risk(Ticked(used), run: run));
        var fresh = desk.Book.Risk(Ticked(Marked(desk)), run: new(parallelism: 1));

        Assert.NotEmpty(fresh.Positions[0].MarkIds);
        Assert.All(kept, value => Assert.Equal(fresh.Positions, value.Positions));

        Market Ticked(Market market) => market.WithForward(Power, 102 + move.Value).WithHolidays([new(2027, 12, 24)]);
    }

    /// <summary>A new market, with marks on the first position's pair at a correlation of 0.3.</summary>
    private static Market Marked(Desk desk)
    {
        var held = desk.Book.Positions[0].Contract;
        Contract[] calls = [new(held.Legs, -16, held.Schedule), new(held.Legs, -8, held.Schedule)];
        var prices =
            new Portfolio(calls.Select(call => new Position(call).WithCorrelation(0.3))).Price(desk.Market, Method.Copula).Positions;
        return desk.Market.WithMarks(calls.Zip(prices, (call, value) => new Mark(call, value.Price.Value)));
    }
}
