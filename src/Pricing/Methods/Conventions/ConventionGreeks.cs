using static Pricing.GreeksTable;

namespace Pricing;

/// <summary>
/// A convention's Greeks by the chain rule: the flat-vol Greeks, plus the vegas times the exact movement of the vols that it reads.
/// </summary>
/// <param name="convention">The convention.</param>
/// <param name="sticky">What smiles are held by.</param>
/// <param name="valuations">The trades' valuations.</param>
/// <param name="results">Receives their Greeks.</param>
internal readonly ref struct ConventionGreeks(
    Convention convention, Sticky sticky, ReadOnlySpan<Result<Valuation>> valuations, Span<Result<Greeks>> results) : IVectorOfTrades
{
    private readonly ReadOnlySpan<Result<Valuation>> valuations = valuations;
    private readonly Span<Result<Greeks>> results = results;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(scoped TradeLanes<T> lanes, int start)
        where T : unmanaged, ILanes<T>
    {
        var legs = lanes.Legs.Count;
        var spreads = new FlatSpread[lanes.Trades.Length];
        for (var lane = 0; lane < spreads.Length; lane++)
        {
            spreads[lane] = FlatSpread.Of(lanes.Trades[lane], valuations[start + lane].Value.Working.Vols());
        }

        // The vols as each forward moves in turn.
        var lookups = new MovingLookups<T>(convention, lanes, stackalloc Jets<T>[MovingLookups<T>.RoomFor(legs)], refits: true);
        Span<Jets<T>> moves = stackalloc Jets<T>[legs * legs];
        Span<T> isMoved = stackalloc T[legs];
        isMoved.Clear();
        for (var i = 0; i < legs; i++)
        {
            lookups.Vols(InputDirection.OfForwards(i, i, sticky), moves.Slice(i * legs, legs));
            for (var leg = 0; leg < legs; leg++)
            {
                isMoved[leg] |= ~T.Equal(moves[i * legs + leg].Slope, 0);
            }
        }

        var flat = new FlatGreekLanes<T>(spreads, isMoved, stackalloc T[FlatGreekLanes<T>.RoomFor(legs)]);
        Span<T> totals = stackalloc T[Length(legs)];
        flat.Values.CopyTo(totals);
        AddForwardGreeks(lookups, flat, moves, lanes.Forwards, totals);
        AddOtherGreeks(lookups, flat.Vegas, totals);
        for (var lane = 0; lane < spreads.Length; lane++)
        {
            var valuation = valuations[start + lane].Value;
            results[start + lane] = new(Finish(lanes.Trades[lane], spreads[lane], valuation, totals, flat.Vegas, lane));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddOtherGreeks<T>(scoped in MovingLookups<T> lookups, scoped ReadOnlySpan<T> vegas, scoped Span<T> totals)
        where T : unmanaged, ILanes<T>
    {
        var legs = vegas.Length;
        Span<Jets<T>> vols = stackalloc Jets<T>[legs];
        totals[ThetaIndex] -= lookups.ThroughVols(InputDirection.OfExpiry, vegas, vols).Slope;
        for (var i = 0; i < legs; i++)
        {
            totals[VegaIndex(legs, i)] = lookups.ThroughVols(InputDirection.OfVol(i), vegas, vols).Slope;
            totals[SkewIndex(legs, i)] = lookups.ThroughVols(InputDirection.OfSkew(i), vegas, vols).Slope;
            for (var j = 0; j < i; j++)
            {
                totals[CorrelationIndex(legs, i, j)] += lookups.ThroughVols(InputDirection.OfCorrelation(i, j), vegas, vols).Slope;
            }
        }
    }

    /// <summary>The vanna and volga terms of the gamma in forwards i and j.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T SecondOrder<T>(scoped in FlatGreekLanes<T> flat, scoped ReadOnlySpan<Jets<T>> moves, int i, int j)
        where T : unmanaged, ILanes<T>
    {
        var legs = flat.Vegas.Length;
        T sum = 0;
        for (var k = 0; k < legs; k++)
        {
            sum += flat.Vanna(i, k) * moves[j * legs + k].Slope + flat.Vanna(j, k) * moves[i * legs + k].Slope;
            for (var l = 0; l < legs; l++)
            {
                sum += flat.Volga(k, l) * moves[i * legs + k].Slope * moves[j * legs + l].Slope;
            }
        }

        return sum;
    }

    /// <summary>Adds to the deltas and gammas, and puts them per unit of the forwards.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddForwardGreeks<T>(
        scoped in MovingLookups<T> lookups,
        scoped in FlatGreekLanes<T> flat,
        scoped ReadOnlySpan<Jets<T>> moves,
        scoped ReadOnlySpan<T> forwards,
        scoped Span<T> totals)
        where T : unmanaged, ILanes<T>
    {
        var legs = forwards.Length;
        Span<Jets<T>> vols = stackalloc Jets<T>[legs];
        Span<T> bends = stackalloc T[legs];
        for (var i = 0; i < legs; i++)
        {
            var own = MovingLookups<T>.Weighted(moves.Slice(i * legs, legs), flat.Vegas);
            bends[i] = own.Curvature;
            totals[DeltaIndex(i)] = (totals[DeltaIndex(i)] + own.Slope) / forwards[i];
            for (var j = 0; j <= i; j++)
            {
                var bend = i == j
                    ? bends[i]
                    : (lookups.ThroughVols(InputDirection.OfForwards(i, j, sticky), flat.Vegas, vols).Curvature - bends[i] - bends[j]) / 2;
                ref var gamma = ref totals[GammaIndex(legs, i, j)];
                gamma = (gamma + bend + SecondOrder(flat, moves, i, j)) / forwards[i] / forwards[j];
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private Greeks Finish<T>(Trade trade, in FlatSpread spread, Valuation valuation, scoped Span<T> totals, scoped Span<T> vegas, int lane)
        where T : unmanaged, ILanes<T>
    {
        var table = new GreeksTable(spread.Legs);
        for (var i = 0; i < totals.Length; i++)
        {
            table.Values[i] = totals[i].Lane(lane);
        }

        table.Price = valuation.Price;
        for (var leg = 0; leg < spread.Legs && trade.IsLognormal && convention.UsesSkews; leg++)
        {
            table.Skew(leg) = vegas[leg].Lane(lane) * TiltResponseOnFlatSmiles(trade, leg) ?? table.Skew(leg);
        }

        var warnings = (ValueList<Warning>)valuation.Warnings;
        var atKink = table.Price == 0 && Sums.Of(spread.Amounts) == spread.Strike;
        return new(table, atKink ? new([.. warnings, table.MarkKink(spread.Amounts, spread.NormalVol() > 0)]) : warnings);
    }

    /// <summary>
    /// Flat smiles are read with a = 1 only because any weight would do. Once one is tilted, it has an a* of its own, unless this is null.
    /// </summary>
    private double? TiltResponseOnFlatSmiles(Trade trade, int leg)
    {
        // a* is the same for a tilt of any size. This one is clear of what counts as noise, and keeps vols positive near the money.
        var smile = trade.Smiles[leg];
        var tilt = 100 * OptimalityCondition.SmileNoise * trade.Smiles.Max(other => other.AtmVol);
        var tilted = trade.WithSmile(leg, smile.WithCurve(new RaisedCurve(smile.Curve, Shift: 0, tilt)));
        var reader = convention;
        var reading = Result.Of(() => Reading.Of(reader, tilted));
        if (!reading.IsOk || smile.AtmVol == 0 || smile.Curve.Min == smile.Curve.Max)
        {
            return null;
        }

        var strike = Math.Max(reading.Value.Working.Strikes()[leg], 1 / InputRules.Largest);
        return smile.Curve.TiltResponse(Elementary.OddLogRatio(strike, smile.Forward));
    }
}
