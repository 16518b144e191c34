namespace Pricing.Portfolios;

/// <summary>Brings marks that were quoted before prices moved up to date, so that they can be fitted beside a new one.</summary>
internal static class StaleMarks
{
    /// <summary>Each price moves by as much as the default method's has, under the dependence that the marks set.</summary>
    public static IEnumerable<Mark> CarriedTo(MarketState market, IEnumerable<Mark> marks)
    {
        if (market.MarkedIn is not { } quoted)
        {
            return marks;
        }

        var pricer = new ClaimPricer(method: null, market.Fits);
        return marks.Select(mark => Result.Of(() => PriceIn(market, mark) - PriceIn(quoted, mark)) is { IsOk: true } move
            ? mark with { Price = Math.Max(mark.Price + move.Value, 0) }
            : mark);

        double PriceIn(MarketState state, Mark mark) => pricer.Resolve(mark.Position, state).Claims.Sum(pricer.Value);
    }
}
