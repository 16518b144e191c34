namespace Pricing;

/// <summary>Where a convention reads a trade's smiles.</summary>
internal static class Lookups
{
    /// <summary>
    /// How far out a smile without quotes is read, in standard deviations, when its look-up strike tends to 0 or infinity.
    /// </summary>
    private const double OpenReach = 8;

    /// <summary>As <see cref="Aim"/>, with the points held within the <see cref="WingReach"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WeightChoice<T> Find<T>(Convention convention, in TradeLanes<T> lanes, ReadOnlySpan<T> strikes, Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        var choice = Aim(convention, lanes, strikes, points);
        Hold(convention, lanes, points);
        return choice;
    }

    /// <summary>Holds sets of points within the <see cref="WingReach"/>, and tells whether any lay beyond its quotes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool Hold<T>(Convention convention, in TradeLanes<T> lanes, Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        var legs = lanes.Legs.Count;
        if (legs == 1 || IsUsersOwn(convention, legs))
        {
            return false;
        }

        var isAnyBeyond = false;
        for (var leg = 0; leg < legs; leg++)
        {
            T lowest = lanes.LowestQuotes[leg], highest = lanes.HighestQuotes[leg];
            for (var i = leg; i < points.Length; i += legs)
            {
                if (WingReach.IsAnyBeyond(points[i], lowest, highest))
                {
                    points[i] = WingReach.Held(points[i], lowest, highest, WingReach.RiskRatio(lanes.Legs, leg));
                    isAnyBeyond = true;
                }
            }
        }

        return isAnyBeyond;
    }

    /// <summary>
    /// Writes a set of points for each strike, and returns the choice at the first. A leg's point is the log-moneyness that lies its
    /// weight's share of the way to its level.
    /// </summary>
    /// <exception cref="ArgumentException">The convention has no point at the first strike. At any other, that point is NaN.</exception>
    [MethodImpl(AggressiveOptimization)]
    public static WeightChoice<T> Aim<T>(Convention convention, in TradeLanes<T> lanes, ReadOnlySpan<T> strikes, Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        // Each step is taken at all the strikes in turn, since at one strike it would wait for the step before.
        var legs = lanes.Legs.Count;
        Span<OptimalityCondition<T>> conditions = stackalloc OptimalityCondition<T>[strikes.Length];
        for (var set = 0; set < strikes.Length; set++)
        {
            conditions[set] = Condition(convention, lanes.Legs, strikes[set], leverages: points.Slice(set * legs, legs));
        }

        Span<T> weights = stackalloc T[points.Length];
        var choice = Weigh(convention, conditions[0], leverages: points[..legs], weights[..legs]);
        for (var set = 1; set < strikes.Length; set++)
        {
            Weigh(convention, conditions[set], leverages: points.Slice(set * legs, legs), weights.Slice(set * legs, legs));
        }

        if (IsUsersOwn(convention, legs))
        {
            Lanes.Fill(points, double.NaN);
        }
        else if (TryPlace(lanes.Legs, strikes, weights, points))
        {
            return choice;
        }

        for (var i = 0; i < points.Length; i++)
        {
            if (!T.All(T.Equal(points[i], points[i])))
            {
                var (set, leg) = Math.DivRem(i, legs);
                var chosen = (weights[i], conditions[set].Denominator);
                FillUnusual(convention, lanes, strikes[set], leg, chosen, ref points[i], forgives: set > 0);
            }
        }

        return choice;
    }

    /// <summary>What <see cref="Weigh"/> needs to know. It writes the legs' leverages.</summary>
    [MethodImpl(AggressiveInlining)]
    public static OptimalityCondition<T> Condition<T>(Convention convention, LegValues<T> legs, T strike, Span<T> leverages)
        where T : unmanaged, IReal<T> =>
        legs.Count > 1 && convention.UsesSkews ? OptimalityCondition.Of(legs, strike, leverages) : default;

    /// <summary>Writes each leg's weight.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WeightChoice<T> Weigh<T>(Convention convention, in OptimalityCondition<T> condition, Span<T> leverages, Span<T> weights)
        where T : unmanaged, IReal<T>
    {
        // A vanilla is read at its own strike by every convention.
        if (weights.Length == 1)
        {
            weights[0] = 1;
            return WeightChoice<T>.None;
        }

        // A generic virtual call costs more than the weights do, so the default convention is called directly.
        var choice = convention is BoundedConvention bounded
            ? bounded.Weigh(condition, leverages, weights)
            : convention.Weigh(condition, leverages, weights);
        return choice with { Denominator = condition.Denominator };
    }

    /// <summary>The log-moneyness of a leg's level, or NaN if that level is not positive.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Way<T>(in LegValues<T> legs, T strike, int leg)
        where T : unmanaged, IReal<T> => WayTo(legs.LevelOf(leg, strike));

    /// <summary>Whether a user's functions choose the points, so that the weights mean nothing.</summary>
    public static bool IsUsersOwn(Convention convention, int legs) => legs > 1 && convention is CustomConvention;

    [MethodImpl(AggressiveInlining)]
    private static T WayTo<T>((T Own, T Level) leg)
        where T : unmanaged, IReal<T> => T.Select(leg.Level > 0, T.LogRatio(leg.Level, leg.Own), double.NaN);

    /// <summary>Writes the points, and tells whether none of them is NaN.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static bool TryPlace<T>(LegValues<T> legs, ReadOnlySpan<T> strikes, ReadOnlySpan<T> weights, Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        T areNumbers = ~default(T);
        for (var leg = 0; leg < legs.Count; leg++)
        {
            T amount = legs.Amounts[leg], others = legs.Beside(leg);
            for (int set = 0, i = leg; set < strikes.Length; set++, i += legs.Count)
            {
                T point = weights[i] * WayTo(LegValues<T>.LevelFrom(amount, others, strikes[set]));
                points[i] = point;
                areNumbers &= T.Equal(point, point);
            }
        }

        return T.All(areNumbers);
    }

    /// <summary>Replaces those of a leg's points that are NaN by <see cref="Unusual"/>.</summary>
    private static void FillUnusual<T>(
        Convention convention, in TradeLanes<T> lanes, T strike, int leg, (T Weight, T Denominator) chosen, ref T points, bool forgives)
        where T : unmanaged, ILanes<T>
    {
        var (own, level) = lanes.Legs.LevelOf(leg, strike);
        for (var lane = 0; lane < lanes.Trades.Length; lane++)
        {
            try
            {
                if (double.IsNaN(points.Lane(lane)))
                {
                    var weight = WeightChoice.Defined(chosen.Weight.Lane(lane), chosen.Denominator.Lane(lane));
                    var way = (weight, own.Lane(lane), level.Lane(lane));
                    points.SetLane(lane, Unusual(convention, lanes.Trades[lane], strike.Lane(lane), leg, way));
                }
            }
            catch (ArgumentException thrown) when (forgives && Fault.In(thrown) is not null)
            {
                // The point stays NaN.
            }
        }
    }

    /// <summary>The point of a leg that has no weight or no level, or that a user chooses.</summary>
    /// <param name="convention">The convention.</param>
    /// <param name="trade">The trade.</param>
    /// <param name="strike">The strike that it is read for, written as a call's.</param>
    /// <param name="leg">The leg.</param>
    /// <param name="way">Its weight, and its <see cref="LegValues{T}.LevelOf"/>.</param>
    private static double Unusual(
        Convention convention, Trade trade, double strike, int leg, (double Weight, double Own, double Level) way) =>
        CallForm.IsCertain(trade.CallAmounts(), strike) ? 0
        : IsUsersOwn(convention, trade.Legs) ? ((CustomConvention)convention).PointOf(leg, way.Own, way.Level).Value
        : Limit(trade.SmileOf(leg), way.Weight);

    /// <summary>Where to aim when no positive forward of the leg puts the option at the money.</summary>
    private static double Limit(Smile smile, double weight)
    {
        if (weight == 0)
        {
            return 0;
        }

        // A lone quote has no wings, so it is read just beside itself.
        var end = weight > 0 ? smile.Curve.Min - 1e-8 : smile.Curve.Max + 1e-8;
        return double.IsInfinity(end) ? -Math.Sign(weight) * OpenReach * smile.AtmVol * Math.Sqrt(smile.Expiry)
            : smile.Curve.Min < smile.Curve.Max ? -Math.Sign(weight) * WingReach.Endless
            : end;
    }
}
