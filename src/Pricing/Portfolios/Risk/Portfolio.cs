using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// Positions to value together. Each call uses every core unless told otherwise, and its result does not depend on their number.
/// Without a method, each option gets <see cref="Method.Joint"/>, or <see cref="Method.SharedVol"/> if it has over two legs.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Portfolio
{
    private readonly ValueList<Position> positions;

    /// <summary>Makes a portfolio.</summary>
    public Portfolio(IEnumerable<Position> positions)
    {
        Position[] all = [.. positions];
        foreach (var position in all)
        {
            Require.Given(position);
        }

        this.positions = new(all);
    }

    /// <summary>The positions.</summary>
    public IReadOnlyList<Position> Positions => positions;

    /// <summary>The present value of the whole.</summary>
    /// <exception cref="ArgumentException">A position has no value, or currencies differ. <see cref="Price"/> answers each.</exception>
    public double Value(Market market, Method? method = null, RunOptions? run = null)
    {
        var priced = Price(market, method, run);
        return priced.Positions.Index().FirstOrDefault(each => each.Item.Fault is not null) is (var place, { Fault: { } fault } failed)
            ? throw fault.Where($"in position {failed.Position.Id ?? $"{place + 1}"}")
            : priced.Value;
    }

    /// <summary>Each position's present value, or the reason that it has none.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public PortfolioValue Price(Market market, Method? method = null, RunOptions? run = null) =>
        new(positions, Require.Given(market), method, sticky: null, new(run));

    /// <summary>Each position's present value and Greeks.</summary>
    /// <inheritdoc cref="Price" path="/exception"/>
    public PortfolioValue Risk(Market market, Method? method = null, Sticky sticky = Sticky.Moneyness, RunOptions? run = null) =>
        new(positions, Require.Given(market), method, Require.Defined(sticky), new(run));

    /// <summary>Splits the profit from one market to a later one into its causes.</summary>
    /// <exception cref="ArgumentException">The second market's day is before the first's.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Explanation Explain(Market from, Market to, Method? method = null, RunOptions? run = null) =>
        Explainer.Run(positions, Require.Given(from), Require.Given(to), method, new(run));

    /// <summary>
    /// For each position, the correlation at which one unit of it has a present value. With two legs, any correlation that is given
    /// for them is ignored, and so are marks. With more, it is that of the one pair that has none.
    /// </summary>
    /// <exception cref="ArgumentException">There is not one price for each position.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<PositionCorrelation> ImplyCorrelations(
        Market market, IEnumerable<double> prices, Method? method = null, RunOptions? run = null)
    {
        double[] targets = [.. prices];
        Require.Length(targets.Length, positions.Count, nameof(prices));
        var job = new Job(run);
        var pricer = new ClaimPricer(method) { Cancellation = job.Cancellation };
        var state = Require.Given(market).State;
        return new ValueList<PositionCorrelation>(
            job.Map(targets.Length, chunk: 1, i => PositionCorrelation.Of(positions[i], state, targets[i], pricer)));
    }
}
