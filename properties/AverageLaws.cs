namespace Pricing.Properties;

/// <summary>Options on averages agree with the options that they come down to, and their Greeks with their prices.</summary>
[Laws(12)]
public class AverageLaws
{
    private static readonly DateOnly First = new(2027, 2, 22), Last = new(2027, 3, 5);

    [Property]
    internal void OneFixingIsTheEuropeanOption(MethodName name, Desk desk, bool isDigital)
    {
        var method = name == MethodName.Optimal ? Method.Bounded : name.ToMethod();
        var payoff = isDigital ? Payoff.Digital : Payoff.Spread;
        Leg[] legs = [new(1, "power", "J27"), new(-1.1, "gas", "M27")];
        Near(
            Value(new Contract(legs, Strike(desk), Last, desk.Type).WithPayoff(payoff), desk.Market, method),
            Value(Average(legs, Last, Last, Strike(desk), desk.Type).WithPayoff(payoff), desk.Market, method),
            1e-7);
    }

    [Property]
    internal void AFullyFixedAverageIsItsDiscountedPayoff(Desk desk, Lean drift)
    {
        DateOnly[] days = [.. Enumerable.Range(4, 5).Select(day => new DateOnly(2027, 1, day))];
        var market = days.Aggregate(
            desk.Market, (sofar, day) => sofar.WithFixing("power", day, 100 + day.Day * drift.Value).WithFixing("gas", day, 100));
        var contract = Average(Desk.Legs, days[0], days[^1], Strike(desk), desk.Type).WithPayment(Desk.Today.AddDays(73));
        var spread = 100 + 6 * drift.Value - 110 - Strike(desk);
        var discount = Math.Exp(-0.1 * desk.Rate.Value * 0.2);
        Near(discount * Math.Max(desk.Type == OptionType.Call ? spread : -spread, 0), Value(contract, market), 1e-10);
    }

    [Property]
    internal void FixingTodayAtTheForwardChangesNoPrice(MethodName name, Desk desk)
    {
        var method = name == MethodName.Optimal ? Method.Bounded : name.ToMethod();
        var contract = Average(Desk.Legs, Desk.Today, Desk.Today.AddDays(14), Strike(desk) / 5 - 8, desk.Type);
        var fixedToday = desk.Market.WithFixing("power", Desk.Today, 100).WithFixing("gas", Desk.Today, 100);
        Near(Value(contract, desk.Market, method), Value(contract, fixedToday, method), 1e-5);
    }

    /// <summary>The window rolls from the March contracts, at 100, to April's, at 102, after five of its ten days.</summary>
    [Property]
    internal void ACallLessAPutIsTheDiscountedForward(MethodName name, Desk desk)
    {
        var method = name == MethodName.Optimal ? Method.Bounded : name.ToMethod();
        var call = Value(Average(Desk.Legs, First, Last, Strike(desk), OptionType.Call), desk.Market, method);
        var put = Value(Average(Desk.Legs, First, Last, Strike(desk), OptionType.Put), desk.Market, method);
        var discount = Math.Exp(-0.1 * desk.Rate.Value * (Last.DayNumber - Desk.Today.DayNumber) / 365);
        Near(discount * (-0.1 * 101 - Strike(desk)), call - put, 1e-4);
    }

    [Law(40)]
    internal void AnAverageOfOneForwardIsWorthNoMoreThanTheEuropean(Desk desk, Share length)
    {
        Leg[] leg = [new(1, "gas", "J27")];
        var strike = 102 + 20 * desk.Strike.Value;
        var average = Average(leg, Last.AddDays(-1 - (int)(50 * length.Value)), Last, strike, desk.Type);
        Assert.InRange(Value(average, desk.Market), 0, Value(new(leg, strike, Last, desk.Type), desk.Market) + 1e-6);
    }

    [Property]
    internal void AStripEqualsItsMonthlyAverages(Desk desk)
    {
        var strip = new Contract(Desk.Legs, Strike(desk), Schedule.MonthlyAverage(First, Last), desk.Type);
        var february = Average(Desk.Legs, First, new(2027, 2, 28), Strike(desk), desk.Type);
        var march = Average(Desk.Legs, new(2027, 3, 1), Last, Strike(desk), desk.Type);
        Near(Value(february, desk.Market) + Value(march, desk.Market), Value(strip, desk.Market), 1e-10);
    }

    [Law(30)]
    internal void GreeksAreTheSlopesOfScenarios(Desk desk, Sticky sticky, bool isFlat)
    {
        const double Step = 1e-3, Error = 1e-3;
        Leg[] legs = isFlat ? [new Leg(1, "power").WithVol(0.45), new Leg(-1.1, "gas").WithVol(0.3)] : Desk.Legs;
        var book = new Portfolio([new(Average(legs, First, Last, Strike(desk), desk.Type))]);
        var risk = book.Risk(desk.Market, Method.Lookup, sticky);
        var totals = risk.Totals(RiskBy.Contract);
        var gas = totals.Buckets.Where(bucket => bucket.Underlying.Asset == "gas").ToList();

        Assert.Equal(2, gas.Count);
        var cashDelta = gas.Sum(bucket => bucket.Delta * desk.Market.ForwardOf(bucket.Underlying));
        Near(cashDelta, Slope(size => Scenario.Forwards(size, "gas", sticky)), 110 * Error);
        Near(gas.Sum(bucket => bucket.Vega), Slope(size => Scenario.Vols(size, "gas")), 15 * Error);
        var between = totals.Pairs.Where(pair => pair.First.Asset != pair.Second.Asset);
        Near(between.Sum(pair => pair.CorrelationSensitivity), Slope(size => Scenario.Correlations(size)), 10 * Error);

        double Slope(Func<double, Scenario> scenario) =>
            risk.Stress([scenario(Step), scenario(-Step)]) is var ends ? (ends[0].Pnl - ends[1].Pnl) / (2 * Step) : 0;
    }

    [Property]
    internal void ThetaIsTheValueLostAsADayPasses(Desk desk)
    {
        var book = new Portfolio([new(Average(Desk.Legs, First, Last, Strike(desk), desk.Type))]);
        var twoDays = book.Explain(desk.On(Desk.Today.AddDays(-1)), desk.On(Desk.Today.AddDays(1))).Total.Theta;
        var theta = book.Risk(desk.Market).Totals().Theta.Value;
        Near(theta, 365 * twoDays / 2, 0.02 * Math.Abs(theta) + 0.02);
    }

    private static double Strike(Desk desk) => -10 + 10 * desk.Strike.Value;

    private static Contract Average(Leg[] legs, DateOnly first, DateOnly last, double strike, OptionType type) =>
        new([.. legs.Select(leg => leg.WithAverage(first, last))], strike, Schedule.AtLastFixing, type);

    private static double Value(Contract contract, Market market, Method method = null) =>
        new Portfolio([new(contract)]).Value(market, method);
}
