using Pricing.Formulas;
using Pricing.Smiles;
using static Pricing.Formulas.GreeksTable;

namespace Pricing.Methods.Conventions;

/// <summary>
/// A convention's Greeks by the chain rule: the flat-vol Greeks, plus the vegas times the exact movement of the vols that it reads.
/// </summary>
internal sealed class ConventionGreeks<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The relative step for vanna and volga, which are forward differences of the analytic deltas and vegas.</summary>
    private const double VolStep = 1e-6;

    private readonly Reading<T> reading;
    private readonly MovingReading<T> moving;
    private readonly Sticky sticky;
    private readonly int legs;

    /// <summary>The Greeks at fixed vols, laid out as in a <see cref="GreeksTable"/>. Deltas and gammas are per relative move.</summary>
    private readonly T[] flat;

    /// <summary>The derivatives of those in each leg's vol. They are 0 or null where no forward moves that vol.</summary>
    private readonly T[]?[] perVol;

    /// <summary>How the vols move with each forward in turn.</summary>
    private readonly Jets<T>[][] moves;

    [MethodImpl(AggressiveOptimization)]
    public ConventionGreeks(Reading<T> reading, Sticky sticky)
    {
        (this.reading, this.sticky, legs) = (reading, sticky, reading.Lanes.Legs);
        moving = new(reading.Convention, reading.Lanes);
        moves = new Jets<T>[legs][];
        for (var i = 0; i < legs; i++)
        {
            moves[i] = new Jets<T>[legs];
            moving.Vols(new(Input.Forwards, i, i, sticky), moves[i]);
        }

        int[] moved = [.. Enumerable.Range(0, legs).Where(leg => T.Any(IsMoved(leg)))];
        List<FlatLanes<T>> spreads = [reading.Flat, .. moved.Select(Raised)];
        var greeks = FlatLanes<T>.RelativeGreeks(spreads);
        flat = greeks[0];
        perVol = new T[legs][];
        foreach (var (i, leg) in moved.Index())
        {
            T step = spreads[1 + i].Vols[leg] - reading.Vols[leg], isMoved = IsMoved(leg);
            perVol[leg] = [.. greeks[1 + i].Select((raised, entry) => T.Select(isMoved, (raised - flat[entry]) / step, 0))];
        }
    }

    /// <summary>Writes the Greeks of the trades, which have these valuations.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Report(ReadOnlySpan<Valuation> valuations, Span<Greeks> greeks)
    {
        var totals = Totals();
        for (var lane = 0; lane < reading.Lanes.Trades.Length; lane++)
        {
            var (trade, table) = (reading.Lanes.Trades[lane], new GreeksTable(legs));
            Lanes.InLane<T>(totals, lane).CopyTo(table.Values, 0);
            table.Price = valuations[lane].Price;
            for (var leg = 0; leg < legs && trade.IsLognormal && reading.Convention.UsesSkews; leg++)
            {
                table.Skew(leg) = flat[VegaIndex(legs, leg)].Lane(lane) * TiltResponseOnFlatSmiles(trade, leg) ?? table.Skew(leg);
            }

            var warnings = (ValueList<Warning>)valuations[lane].Warnings;
            if (table.Price == 0 && reading.Flat.InLane(lane) is var spread && Sums.Of(spread.Amounts) == spread.Strike)
            {
                warnings = new([.. warnings, table.MarkKink(spread.Amounts, spread.NormalVol() > 0)]);
            }

            greeks[lane] = new(table, warnings);
        }
    }

    /// <summary>The chain rule.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T[] Totals()
    {
        T[] totals = [.. flat];
        var terms = reading.Lanes.Terms;
        totals[ThetaIndex] -= Along(new(Input.Expiry)).Slope;
        for (var i = 0; i < legs; i++)
        {
            var own = Through(moves[i], flat);
            totals[DeltaIndex(i)] = (flat[DeltaIndex(i)] + own.Slope) / terms.Legs[i].Forward;
            totals[VegaIndex(legs, i)] = Along(new(Input.Vol, i)).Slope;
            totals[SkewIndex(legs, i)] = Along(new(Input.Skew, i)).Slope;
            for (var j = 0; j <= i; j++)
            {
                var bend = own.Curvature;
                if (j < i)
                {
                    bend = (Along(new(Input.Forwards, i, j, sticky)).Curvature - bend - Through(moves[j], flat).Curvature) / 2;
                    totals[CorrelationIndex(legs, i, j)] += Along(new(Input.Correlation, i, j)).Slope;
                }

                var gamma = flat[GammaIndex(legs, i, j)] + bend + VannaAndVolga(i, j);
                totals[GammaIndex(legs, i, j)] = gamma / terms.Legs[i].Forward / terms.Legs[j].Forward;
            }
        }

        return totals;
    }

    [MethodImpl(AggressiveOptimization)]
    private Jets<T> Along(InputDirection direction) => Through(moving.Vols(direction, stackalloc Jets<T>[legs]), flat);

    /// <summary>What the vols' movement does to a price that has these Greeks.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Jets<T> Through(ReadOnlySpan<Jets<T>> vols, T[] greeks)
    {
        Jets<T> sum = default;
        for (var leg = 0; leg < legs; leg++)
        {
            sum.Slope += vols[leg].Slope * greeks[VegaIndex(legs, leg)];
            sum.Curvature += vols[leg].Curvature * greeks[VegaIndex(legs, leg)];
        }

        return sum;
    }

    /// <summary>What the movement of the deltas and vegas with the vols adds to the gamma in forwards i and j.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T VannaAndVolga(int i, int j)
    {
        T sum = 0;
        for (var k = 0; k < legs; k++)
        {
            if (perVol[k] is { } change)
            {
                sum += change[DeltaIndex(i)] * moves[j][k].Slope + change[DeltaIndex(j)] * moves[i][k].Slope;
                sum += moves[i][k].Slope * Through(moves[j], change).Slope;
            }
        }

        return sum;
    }

    private T IsMoved(int leg) => moves.Aggregate(default(T), (isMoved, vols) => isMoved | ~T.Equal(vols[leg].Slope, 0));

    [MethodImpl(AggressiveOptimization)]
    private FlatLanes<T> Raised(int leg)
    {
        // Legs that nearly cancel make the price turn on a scale well below the leg's own vol. A tiny leg's effect is lost in rounding
        // unless its step is well above.
        T[] vols = [.. reading.Vols];
        var scale = reading.Lanes.NormalVol(vols) / T.Abs(reading.Lanes.Terms.Legs[leg].Amount);
        vols[leg] += VolStep * T.Max(T.Min(T.Max(scale, 1e-3 * vols[leg]), 1e3 * vols[leg]), 1e-6);
        return reading.Flat with { Vols = vols };
    }

    /// <summary>
    /// Flat smiles are read with a = 1 only because any weight would do. Once one is tilted, it has an a* of its own, unless this is null.
    /// </summary>
    private double? TiltResponseOnFlatSmiles(Trade trade, int leg)
    {
        // a* is the same for a tilt of any size. This one is clear of what counts as noise, and keeps vols positive near the money.
        var smile = trade.SmileOf(leg);
        var tilt = 100 * OptimalWeight.SmileNoise * trade.Smiles.Max(other => other.AtmVol);
        var tilted = trade.WithSmile(leg, smile.WithCurve(new RaisedCurve(smile.Curve, Shift: 0, tilt)));
        var point = Result.Of(() => new Reading<OneLane>(reading.Convention, [tilted]).Points[leg].First);
        return point.IsOk && smile.AtmVol > 0 && smile.Curve.Min < smile.Curve.Max ? smile.Curve.TiltResponse(point.Value) : null;
    }
}
