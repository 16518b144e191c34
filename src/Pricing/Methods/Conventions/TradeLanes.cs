namespace Pricing;

/// <summary>Trades with the same number of legs and no zero weights, one to a lane. Spare lanes repeat the last.</summary>
internal readonly ref struct TradeLanes<T>
    where T : unmanaged, ILanes<T>
{
    public readonly ReadOnlySpan<Trade> Trades;
    public readonly LegValues<T> Legs;

    private readonly Span<T> room;

    /// <summary>A bit for each leg on which all the trades have one curve, which can then be read for all at once.</summary>
    private readonly int sharedCurves;

    /// <param name="trades">At most a vector of them.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    [MethodImpl(AggressiveOptimization)]
    public TradeLanes(ReadOnlySpan<Trade> trades, Span<T> room)
    {
        var count = trades[0].Legs;
        Trades = trades;
        this.room = room;
        Legs = new(count, room[(2 + 3 * count)..]);
        for (var lane = 0; lane < T.Count; lane++)
        {
            var trade = trades[Math.Min(lane, trades.Length - 1)];
            Strike.SetLane(lane, trade.CallStrike);
            RootOfExpiry.SetLane(lane, trade.Option.Expiry);
            for (var leg = 1; leg < count; leg++)
            {
                for (var earlier = 0; earlier < leg; earlier++)
                {
                    Legs.Correlation(leg, earlier).SetLane(lane, trade.Correlation[leg, earlier]);
                }
            }
        }

        RootOfExpiry = T.Sqrt(RootOfExpiry);
        for (var leg = 0; leg < count; leg++)
        {
            sharedCurves |= GatherLeg(leg) ? 1 << leg : 0;
        }
    }

    /// <summary>That of the option written as a call.</summary>
    public ref T Strike => ref room[0];

    public ref T RootOfExpiry => ref room[1];

    public Span<T> Forwards => room.Slice(2, Legs.Count);

    /// <summary>The legs' <see cref="Smile.NearVols"/>.</summary>
    public Span<T> LeastVols => room.Slice(2 + Legs.Count, Legs.Count);

    public Span<T> MostVols => room.Slice(2 + 2 * Legs.Count, Legs.Count);

    public static int RoomFor(int legs) => 2 + 3 * legs + LegValues<T>.RoomFor(legs);

    public bool AreLognormal()
    {
        var lane = 0;
        while (lane < Trades.Length && Trades[lane].IsLognormal)
        {
            lane++;
        }

        return lane == Trades.Length;
    }

    /// <summary>Writes each leg's log-moneyness. If the convention has none for a trade, it is NaN or the call throws.</summary>
    [MethodImpl(AggressiveOptimization)]
    public WeightChoice<T> FindPoints(Convention convention, T strike, Span<T> points, bool forgives)
    {
        Span<T> weights = stackalloc T[points.Length];
        var choice = Lookups.Find(convention, Legs, strike, weights, points);
        var isUsersOwn = Lookups.IsUsersOwn(convention, points.Length);
        for (var leg = 0; leg < points.Length; leg++)
        {
            if (isUsersOwn || !T.All(T.Equal(points[leg], points[leg])))
            {
                var usual = isUsersOwn ? double.NaN : points[leg];
                points[leg] = Unusual(convention, strike, leg, usual, (weights[leg], choice.Denominator), forgives);
            }
        }

        return choice;
    }

    /// <summary>Writes the vols at some sets of points, each with a point for every leg. A point that is NaN gives NaN.</summary>
    /// <exception cref="ArgumentException">A user's function fails in the first set. In any other, its vol is NaN.</exception>
    [MethodImpl(AggressiveOptimization)]
    public void VolsAt(ReadOnlySpan<T> points, Span<T> vols)
    {
        // All of a leg's reads are made in one go, since each alone would wait for the one before.
        var (legs, perLeg) = (Legs.Count, points.Length / Legs.Count * T.Count);
        Span<double> reads = stackalloc double[legs * perLeg];
        for (int leg = 0, read = 0; leg < legs; leg++)
        {
            for (var i = leg; i < points.Length; i += legs, read += T.Count)
            {
                reads.Set(read, points[i] & T.Equal(points[i], points[i]));
            }
        }

        for (var leg = 0; leg < legs; leg++)
        {
            ReadInPlace(leg, reads.Slice(leg * perLeg, perLeg));
        }

        for (int leg = 0, read = 0; leg < legs; leg++)
        {
            for (var i = leg; i < points.Length; i += legs, read += T.Count)
            {
                vols[i] = reads.At<T>(read) | ~T.Equal(points[i], points[i]);
            }
        }
    }

    /// <summary>The vol of the payoff, were the legs to move in straight lines at these vols.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T NormalVol(ReadOnlySpan<T> vols)
    {
        if (vols.Length == 2)
        {
            return Margrabe.VolOfSum(Legs.Amounts[0] * vols[0], Legs.Amounts[1] * vols[1], Legs.Correlation(1, 0));
        }

        Span<T> exposures = stackalloc T[vols.Length];
        Exposures(vols, exposures);
        T variance = 0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            variance += exposures[leg] * vols[leg];
        }

        return T.Sqrt(T.Max(variance, 0));
    }

    /// <summary>Writes half the derivative of that vol's square in each leg's vol.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Exposures(ReadOnlySpan<T> vols, Span<T> exposures)
    {
        Span<T> risks = stackalloc T[vols.Length];
        for (var leg = 0; leg < vols.Length; leg++)
        {
            risks[leg] = Legs.Amounts[leg] * vols[leg];
        }

        Legs.Correlate(risks, exposures);
        for (var leg = 0; leg < vols.Length; leg++)
        {
            exposures[leg] *= Legs.Amounts[leg];
        }
    }

    /// <summary>Turns whole vectors of a leg's points into vols.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ReadInPlace(int leg, Span<double> reads)
    {
        if ((sharedCurves >> leg & 1) != 0)
        {
            Trades[0].SmileOf(leg).Curve.VolInto(reads, reads);
            return;
        }

        for (var lane = 0; lane < Trades.Length; lane++)
        {
            var curve = Trades[lane].SmileOf(leg).Curve;
            reads[lane] = curve.Vol(reads[lane]);
            for (var i = lane + T.Count; i < reads.Length; i += T.Count)
            {
                reads[i] = curve.VolOrNaN(reads[i]);
            }
        }
    }

    /// <summary>Returns whether all the trades have one curve on this leg, and it cannot fail.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool GatherLeg(int leg)
    {
        ref T amounts = ref Legs.Amounts[leg], atmVols = ref Legs.AtmVols[leg], skews = ref Legs.Skews[leg];
        ref T forwards = ref Forwards[leg], leastVols = ref LeastVols[leg], mostVols = ref MostVols[leg];
        var curve = Trades[0].SmileOf(leg).Curve;
        var isShared = T.Count > 1 && !curve.CanFail;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var trade = Trades[Math.Min(lane, Trades.Length - 1)];
            var smile = trade.SmileOf(leg);
            amounts.SetLane(lane, CallForm.Amount(trade.Option, leg, smile.Forward));
            atmVols.SetLane(lane, smile.AtmVol);
            skews.SetLane(lane, smile.AtmSkew);
            forwards.SetLane(lane, smile.Forward);
            leastVols.SetLane(lane, smile.NearVols.Least);
            mostVols.SetLane(lane, smile.NearVols.Most);
            isShared &= ReferenceEquals(smile.Curve, curve);
        }

        return isShared;
    }

    /// <summary>A leg's points, with those that are NaN found by <see cref="Lookups.Unusual"/>.</summary>
    private T Unusual(Convention convention, T strike, int leg, T points, (T Weight, T Denominator) chosen, bool forgives)
    {
        var (own, level) = Legs.LevelOf(leg, strike);
        for (var lane = 0; lane < Trades.Length; lane++)
        {
            try
            {
                if (double.IsNaN(points.Lane(lane)))
                {
                    var weight = WeightChoice.Defined(chosen.Weight.Lane(lane), chosen.Denominator.Lane(lane));
                    var way = (weight, own.Lane(lane), level.Lane(lane));
                    points.SetLane(lane, Lookups.Unusual(convention, Trades[lane], strike.Lane(lane), leg, way));
                }
            }
            catch (ArgumentException thrown) when (forgives && Fault.In(thrown) is not null)
            {
                // The point stays NaN.
            }
        }

        return points;
    }
}
