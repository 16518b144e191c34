namespace Pricing.Properties;

/// <summary>A portfolio's sums, scenarios and explanations agree with each other and with its single options.</summary>
[Laws(30)]
public class PortfolioLaws
{
    [Property]
    internal void BucketsSumToTheTotals(Desk desk)
    {
        var risk = desk.Book.Risk(desk.Market);
        var byContract = risk.Totals(RiskBy.Contract);
        Assert.Equal(0, risk.Errors);
        Near(risk.Positions.Sum(position => position.Value.Value), byContract.Value, 1e-10);
        foreach (var whole in risk.Totals().Buckets)
        {
            var parts = byContract.Buckets.Where(bucket => bucket.Underlying.Asset == whole.Underlying.Asset).ToList();
            var within = byContract.Pairs.Where(
                pair => pair.First.Asset == whole.Underlying.Asset && pair.Second.Asset == whole.Underlying.Asset);
            Near(whole.Delta, parts.Sum(bucket => bucket.Delta), 1e-10);
            Near(whole.Vega, parts.Sum(bucket => bucket.Vega), 1e-9);
            Near(whole.Gamma, parts.Sum(bucket => bucket.Gamma) + 2 * within.Sum(pair => pair.CrossGamma ?? 0), 1e-10);
        }

        var halves = Totals.Of(risk.Positions.Take(2), RiskBy.Contract).Plus(Totals.Of(risk.Positions.Skip(2), RiskBy.Contract));
        Assert.Equal(
            byContract.Buckets,
            halves.Buckets,
            (a, b) => a.Underlying == b.Underlying && a.Positions == b.Positions && Math.Abs(a.Delta - b.Delta) < 1e-10);
    }

    [Law(10)]
    internal void VegasByQuoteSumToTheVega(Desk desk)
    {
        var risk = desk.Book.Risk(desk.Market, Method.Lookup);
        var byQuote = risk.VegaByQuote();
        Assert.All(risk.Totals().Buckets, whole => Near(
            whole.Vega,
            byQuote.Where(quote => quote.Underlying.Asset == whole.Underlying.Asset).Sum(quote => quote.Vega.Value),
            0.02 + 1e-3 * Math.Abs(whole.Vega)));
    }

    [Property]
    internal void TotalGreeksAreTheSlopesOfScenarios(Desk desk, Sticky sticky)
    {
        const double Step = 1e-5;
        var risk = desk.Book.Risk(desk.Market, Method.Lookup, sticky);
        var totals = risk.Totals(RiskBy.Contract);
        var gas = totals.Buckets.Where(bucket => bucket.Underlying.Asset == "gas").ToList();
        Near(
            gas.Sum(bucket => bucket.Delta * desk.Market.ForwardOf(bucket.Underlying)),
            Slope(size => Scenario.Forwards(size, "GAS", sticky)),
            0.05);
        Near(totals.Buckets.Sum(bucket => bucket.Vega), Slope(size => Scenario.Vols(size)), 0.05);
        Near(totals.Pairs.Sum(pair => pair.CorrelationSensitivity), Slope(size => Scenario.Correlations(size)), 1e-3);

        double Slope(Func<double, Scenario> scenario) =>
            risk.Stress([scenario(Step), scenario(-Step)]) is var ends ? (ends[0].Pnl - ends[1].Pnl) / (2 * Step) : 0;
    }

    /// <summary>The slope from two days' revaluations errs by about a thousandth.</summary>
    [Property]
    internal void ThetaIsTheValueLostAsDaysPass(Desk desk)
    {
        desk = desk with { Power = desk.Power with { Skew = new(0) }, Gas = desk.Gas with { Skew = new(0) } };
        var yesterday = desk.On(Desk.Today.AddDays(-1));
        foreach (var position in desk.Book.Positions)
        {
            var one = new Portfolio([position]);
            var first = one.Explain(yesterday, desk.Market).Total.Theta;
            var second = one.Explain(yesterday, desk.On(Desk.Today.AddDays(1))).Total.Theta - first;
            var theta = one.Risk(yesterday).Totals().Theta.Value;
            Near(theta, 365 * (1.5 * first - 0.5 * second), 0.003 * Math.Abs(theta) + 0.01);
        }
    }

