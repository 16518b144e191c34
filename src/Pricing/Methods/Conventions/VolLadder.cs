namespace Pricing;

/// <summary>
/// What a convention reads for some trades: each leg's point and vol at their own strikes and, where the
/// <see cref="ConventionScreens{T}"/> need them, the vols around those. A vol around is NaN where the convention has none.
/// </summary>
internal readonly ref struct VolLadder<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Neighbouring strikes lie this many of the payoff's standard deviations away, as on a usual ladder.</summary>
    public const double StrikeGap = 0.5;

    /// <summary>At high vols the gap is held to this share of the largest leg.</summary>
    private const double WidestGap = 0.3;

    /// <summary>The share of itself by which a point is moved for <see cref="Response"/>.</summary>
    private const double Nudge = 1e-6;

    /// <summary>The sets of points, with one point for each leg in each.</summary>
    private const int OwnSet = 0, LowerSet = 1, UpperSet = 2, NudgedSet = 3, Sets = 4;

    public readonly WeightChoice<T> Choice;

    /// <summary>The payoff's standard deviation at the at-the-money vols, and how far away the neighbouring strikes are.</summary>
    public readonly T Deviation, Gap;

    private readonly Span<T> points, vols;
    private readonly int legs;

    /// <param name="convention">The convention.</param>
    /// <param name="lanes">The trades. Were they passed by reference, the ladder would be built aside and copied.</param>
    /// <param name="room">As long as <see cref="RoomFor"/> says.</param>
    /// <exception cref="ArgumentException">The convention cannot read one of the trades.</exception>
    [MethodImpl(AggressiveOptimization)]
    public VolLadder(Convention convention, scoped TradeLanes<T> lanes, Span<T> room)
    {
        legs = lanes.Legs.Count;
        var sets = legs == 1 || lanes.AreLognormal() ? 1 : legs == 2 && convention.UsesSkews ? Sets : Sets - 1;
        points = room[..(sets * legs)];
        vols = room.Slice(points.Length, points.Length);
        if (HasNeighbours)
        {
            Deviation = lanes.NormalVol(lanes.Legs.AtmVols) * lanes.RootOfExpiry;
            Gap = T.Min(Deviation * StrikeGap, Lanes.LargestSize<T>(lanes.Legs.Amounts) * WidestGap);
        }

        ReadOnlySpan<T> strikes = [lanes.Strike, lanes.Strike - Gap, lanes.Strike + Gap];
        strikes = HasNeighbours ? strikes : strikes[..1];
        Choice = Lookups.Find(convention, lanes, strikes, points[..(strikes.Length * legs)]);
        for (var i = NudgedSet * legs; i < points.Length; i++)
        {
            points[i] = points[i - NudgedSet * legs] * (1 + Nudge);
        }

        lanes.VolsAt(points, vols);
    }

    /// <summary>Vanillas have none, and nor do trades on flat smiles: their prices belong to one distribution.</summary>
    public bool HasNeighbours => points.Length > legs;

    public Span<T> Points => Set(points, OwnSet);

    public Span<T> Vols => Set(vols, OwnSet);

    /// <summary>The vols at the lower neighbouring strike.</summary>
    public Span<T> Below => Set(vols, LowerSet);

    public Span<T> Above => Set(vols, UpperSet);

    public static int RoomFor(int legs) => 2 * Sets * legs;

    /// <summary>The change in a leg's vol per relative change in its point. It is read only for two legs, if a* is used.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Response(int leg) => (vols[NudgedSet * legs + leg] - vols[leg]) * (1 / Nudge);

    [MethodImpl(AggressiveInlining)]
    private Span<T> Set(Span<T> all, int set) => all.Slice(set * legs, legs);
}
