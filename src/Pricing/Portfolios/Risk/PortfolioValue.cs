using Pricing.Portfolios;

namespace Pricing;

/// <summary>A portfolio in one market, by one method. Its sums leave out the positions that have no value, and count them.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PortfolioValue
{
    internal PortfolioValue(ValueList<Position> positions, Market market, ClaimPricer pricer, Sticky? sticky, Job job)
    {
        Market = market;
        Method = pricer.Chosen;
        Positions = new ValueList<PositionValue>(ValuesOf(positions, market, pricer, sticky, job));
    }

    /// <summary>For reading one that was stored.</summary>
    private PortfolioValue(ValueList<PositionValue> positions, Market market, Method? method)
    {
        Market = market;
        Method = method;
        Positions = positions;
    }

    /// <summary>Each position's value, in the portfolio's order.</summary>
    public IReadOnlyList<PositionValue> Positions { get; }

    /// <summary>The sum of the positions' values.</summary>
    public double Value => Positions.Sum(position => position.Value ?? 0);

    /// <summary>How many positions have no value.</summary>
    public int Errors => Positions.Count(position => position.Fault is not null);

    private Market Market { get; }

    private Method? Method { get; }

    private PositionValue[] Valued => [.. Positions.Where(position => position.Fault is null)];

    /// <summary>The value, and the Greeks if they were asked for, summed by asset or by contract.</summary>
    public Totals Totals(RiskBy by = RiskBy.Asset) => Pricing.Totals.Of(Positions, by);

    /// <summary>The derivative of the value in each quoted vol of each smile that the portfolio reads.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<QuoteVega> VegaByQuote(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new ValueList<QuoteVega>(
            new QuoteBumps(Array.ConvertAll(Valued, value => value.Position), new(Market.State.HoldingMarks()), Method)
                .Run(new(progress, cancellation)));

    /// <summary>The derivative of the value in the price of each of the market's marks, in their order.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Result<double>> RiskByMark(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var bumps = new MarkBumps(Valued, Market.State, new(Method));
        return new ValueList<Result<double>>(new Job(progress, cancellation).Map(Market.Marks.Count, chunk: 1, bumps.Slope));
    }

    /// <summary>The value after each scenario, by full revaluation.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<ScenarioValue> Stress(
        IEnumerable<Scenario> scenarios, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Scenario[] all = [.. scenarios];
        var job = new Job(progress, cancellation);
        var pricer = new ClaimPricer(Method);
        var before = Valued;
        var positions = new ValueList<Position>(Array.ConvertAll(before, value => value.Position));
        return new ValueList<ScenarioValue>([.. all.Select(After)]);

        ScenarioValue After(Scenario scenario, int index)
        {
            var after = ValuesOf(positions, Market.Shifted(scenario), pricer, sticky: null, job.Part(index, all.Length));
            return ScenarioValue.Of(scenario, before, after);
        }
    }

    private static PositionValue[] ValuesOf(ValueList<Position> positions, Market market, ClaimPricer pricer, Sticky? sticky, Job job) =>
    [
        .. Appraisal.All(positions.Count, i => pricer.Resolve(positions[i], market.State), pricer, sticky, job)
            .Select((appraisal, i) => new PositionValue(positions[i], appraisal)),
    ];
}
