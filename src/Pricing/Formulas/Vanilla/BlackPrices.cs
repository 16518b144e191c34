namespace Pricing.Formulas;

/// <summary><see cref="BlackFormula.Prices"/> over any number of options, for <see cref="Lanes.Run{TWork}"/>.</summary>
internal readonly ref struct BlackPrices(
    ReadOnlySpan<double> types,
    ReadOnlySpan<double> forwards,
    ReadOnlySpan<double> strikes,
    ReadOnlySpan<double> totalVols,
    Span<double> prices) : ITileWork
{
    private readonly ReadOnlySpan<double> types = types;
    private readonly ReadOnlySpan<double> forwards = forwards;
    private readonly ReadOnlySpan<double> strikes = strikes;
    private readonly ReadOnlySpan<double> totalVols = totalVols;
    private readonly Span<double> prices = prices;

    public void Run<T>(int start, int count)
        where T : unmanaged, ILanes<T> =>
        BlackFormula.Prices<T>(types[start..], forwards[start..], strikes[start..], totalVols[start..], prices.Slice(start, count));
}
