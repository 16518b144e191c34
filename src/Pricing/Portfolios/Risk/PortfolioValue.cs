using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// A portfolio in one market, by one method. Its sums leave out the positions that have no value, and count them. They never add two
/// currencies: each throws an <see cref="ArgumentException"/> instead, and <see cref="ByCurrency"/> gives parts that can be summed.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record PortfolioValue
{
    internal PortfolioValue(ValueList<Position> positions, Market market, Method? method, Sticky? sticky, Job job)
    {
        Market = market;
        Method = method;
        var pricer = job.Pricer(method, market.State);

        // Only the latest fits are kept, so positions that may share one are valued together.
        var places = Enumerable.Range(0, positions.Count);
        int[] order = [.. pricer.For(legs: 2).FitsSmiles ? Contract.ByLaw(places, place => positions[place].Contract) : places];
        var appraisals = Appraisal.All(order.Length, i => pricer.Resolve(positions[order[i]], market.State), pricer, sticky, job);
        var values = new PositionValue[order.Length];
        foreach (var (place, appraisal) in order.Zip(appraisals))
        {
            values[place] = new(positions[place], appraisal, market.State);
        }

        Positions = new ValueList<PositionValue>(values);
    }

    /// <summary>For a part of one, or one that was stored.</summary>
    internal PortfolioValue(ValueList<PositionValue> positions, Market market, Method? method)
    {
        Market = market;
        Method = method;
        Positions = positions;
    }

    /// <summary>Each position's value, in the portfolio's order.</summary>
    public IReadOnlyList<PositionValue> Positions { get; }

    /// <summary>The sum of the positions' values.</summary>
    public double Value => Valued.Sum(position => position.Value!.Value);

    /// <summary>The currency that all its positions have, or null if they have none or several.</summary>
    public string? Currency => Positions.Select(value => value.Currency).Distinct().ToList() is [var only] ? only : null;

    /// <summary>How many positions have no value.</summary>
    public int Errors => Positions.Count(position => position.Fault is not null);

    internal Market Market { get; }

    internal Method? Method { get; }

    /// <summary>The value, or null if the positions are in several currencies.</summary>
    internal double? ValueIfAny => Result.Of(() => Value) is { IsOk: true } sum ? sum.Value : null;

    /// <summary>The positions that have a value, once they are known to be in one currency.</summary>
    private PositionValue[] Valued
    {
        get
        {
            PositionValue[] valued = [.. Positions.Where(position => position.Fault is null)];
            CurrencyCode.OfSum(valued.Select(value => value.Currency), $"take each part of {nameof(ByCurrency)}()");
            return valued;
        }
    }

    /// <summary>A part for each currency, in the order in which the positions have them. An empty portfolio has none.</summary>
    public IReadOnlyList<PortfolioValue> ByCurrency() =>
        Positions.GroupBy(value => value.Currency, (_, same) => new PortfolioValue(same.ToValueList(), Market, Method)).ToValueList();

    /// <summary>The value, and the Greeks if they were asked for, summed by asset or by contract.</summary>
    public Totals Totals(RiskBy by = RiskBy.Asset) => Pricing.Totals.Of(Positions, by);

    /// <summary>The derivative of the value in each quoted vol of each smile that the portfolio reads.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<QuoteVega> VegaByQuote(RunOptions? run = null) => new ValueList<QuoteVega>(
        new QuoteBumps(Array.ConvertAll(Valued, value => value.Position), Market.State.HoldingMarks(), Method, new(run)).Run());

    /// <summary>The derivative of the value in the price of each of the market's marks, in their order.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Result<double>> RiskByMark(RunOptions? run = null)
    {
        var job = new Job(run);
        var bumps = new MarkBumps(Valued, Market.State, new(Method) { Cancellation = job.Cancellation });
        return new ValueList<Result<double>>(job.Map(Market.Marks.Count, chunk: 1, bumps.Slope));
    }

    /// <summary>The value after each scenario, by full revaluation.</summary>
    /// <exception cref="ArgumentException">A shift names an asset or a contract that neither the market nor a position has.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<ScenarioValue> Stress(IEnumerable<Scenario> scenarios, RunOptions? run = null) =>
        new Revaluation(Valued, Market.State, Method).Stress([.. scenarios], groups: null, new(run));

    /// <inheritdoc/>
    public override string ToString() =>
        Wording.Record("PortfolioValue", ("Positions", Positions), ("Value", ValueIfAny), ("Currency", Currency), ("Errors", Errors));

    internal Revaluation Revaluation() => new(Positions, Market.State, Method);
}
