namespace Pricing;

/// <summary>
/// The cheap tests that <see cref="ConventionChecks"/> start with, which most trades pass. Each gives a mask of those that do.
/// </summary>
/// <param name="lanes">Trades of two legs or more.</param>
/// <param name="vols">The vols that were read.</param>
internal readonly ref struct ConventionScreens<T>(TradeLanes<T> lanes, ReadOnlySpan<T> vols)
    where T : unmanaged, ILanes<T>
{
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

    [MethodImpl(AggressiveInlining)]
    public T IsGentle(scoped in VolLadder<T> read) => StrikeScreen.Passes(lanes, read, normalVol, Money());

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
            Lanes.LargestSize(vols),
            lanes.RootOfExpiry,
            (sizeX * lanes.LeastVols[0], sizeX * lanes.MostVols[0]),
            (sizeY * lanes.LeastVols[1], sizeY * lanes.MostVols[1]));
    }

    /// <summary>
    /// Whether the vegas or correlation sensitivities of the payoff's normal variance come mostly from the weights' moving. This test is
    /// final, and is made in full only if a trade that is asked about needs it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public T IsUnsteady(Convention convention, scoped in VolLadder<T> read, T asked)
    {
        Span<T> exposures = stackalloc T[vols.Length];
        lanes.Exposures(vols, exposures);
        var fixedRisks = FixedRisks(exposures);
        var isDoubtful = asked & ~IsSurelySteady(read, exposures, fixedRisks);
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
    private T IsSurelySteady(scoped in VolLadder<T> read, scoped ReadOnlySpan<T> exposures, (T Vega, T Correlation) risks)
    {
        if (vols.Length != 2)
        {
            return 0;
        }

        var a = read.Choice.A;
        var perWeight = T.Abs((exposures[0] * read.Response(0) + exposures[1] * read.Response(1)) / a);

        // These are a*'s derivatives times its denominator, were each leg's share of its side as large as it can be.
        T skewX = lanes.Legs.Skews[0], skewY = lanes.Legs.Skews[1], correlation = lanes.Legs.Correlation(1, 0);
        var perVol = T.Abs(skewX - a * (skewX + correlation * skewY)) + T.Abs(skewY - a * (skewY + correlation * skewX));
        var perCorrelation = T.Abs(a * skewX * lanes.Legs.AtmVols[1]) + T.Abs(a * skewY * lanes.Legs.AtmVols[0]);
        var pull = perWeight / T.Abs(read.Choice.Denominator);
        return (pull * perVol < risks.Vega) & (pull * perCorrelation < risks.Correlation);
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
}