    [Law(12)]
    internal void AStripEqualsItsOptions(MethodName name, Desk desk, Days days)
    {
        var market = desk.Market.WithHolidays([new(2027, 3, 30)], "gas");
        var method = name == MethodName.Optimal ? Method.Bounded : name.ToMethod();
        int[] offsets = days == Days.All ? [0, 1, 2, 3, 4, 5] : [1, 3, 4, 5];
        var daily = offsets.Select(offset => new DateOnly(2027, 3, 28).AddDays(offset)).Select(day => Single(new(2027, day.Month), day));
        Near(daily.Sum(), Value(new(Desk.Legs, 3, Schedule.Daily(new(2027, 3, 28), new(2027, 4, 2), days))), 1e-10);

        var monthly = Desk.Months.Select(month => Single(month, new(2027, month.Month - 1, 23)));
        Near(monthly.Sum(), Value(new(Desk.Legs, 3, Schedule.Monthly(new(2027, 3, 1), new(2027, 6, 30)))), 1e-8);

        double Single(ContractMonth month, DateOnly day) => Value(new([new(1, new("power", month)), new(-1.1, new("gas", month))], 3, day));

        double Value(Contract contract) => new Portfolio([new(contract)]).Value(market, method);
    }

    [Law(12)]
    internal void AZeroScenarioChangesNoBit(MethodName name, Desk desk, Sticky sticky)
    {
        var zero = Scenario.Forwards(0, sticky: sticky).Then(Scenario.Vols(0)).Then(Scenario.Correlations(0));
        var before = desk.Book.Price(desk.Market, name.ToMethod());
        Assert.Equal(
            before.Positions.Select(each => each.Price),
            desk.Book.Price(desk.Market.Shifted(zero), name.ToMethod()).Positions.Select(each => each.Price));
        Assert.All(before.Stress([zero, Scenario.None]), after => Assert.Equal(0, after.Pnl));
    }

    [Property]
    internal void ScenariosCompose(Desk desk, Lean first, Lean second, Sticky sticky)
    {
        var (a, b) = (0.04 * first.Value, 0.04 * second.Value);
        var together = Scenario.Forwards((1 + a) * (1 + b) - 1, sticky: sticky)
            .Then(Scenario.Vols(a + b, "gas"))
            .Then(Scenario.Correlations(a + b));
        var value = desk.Book.Value(desk.Market.Shifted(together), Method.Lookup);
        Near(value, desk.Book.Value(desk.Market.Shifted(All(a)).Shifted(All(b)), Method.Lookup), 1e-9);
        Near(value, desk.Book.Value(desk.Market.Shifted(All(b).Then(All(a))), Method.Lookup), 1e-9);

        Scenario All(double size) =>
            Scenario.Forwards(size, sticky: sticky).Then(Scenario.Vols(size, "gas")).Then(Scenario.Correlations(size));
    }

    [Property]
    internal void AScenarioIsTheMarketWithItsQuotesMoved(Desk desk, Lean move, Share rise)
    {
        var onMarket = new Portfolio(desk.Book.Positions.Take(3));
        var shifted = desk.Market.Shifted(Scenario.Forwards(0.2 * move.Value).Then(Scenario.Vols(0.1 * rise.Value)));
        Near(
            onMarket.Value(desk.On(Desk.Today, 1 + 0.2 * move.Value, 0.1 * rise.Value), Method.Lookup),
            onMarket.Value(shifted, Method.Lookup),
            1e-9);
    }

    [Property]
    internal void ExplainsPartsSumToTheProfitAndLeaveLittleOver(Desk desk, Lean move, Lean rise, Lean closer)
    {
        var book = new Portfolio(desk.Book.Positions.Take(3));
        var later = desk.On(Desk.Today.AddDays(1), 1 + 0.004 * move.Value, 0.002 * rise.Value, rateShift: 0.01)
            .WithCorrelation("power", "gas", 0.8 * desk.Rho.Value + 0.005 * closer.Value);
        var parts = book.Explain(desk.Market, later, Method.Lookup).Total;
        Near(book.Value(later, Method.Lookup) - book.Value(desk.Market, Method.Lookup), parts.Pnl, 1e-10);
        Near(parts.Pnl, parts.Theta + parts.Delta + parts.Gamma + parts.Vega + parts.Correlation + parts.Other, 0.008);
        Near(0, book.Explain(desk.Market, desk.Market).Total.Unexplained, 1e-12);
    }

    [Law(10)]
    internal void AStripsPriceImpliesItsCorrelation(Desk desk)
    {
        var strip = new Portfolio([new(new(Desk.Legs, -10, Schedule.Daily(new(2027, 3, 30), new(2027, 4, 2))))]);
        var implied = strip.ImplyCorrelations(desk.Market, [strip.Value(desk.Market, Method.Lookup)], Method.Lookup)[0];
        Near(0.8 * desk.Rho.Value, implied.Correlation.Value, 1e-7);
    }
}
