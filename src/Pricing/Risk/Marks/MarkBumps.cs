namespace Pricing;

/// <summary>Finds the risk in each mark: it is moved, its pair is fitted again, and the positions on that pair are valued again.</summary>
internal sealed class MarkBumps(PositionValue[] positions, Market market, Method? method)
{
    /// <summary>As a share of the mark's price. Fits are good to about nine digits.</summary>
    private const double Step = 1e-4;

    private readonly ILookup<(string, string)?, Position> marked = positions
        .Where(value => value.IsMarked)
        .ToLookup(value => value.Position.MarkableAssets, value => value.Position);

    public Result<double> Slope(int index)
    {
        var mark = market.Marks[index];
        var step = Step * mark.Price;

        // A mark of no value is left out, and so moves nothing.
        return step == 0 ? new(0) : Result.Of(() => (ValueAt(mark.Price + step) - ValueAt(mark.Price - step)) / (2 * step));

        double ValueAt(double price)
        {
            var moved = market.State.WithMark(index, price);
            var pricer = new ClaimPricer(method, market);
            return marked[mark.Contract.Assets]
                .Sum(position => position.Quantity * pricer.Resolve(position, moved).Claims.Sum(pricer.Value));
        }
    }
}
