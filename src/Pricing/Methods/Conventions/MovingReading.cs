namespace Pricing.Methods.Conventions;

/// <summary>A <see cref="Reading{T}"/> with its exact derivatives along any direction: the same formulas, run on jets.</summary>
internal sealed class MovingReading<T>(Convention convention, TradeLanes<T> lanes)
    where T : unmanaged, ILanes<T>
{
    private readonly LegTerms<Jets<T>>[] legs = new LegTerms<Jets<T>>[lanes.Legs];
    private readonly Jets<T>[] correlations = new Jets<T>[lanes.Legs * lanes.Legs];

    /// <summary>Each smile's vol, slope and curvature at its point, which are the same in every direction.</summary>
    private Jets<T>[]? shapes;

    /// <summary>The trades' terms as they move. The next call overwrites them.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public SpreadTerms<Jets<T>> Terms(in InputDirection direction)
    {
        var still = lanes.Terms;
        var terms = new SpreadTerms<Jets<T>>(legs, correlations, new(still.Strike));
        for (var leg = 0; leg < legs.Length; leg++)
        {
            ref var own = ref still.Legs[leg];
            legs[leg].Amount = new(own.Amount, direction.Moves(Input.Forwards, leg) ? own.Amount : 0);
            legs[leg].LowestQuote = new Jets<T>(own.LowestQuote) - direction.Slide(leg);
            legs[leg].HighestQuote = new Jets<T>(own.HighestQuote) - direction.Slide(leg);
            legs[leg].AtmVol = new(own.AtmVol);
            legs[leg].Skew = new(own.Skew);
            for (var lane = 0; direction.MovesSmile(leg) && lane < lanes.Trades.Length; lane++)
            {
                var (level, skew, _) = direction.Fit(lanes.Trades[lane].SmileOf(leg));
                legs[leg].AtmVol.SetLane(lane, level);
                legs[leg].Skew.SetLane(lane, skew);
            }

            for (var earlier = 0; earlier < leg; earlier++)
            {
                var moves = direction.Moves(Input.Correlation, leg) && direction.Moves(Input.Correlation, earlier);
                terms.Correlation(leg, earlier) = new(still.Correlation(leg, earlier), moves ? 1 : 0);
            }
        }

        return terms;
    }

    /// <summary>Writes the log-moneyness at which each leg is read.</summary>
    public Span<Jets<T>> Points(InputDirection direction, Span<Jets<T>> points)
    {
        var terms = Terms(direction);
        Lookups.Weigh(convention, terms, weights: points);
        Lookups.Place(convention, lanes.Trades, terms, points, forgives: false, direction);
        return points;
    }

    /// <summary>Writes the vols there.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Span<Jets<T>> Vols(InputDirection direction, Span<Jets<T>> vols)
    {
        var points = Points(direction, vols);
        shapes ??= Shapes(points);
        for (var leg = 0; leg < legs.Length; leg++)
        {
            T rise = 0;
            for (var lane = 0; direction.MovesSmile(leg) && lane < lanes.Trades.Length; lane++)
            {
                rise.SetLane(lane, direction.Rise(lanes.Trades[lane].SmileOf(leg), points[leg].Value.Lane(lane)));
            }

            vols[leg] = (points[leg] + direction.Slide(leg)).Through(shapes[leg]);
            vols[leg].Slope += rise;
        }

        return vols;
    }

    private Jets<T>[] Shapes(Span<Jets<T>> points)
    {
        var found = new Jets<T>[legs.Length];
        for (var leg = 0; leg < legs.Length; leg++)
        {
            for (var lane = 0; lane < lanes.Trades.Length; lane++)
            {
                found[leg].SetLane(lane, lanes.Trades[lane].SmileOf(leg).Curve.Shape(points[leg].Value.Lane(lane)));
            }
        }

        return found;
    }
}
