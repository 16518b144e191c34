namespace Pricing;

/// <summary>
/// The cheap tests that <see cref="ConventionChecks"/> start with, which most trades pass. Each gives a mask of those that do.
/// </summary>
/// <param name="lanes">Trades of two legs or more.</param>
/// <param name="vols">The vols that were read.</param>
internal readonly ref struct ConventionScreens<T>(TradeLanes<T> lanes, ReadOnlySpan<T> vols)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Neighbouring strikes lie this many of the payoff's standard deviations away, as on a usual ladder.</summary>
    private const double StrikeGap = 0.5;

    /// <summary>At high vols the gap is held to this share of the largest leg.</summary>
    private const double WidestGap = 0.3;

    /// <summary>
    /// The vols' movement takes away at most about this share of the flat-vol density, or the neighbours are priced to find out.
    /// </summary>
    private const double SafeShare = 0.5;

    /// <summary>
    /// Changes in two vols that cancel for normal legs need not for lognormal ones, so this share of each leg's counts in any case.
    /// </summary>
    private const double Uncancelled = 0.4;

    private readonly TradeLanes<T> lanes = lanes;
    private readonly ReadOnlySpan<T> vols = vols;
    private readonly T normalVol = lanes.NormalVol(vols);

    /// <summary>Whether the exercise is in doubt, and time is left.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T IsOpen()
    {
        T canGain = lanes.Strike < 0, canLose = lanes.Strike > 0;
        foreach (var amount in lanes.Legs.Amounts)
        {
            canGain |= amount > 0;
            canLose |= amount < 0;
        }

        return canGain & canLose & (lanes.RootOfExpiry > 0);
    }

    /// <summary>The payoff's standard deviation at the at-the-money vols, and how far away the neighbouring strikes are.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (T Deviation, T Gap) Ladder()
    {
        var deviation = lanes.NormalVol(lanes.Legs.AtmVols) * lanes.RootOfExpiry;
        return (deviation, T.Min(deviation * StrikeGap, Largest(lanes.Legs.Amounts) * WidestGap));
    }

    /// <summary>
    /// In the normal model, a vol s that varies with the strike scales the density by (1 − z·s′)² + s·s″, at z deviations from the
    /// money. A trade without vols at a neighbouring strike passes.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public T IsGentle(ReadOnlySpan<T> below, ReadOnlySpan<T> above, T gap)
    {
        var lower = lanes.NormalVol(below);
        var upper = lanes.NormalVol(above);
        var rise = T.Abs(upper - lower);
        var bend = T.Max(2 * normalVol - lower - upper, 0);
        for (var leg = 0; leg < vols.Length; leg++)
        {
            var size = T.Abs(lanes.Legs.Amounts[leg]) * Uncancelled;
            rise += size * T.Abs(above[leg] - below[leg]);
            bend += size * T.Abs(above[leg] - 2 * vols[leg] + below[leg]);
        }

        var deviation = normalVol * lanes.RootOfExpiry;
        var distance = T.Abs(Money()) / deviation;
        var share = ((distance + StrikeGap / 2) * rise + deviation * bend / gap) * lanes.RootOfExpiry / gap;
        return (VanillaBounds.IsNearlyNormal(Largest(vols), lanes.RootOfExpiry) & (share < SafeShare)) | ~T.Equal(rise, rise);
    }

    [MethodImpl(AggressiveOptimization)]
    public T IsWellInsideBounds()
    {
        if (vols.Length != 2)
        {
            return 0;
        }

        T sizeX = T.Abs(lanes.Legs.Amounts[0]), sizeY = T.Abs(lanes.Legs.Amounts[1]);
        return VanillaBounds.IsWellInside(
            Money(),
            normalVol,
            Largest(vols),
            lanes.RootOfExpiry,
            (sizeX * lanes.LeastVols[0], sizeX * lanes.MostVols[0]),
            (sizeY * lanes.LeastVols[1], sizeY * lanes.MostVols[1]));
    }

    /// <summary>
    /// Whether the vegas or correlation sensitivities of the payoff's normal variance come mostly from the weights' moving. This test is
    /// final, and is made in full only if a trade that is asked about needs it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public T IsUnsteady(Convention convention, in WeightChoice<T> choice, scoped Span<T> points, T asked)
    {
        Span<T> exposures = stackalloc T[vols.Length];
        lanes.Exposures(vols, exposures);
        var fixedRisks = FixedRisks(exposures);
        var isDoubtful = asked & ~IsSurelySteady(choice, points, exposures, fixedRisks);
        if (!T.Any(isDoubtful))
        {
            return 0;
        }

        var (vega, correlation) = MovingRisks(convention, exposures);
        return isDoubtful & ((vega > fixedRisks.Vega) | (correlation > fixedRisks.Correlation));
    }

    /// <summary>The vega and correlation risk of the payoff's normal variance, were the weights fixed.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (T Vega, T Correlation) FixedRisks(scoped ReadOnlySpan<T> exposures)
    {
        T vega = 0, correlation = 0, earlier = 0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            var risk = T.Abs(lanes.Legs.Amounts[leg] * vols[leg]);
            vega += T.Abs(exposures[leg]);
            correlation += risk * earlier;
            earlier += risk;
        }

        return (vega, correlation);
    }

    /// <summary>What the weights' moving adds to those.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (T Vega, T Correlation) MovingRisks(Convention convention, scoped ReadOnlySpan<T> exposures)
    {
        var lookups = new MovingLookups<T>(convention, lanes, stackalloc Jets<T>[MovingLookups<T>.RoomFor(vols.Length)]);
        Span<Jets<T>> moving = stackalloc Jets<T>[vols.Length];
        T vega = 0, correlation = 0;
        for (var i = 0; i < vols.Length; i++)
        {
            vega += T.Abs(lookups.ThroughVols(InputDirection.OfVol(i), exposures, moving).Slope - exposures[i]);
            for (var j = 0; j < i; j++)
            {
                correlation += T.Abs(lookups.ThroughVols(InputDirection.OfCorrelation(i, j), exposures, moving).Slope);
            }
        }

        return (vega, correlation);
    }

    /// <summary>Whether two legs' vols cannot move through a* by enough to match those risks.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T IsSurelySteady(
        in WeightChoice<T> choice, scoped Span<T> points, scoped ReadOnlySpan<T> exposures, (T Vega, T Correlation) risks)
    {
        if (vols.Length != 2)
        {
            return 0;
        }

        var a = choice.A;
        var perWeight = T.Abs((exposures[0] * Response(0, points[0]) + exposures[1] * Response(1, points[1])) / a);

        // These are a*'s derivatives times its denominator, were each leg's share of its side as large as it can be.
        T skewX = lanes.Legs.Skews[0], skewY = lanes.Legs.Skews[1], correlation = lanes.Legs.Correlation(1, 0);
        var perVol = T.Abs(skewX - a * (skewX + correlation * skewY)) + T.Abs(skewY - a * (skewY + correlation * skewX));
        var perCorrelation = T.Abs(a * skewX * lanes.Legs.AtmVols[1]) + T.Abs(a * skewY * lanes.Legs.AtmVols[0]);
        var pull = perWeight / T.Abs(choice.Denominator);
        return (pull * perVol < risks.Vega) & (pull * perCorrelation < risks.Correlation);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Largest(ReadOnlySpan<T> values)
    {
        T largest = 0;
        foreach (var value in values)
        {
            largest = T.Max(largest, T.Abs(value));
        }

        return largest;
    }

    /// <summary>How far the forwards are in the money.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Money()
    {
        T sum = 0;
        foreach (var amount in lanes.Legs.Amounts)
        {
            sum += amount;
        }

        return sum - lanes.Strike;
    }

    /// <summary>The change in a leg's vol per relative change in its point, by a forward difference.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Response(int leg, T point)
    {
        const double Step = 1e-6;
        return (lanes.VolsAt(leg, point * (1 + Step), forgives: true) - vols[leg]) * (1 / Step);
    }
}
