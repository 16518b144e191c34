namespace Pricing.Tests;

/// <summary>At least one value of every stored type, and of each of its forms, by a name that the stored examples keep.</summary>
internal static class Examples
{
    public static readonly DateOnly Today = new(2027, 1, 11);
    public static readonly Smile X = Smile.FromQuotes(100, 0.5, [80, 100, 120], [0.34, 0.3, 0.28]);
    public static readonly Smile Y = Smile.FromQuotes(95, 0.5, [75, 95, 115], [0.27, 0.25, 0.26], SmileFit.Exact);
    public static readonly SpreadOption Option = SpreadOption.Spread(0.5, 4, OptionType.Put);
    public static readonly Model Model = new(VarianceProcess.Heston(0.09, 1.5, 0.08, 0.5), new(1, -0.5), new(0.8, -0.2, nu: 0.4), 0.5);

    private static readonly Leg[] Calendar = [new(1, "gas", "N27"), new(-1, "gas", "Q27")];

    public static Market Market => new Market(Today)
        .WithCurve("Gas", [new(new(2027, 7), 100, new(2027, 6, 28), volDecay: 0.5), new(new(2027, 8), 95, new(2027, 7, 28))])
        .WithSmile(new("gas", "N27"), X)
        .WithSmile(new("gas", "Q27"), Y)
        .WithSurface("oil", Surface.FromSmiles([Y, Smile.Flat(96, 1, 0.3)]))
        .WithRates(new([0.25, 1], [0.03, 0.04]))
        .WithCorrelation("oil", "gas", 0.4, expiry: 0.25)
        .WithCorrelation("gas", "oil", 0.5, expiry: 1)
        .WithFixing("oil", new(2027, 1, 8), 94)
        .WithHolidays([new(2027, 1, 18)])
        .WithHolidays([new(2027, 1, 19)], "oil")
        .WithMarks([new(new(Calendar, 5, 0.4), price: 5.5, tolerance: 0.01, id: "money")]);

    public static Portfolio Book => new(
    [
        new(new Contract(Calendar, 8, 0.4).AsStraddle().WithPayment(0.5), quantity: -2, id: "straddle"),
        new(new([new(1, "gas"), new(-1, "oil")], 2, Schedule.Daily(new(2027, 7, 12), new(2027, 7, 13)))),
        new(new([new Leg(1, "oil").WithForward(95).WithAverage(new(2027, 1, 8), new(2027, 1, 13))], 94, Schedule.AtLastFixing)),
        new Position(new([new Leg(1).WithSpot(9, 0.01).WithNormalVol(2), new Leg(-1).WithForward(8).WithNormalVol(1)], 1, 1))
            .WithCorrelation(0.3).WithRate(0.01),
        new(new([new(1, "coal")], 50, new DateOnly(2027, 6, 1)), id: "no market"),
    ]);

    public static Dictionary<string, object> All() => Smiles().Concat(Methods()).Concat(Models()).Concat(Books()).ToDictionary();

    private static IEnumerable<(string, object)> Smiles()
    {
        SmileQuotes quotes = new(100, 0.5, [new(80, 0.34, 0.1), new(90, 0.4), new(100, 0.3), new(120, 0.28)]);
        double[] prices = [100, 101, 99, 103, 102, 105, 104];
        var days = Enumerable.Range(0, prices.Length).Select(Today.AddDays).ToList();
        var (first, second) = (PriceHistory.FromPrices(days, prices), PriceHistory.FromPrices(days, prices.Reverse()));
        var posterior = CorrelationPosterior.FromHistories(first, second);
        var sabr = new Sabr(100, 0.5, alpha: 3, beta: 0.5, rho: -0.3, nu: 0.6);
        return
        [
            ("smile", X), ("flat smile", Smile.Flat(100, 1, 0.2)), ("tilted flat smile", Smile.Flat(100, 1, 0.2).Tilted(-0.1)),
            ("inverted smile", X.Inverted()), ("slid smile", X.WithForward(105, Sticky.Strike)), ("bumped smile", X.WithQuote(1, 0.31)),
            ("svi smile", quotes.ToSmile(SmileFit.Svi)), ("fitted sabr smile", quotes.ToSmile(SmileFit.Sabr)),
            ("sabr smile", sabr.ToSmile()), ("blended smile", Market.SmileOf("oil", 0.75)),
            ("decayed smile", Market.SmileOf(new("gas", "N27"), 0.25)), ("surface", Market.SurfaceOf("oil")),
            ("quotes", quotes), ("quote", quotes.Quotes[0]), ("svi", Svi.Fit(quotes)), ("sabr", sabr), ("sabr fit", Sabr.Fit(quotes, 0.7)),
            ("arbitrage", Arbitrage.Find([quotes])[0]), ("parity pair", new ParityPair(100, 5, 4, 0.2)),
            ("parity", PutCallParity.Fit([new(100, 5, 4)], 0.99)), ("wing", new WingQuote(0.25, -0.01, 0.002)),
            ("delta quoting", new DeltaQuoting(1.1, 1, DeltaConvention.SpotPremiumAdjusted, 0.97)),
            ("history", first), ("returns", PairedReturns.FromHistories(first, second)), ("posterior", posterior),
            ("price interval", posterior.Price(Method.Lookup, Option, X, Y)),
        ];
    }

