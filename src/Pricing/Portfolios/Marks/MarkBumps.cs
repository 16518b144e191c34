namespace Pricing.Portfolios;

/// <summary>
/// Finds the risk in each mark. The marks are fitted once. Each is then nudged along that fit's own derivatives, and only the positions
/// that read it are valued again.
/// </summary>
internal sealed class MarkBumps(PositionValue[] positions, MarketState market, ClaimPricer pricer)
{
    /// <summary>As a share of the mark's price. Implied correlations are good to about nine digits.</summary>
    private const double Step = 1e-5;

    private readonly ILookup<Mark, Position> readers = (
        from value in positions
        where value.IsMarked
        from mark in pricer.Resolve(value.Position, market).Claims.SelectMany(claim => claim.Marks).Distinct()
        select (Mark: mark, value.Position)).ToLookup(each => each.Mark, each => each.Position);

    public Result<double> Slope(int index)
    {
        var mark = market.Marks[index];
        var step = Step * mark.Price;

        // A mark that is given twice is fitted once, so its copies share the risk.
        var copies = market.Marks.Count(other => other.Price == mark.Price && other == mark);
        return step == 0 || !readers.Contains(mark)
            ? new(0)
            : Result.Of(() => (ValueAt(mark.Price + step) - ValueAt(mark.Price - step)) / (2 * step) / copies);

        double ValueAt(double price)
        {
            var moved = pricer.MarkingOf(market).Nudged(mark, price);
            return readers[mark].Sum(position => position.Quantity * moved.Resolve(position, market).Claims.Sum(pricer.Value));
        }
    }
}
