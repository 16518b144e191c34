namespace Pricing;

/// <summary>Where a convention reads one trade's smiles and what it finds there, with the derivatives along any direction.</summary>
/// <param name="convention">The convention.</param>
/// <param name="trade">A trade without zero weights.</param>
/// <param name="widenings">The legs' <see cref="AtmFit.Widening"/>. Without them, a* keeps its window as a vol or the expiry moves.</param>
internal readonly struct MovingLookups(Convention convention, Trade trade, AtmFit[]? widenings = null)
{
    private readonly double[] amounts = trade.CallAmounts();

    [MethodImpl(AggressiveOptimization)]
    public OptimalityCondition<Jet> Condition(in InputDirection direction)
    {
        var legs = new LegValues<Jet>(trade.Legs, stackalloc Jet[LegValues<Jet>.RoomFor(trade.Legs)]);
        Fill(legs, direction);
        return OptimalityCondition.Of(legs, trade.CallStrike, stackalloc Jet[trade.Legs]);
    }

    /// <summary>Writes each leg's log-moneyness.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Points(in InputDirection direction, Span<Jet> points)
    {
        var legs = new LegValues<Jet>(trade.Legs, stackalloc Jet[LegValues<Jet>.RoomFor(trade.Legs)]);
        Span<Jet> weights = stackalloc Jet[trade.Legs];
        Fill(legs, direction);
        var choice = Lookups.Find(convention, legs, trade.CallStrike, weights, points);
        for (var leg = 0; leg < points.Length; leg++)
        {
            if (double.IsNaN(points[leg].Value) || Lookups.IsUsersOwn(convention, points.Length))
            {
                var (own, level) = legs.LevelOf(leg, trade.CallStrike);
                var weight = WeightChoice.Defined(weights[leg].Value, choice.Denominator.Value);
                points[leg] = Lookups.Unusual(convention, trade, trade.CallStrike, leg, (weight, own, level), direction.Move(leg).Slide);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Vols(in InputDirection direction, Span<Jet> vols)
    {
        Points(direction, vols);
        for (var leg = 0; leg < vols.Length; leg++)
        {
            vols[leg] = trade.SmileOf(leg).Curve.Read(vols[leg], direction.Move(leg));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Fill(in LegValues<Jet> legs, in InputDirection direction)
    {
        for (var leg = 0; leg < legs.Count; leg++)
        {
            legs.Amounts[leg] = direction.Amount(leg, amounts[leg]);
            if (convention.UsesSkews)
            {
                (legs.AtmVols[leg], legs.Skews[leg], _) = direction.Fit(leg, trade.SmileOf(leg), widenings?[leg] ?? default);
            }

            for (var earlier = 0; earlier < leg; earlier++)
            {
                legs.Correlation(leg, earlier) = direction.Correlation(leg, earlier, trade.Correlation[leg, earlier]);
            }
        }
    }
}