    private static IEnumerable<(string, object)> Methods()
    {
        var trade = new Trade(Option.WithExpiry(0.6), X, Y, 0.5);
        var correlation = Correlation.FromUpperTriangle(0.5, 0.3, 0.2);
        var fit = SharedVolFit.FromPair(X, Y, 0.5);
        var strip = new Strip([Option, Option.WithExpiry(3)], Surface.FromSmiles([X]), Surface.FromSmiles([Y]), 0.5)
            .WithRate(0.02).WithQuantities([1, -2]).WithForwards(1, [94, 93]);
        Method[] named =
            [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula];
        return
        [
            .. named.Append(Method.Joint).Select(method => (method.Name, method)),
            ("linear", Method.Linear(0.5)), ("own bounds", Method.BoundedBetween(0, 1.5)),
            ("option", Option), ("correlation", correlation), ("range", correlation.Range(0, 1)), ("trade", trade),
            ("digital", trade.WithPayoff(Payoff.Digital)), ("valuation", Method.Bounded.Price(trade)),
            ("warning", Method.Bounded.Price(trade).Warnings[0]), ("bounds", PriceBounds.Of(trade)),
            ("greeks", Method.Lookup.Greeks(new(SpreadOption.FromWeights(0.5, 1, [2, -1, -1]), [X, Y, Y], correlation))),
            ("greeks at a kink", Method.Lookup.Greeks(new(SpreadOption.Vanilla(0, 100), X))),
            ("vanilla greeks", Black.Greeks(OptionType.Call, 100, 105, 0.2, 1)),
            ("implied", Method.Lookup.ImplyCorrelation(trade, 8, 0, 1)),
            ("result", Method.Lookup.PriceAll([trade])[0]), ("error", Black.PriceAll([OptionType.Call], [-1], [1], [0.2], [1])[0]),
            ("fault", Method.Lookup.PriceAll([null])[0].Fault), ("shared-vol fit", fit), ("residual", fit.Residuals[0]),
            ("joint fit", JointFit.FromPair(X, Y, 0.5)), ("marked fit", JointFit.FromMarks(X, Y, [Mark.FromOption(Option, 7)])),
            ("strip", strip), ("strip valuation", Method.Lookup.PriceStrip(strip)), ("strip greeks", Method.Lookup.GreeksStrip(strip)),
        ];
    }

    private static IEnumerable<(string, object)> Models()
    {
        var simulation = new Simulation(Model, 0.5, paths: 1000, seed: 7, steps: 4).WithThreads(1);
        return
        [
            ("heston", Model.Variance), ("lognormal", VarianceProcess.Lognormal(0.04, 0.5)),
            ("rough", VarianceProcess.RoughBergomi(0.04, 1.2, 0.1)), ("model leg", Model.Legs[1]), ("model", Model),
            ("heston fit", HestonFit.FromPair(X, Y, 0.5)), ("simulation", simulation), ("slice", simulation.Slice(200, 400)),
            ("estimate", simulation.Price(Option, [100, 95])),
            ("own estimate", simulation.PricePayoff((paths, payoffs) => paths.Forwards(0, 2).CopyTo(payoffs), [100, 95])),
        ];
    }

    private static IEnumerable<(string, object)> Books()
    {
        var scenario = Scenario.Forwards(-0.1, "gas", Sticky.Strike).Then(Scenario.Vols(0.01)).Then(Scenario.Correlations(0.02));
        var risk = Book.Risk(Market);
        var totals = risk.Totals(RiskBy.Contract);
        var explained = Book.Explain(Market, Market.Shifted(scenario));
        var pair = Market.FitMarks()[0];
        var average = Book.Positions[2].Contract;
        var history =
            new CurveHistory(Enumerable.Range(1, 3).Select(day => new PastPrice(Today.AddDays(-day), "oil", 90 + day * day, 0.3)));
        var hub = Smile.FromNormalQuotes(-0.2, 0.5, [-1, 0, 1], [1.2, 1, 1.1]);
        return
        [
            ("date", new Moment(Today)), ("years", new Moment(0.5)), ("month", new ContractMonth(2027, 7)),
            ("underlying", Calendar[0].Underlying), ("future", Market.CurveOf("gas")[0]), ("rates", Market.Rates),
            ("scenario", scenario), ("shift", scenario.Shifts[0]), ("market", Market.WithExactExpiries()),
            ("shifted market", Market.Shifted(scenario)), ("mark", Market.Marks[0].WithRate(0.01)),
            ("leg", new Leg(2, "oil").WithVol(0.2).WithSmileExpiry(Today)), ("window", average.Legs[0].Window),
            ("once", Schedule.Once(Today)), ("last fixing", average.Schedule), ("daily", Schedule.Daily(Today, Today, Days.All)),
            ("monthly", Schedule.Monthly(Today, Today)), ("monthly average", Schedule.MonthlyAverage(Today, Today)),
            ("contract", new Contract(Calendar, 90, 0.4).WithPayoff(Payoff.BestOf)), ("position", Book.Positions[3]), ("portfolio", Book),
            ("portfolio value", risk), ("position value", risk.Positions[0]), ("progress", risk.Positions[2].Average),
            ("totals", totals), ("bucket", totals.Buckets[0]), ("pair bucket", totals.Pairs[0]), ("quote vega", risk.VegaByQuote()[0]),
            ("scenario value", risk.Stress([scenario])[0]), ("explanation", explained), ("parts", explained.Total),
            ("position correlation", Book.ImplyCorrelations(Market, [11, 20, 1, 1, 1], Method.Lookup)[0]),
            ("past price", history.Prices[0]), ("curve history", history),
            ("value at risk", new Portfolio([Book.Positions[2]]).Price(Market).ValueAtRisk(history, 0.5, groups: ["desk"])[0]),
            ("normal smile", hub), ("ticked market", Market.WithForward(Calendar[0].Underlying, 101).WithSmile("hub", hub)),
            ("american", new Contract(Calendar, 5, 0.4).AsAmerican()),
            ("pair fit", pair), ("mark fit", pair.Marks[0]), ("spread smile", Market.FamilyOf(pair.First, pair.Second)[0]),
        ];
    }
}
