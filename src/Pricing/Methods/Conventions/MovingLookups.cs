namespace Pricing;

/// <summary>Where a convention reads some trades' smiles and what it finds there, with the derivatives along any direction.</summary>
internal readonly ref struct MovingLookups<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Convention convention;
    private readonly TradeLanes<T> lanes;
    private readonly bool refits, isAnyHeld;

    /// <summary>Each leg's point and <see cref="Lookups.Way"/> before anything moves, and its smile's shape at that point.</summary>
    private readonly Span<Jets<T>> points, ways, shapes;

    /// <summary>The points before they were held within the <see cref="WingReach"/>.</summary>
    private readonly Span<Jets<T>> aims;

    /// <param name="convention">The convention.</param>
    /// <param name="lanes">The trades.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    /// <param name="refits">
    /// Whether the at-the-money fits follow their smiles and windows. Otherwise they only rise with the vols, and the reach stays.
    /// </param>
    /// <exception cref="ArgumentException">The convention cannot read one of the trades.</exception>
    [MethodImpl(AggressiveOptimization)]
    public MovingLookups(Convention convention, TradeLanes<T> lanes, Span<Jets<T>> room, bool refits = false)
    {
        this.convention = convention;
        this.lanes = lanes;
        points = room[..lanes.Legs.Count];
        ways = room.Slice(points.Length, points.Length);
        shapes = room.Slice(2 * points.Length, points.Length);
        aims = room[(3 * points.Length)..];
        Span<T> found = stackalloc T[points.Length];
        Lookups.Aim(convention, lanes, [lanes.Strike], found);
        for (var leg = 0; leg < points.Length; leg++)
        {
            aims[leg] = new(found[leg]);
        }

        isAnyHeld = Lookups.Hold(convention, lanes, found);
        this.refits = refits && (convention.UsesSkews || isAnyHeld);
        for (var leg = 0; leg < points.Length; leg++)
        {
            points[leg] = new(found[leg]);
            ways[leg] = new(Lookups.Way(lanes.Legs, lanes.Strike, leg));
            shapes[leg] = default;
            for (var lane = 0; lane < lanes.Trades.Length; lane++)
            {
                shapes[leg].SetLane(lane, lanes.Trades[lane].SmileOf(leg).Curve.Shape(found[leg].Lane(lane)));
            }
        }
    }

    public static int RoomFor(int legs) => 4 * legs;

    /// <summary>That condition needs no look-up, so it can be had at a*'s pole too.</summary>
    public static OptimalityCondition<Jets<T>> Condition(TradeLanes<T> lanes, in InputDirection direction)
    {
        var legs = new LegValues<Jets<T>>(lanes.Legs.Count, stackalloc Jets<T>[LegValues<T>.RoomFor(lanes.Legs.Count)]);
        direction.Apply(lanes, legs, refits: false);
        return OptimalityCondition.Of(legs, new(lanes.Strike), stackalloc Jets<T>[legs.Count]);
    }

    /// <summary>Writes each leg's log-moneyness.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Points(in InputDirection direction, Span<Jets<T>> moving)
    {
        if (!convention.UsesSkews && !direction.MovesForwards && !isAnyHeld)
        {
            points.CopyTo(moving);
            return;
        }

        var legs = new LegValues<Jets<T>>(points.Length, stackalloc Jets<T>[LegValues<T>.RoomFor(points.Length)]);
        direction.Apply(lanes, legs, refits);
        Span<Jets<T>> weights = stackalloc Jets<T>[points.Length];
        var condition = Lookups.Condition(convention, legs, new(lanes.Strike), leverages: moving);
        Lookups.Weigh(convention, condition, leverages: moving, weights);
        for (var leg = 0; leg < moving.Length; leg++)
        {
            moving[leg] = weights[leg] * (direction.MovesForwards ? Lookups.Way(legs, new(lanes.Strike), leg) : ways[leg]);

            // A leg that has no level keeps its aim as its quotes slide.
            var slide = direction.Move(leg).Slide;
            var isUsual = T.Equal(moving[leg].Value, moving[leg].Value);
            moving[leg] = Lookups.IsUsersOwn(convention, moving.Length)
                ? UsersPoints(leg, legs.LevelOf(leg, new(lanes.Strike)))
                : Jets<T>.Select(new(isUsual), moving[leg], aims[leg] - slide);
            if (isAnyHeld)
            {
                Jets<T> lowest = new(lanes.LowestQuotes[leg]), highest = new(lanes.HighestQuotes[leg]);
                var riskRatio = refits ? WingReach.RiskRatio(legs, leg) : new(WingReach.RiskRatio(lanes.Legs, leg));
                moving[leg] = WingReach.Held(moving[leg], lowest - slide, highest - slide, riskRatio);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Vols(in InputDirection direction, Span<Jets<T>> vols)
    {
        Points(direction, vols);
        for (var leg = 0; leg < vols.Length; leg++)
        {
            var move = direction.Move(leg);
            vols[leg] = (vols[leg] + move.Slide).Through(shapes[leg]);
            vols[leg].Slope += move.Tilt.IsZero ? move.Shift.Slope : TiltResponses(leg);
        }
    }

    /// <summary>The sum of the vols, each times a factor that does not move.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Jets<T> ThroughVols(in InputDirection direction, ReadOnlySpan<T> factors, Span<Jets<T>> vols)
    {
        Vols(direction, vols);
        return Weighted(vols, factors);
    }

    [MethodImpl(AggressiveInlining)]
    public static Jets<T> Weighted(ReadOnlySpan<Jets<T>> vols, ReadOnlySpan<T> factors)
    {
        var sum = default(Jets<T>);
        for (var leg = 0; leg < vols.Length; leg++)
        {
            sum += new Jets<T>(vols[leg].Value * factors[leg], vols[leg].Slope * factors[leg], vols[leg].Curvature * factors[leg]);
        }

        return sum;
    }

    private T TiltResponses(int leg)
    {
        T responses = 0;
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            responses.SetLane(lane, lanes.Trades[lane].SmileOf(leg).Curve.TiltResponse(points[leg].Value.Lane(lane)));
        }

        return responses;
    }

    private Jets<T> UsersPoints(int leg, (Jets<T> Own, Jets<T> Level) way)
    {
        var chosen = points[leg];
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            if (!lanes.Trades[lane].AsCall().IsDecided)
            {
                chosen.SetLane(lane, ((CustomConvention)convention).PointOf(leg, way.Own.Lane(lane), way.Level.Lane(lane)));
            }
        }

        return chosen;
    }
}
