namespace Pricing.Methods.Conventions;

/// <summary>
/// A convention reads other vols for each option, so its prices belong to no one distribution. These checks find where that shows, by
/// reading the smiles again for options near each trade.
/// </summary>
internal readonly struct ConventionChecks<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>At high vols, neighbouring strikes are held within this share of the largest leg.</summary>
    private const double WidestGap = 0.3;

    /// <summary>A gain below this share of the payoff's standard deviation is not worth a word.</summary>
    private const double LeastGain = 5e-4;

    /// <summary>The step of the differences that show what the weights' moving does.</summary>
    private const double Nudge = 1e-6;

    private readonly Reading<T> reading;
    private readonly TradeLanes<T> lanes;
    private readonly T[] vols;

    /// <summary>The payoff's standard deviation at the at-the-money vols, and how far away the neighbouring strikes are.</summary>
    private readonly T deviation, gap;

    /// <summary>The prices at those strikes. They are NaN if the trade passed the <see cref="StrikeScreen"/>.</summary>
    private readonly T priceBelow, priceAbove;

    /// <summary>Masks: whether there is anything to check, and whether the risks come mostly from the weights' moving.</summary>
    private readonly T isOpen, isUnsteady;

    [MethodImpl(AggressiveOptimization)]
    public ConventionChecks(Reading<T> reading)
    {
        (this.reading, lanes, vols) = (reading, reading.Lanes, reading.Vols);
        if (lanes.Legs == 1 || Array.TrueForAll(lanes.Trades, trade => trade.IsLognormal))
        {
            return;
        }

        var terms = lanes.Terms;
        Span<T> atmVols = stackalloc T[lanes.Legs];
        T canGain = terms.Strike < 0, canLose = terms.Strike > 0, largestLeg = 0;
        for (var leg = 0; leg < lanes.Legs; leg++)
        {
            atmVols[leg] = terms.Legs[leg].AtmVol;
            canGain |= terms.Legs[leg].Amount > 0;
            canLose |= terms.Legs[leg].Amount < 0;
            largestLeg = T.Max(largestLeg, T.Abs(terms.Legs[leg].Amount));
        }

        isOpen = canGain & canLose & (lanes.RootOfExpiry > 0);
        deviation = lanes.NormalVol(atmVols) * lanes.RootOfExpiry;
        gap = T.Min(deviation * StrikeScreen.StrikeGap, largestLeg * WidestGap);

        // These hold points until they are read: the lower neighbour's, the upper's, and the trade's own at nudged weights.
        Span<T> around = stackalloc T[3 * lanes.Legs];
        Span<T> below = around[..lanes.Legs], above = around.Slice(lanes.Legs, lanes.Legs), nudged = around[(2 * lanes.Legs)..];
        FindPoints(terms with { Strike = terms.Strike - gap }, below);
        FindPoints(terms with { Strike = terms.Strike + gap }, above);
        for (var leg = 0; leg < lanes.Legs; leg++)
        {
            nudged[leg] = reading.Weights[leg] + Nudge;
        }

        Lookups.Place(reading.Convention, lanes.Trades, terms, nudged, forgives: true);
        lanes.VolsAt(around, around, forgives: true);
        (priceBelow, priceAbove) = NeighboursPrices(below, above);
        isUnsteady = reading.Convention.UsesSkews ? IsUnsteady(nudged) : 0;
    }

    private static string Advice => $"use {Method.SharedVol.Name}";

    /// <summary>Adds what is wrong with one trade's price.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddWarnings(int lane, double price, List<Warning> warnings)
    {
        var trade = lanes.Trades[lane];
        if (!isOpen.IsSet(lane) || trade.IsLognormal)
        {
            return;
        }

        if (StrikeArbitrage(lane, price) is { } kind)
        {
            var message = $"this convention's prices at nearby strikes leave a {kind} arbitrage: {Advice}";
            warnings.Add(new(WarningKind.StrikeArbitrage, message));
        }

        var isInside = trade.Legs == 2 && VanillaBounds.IsWellInside(trade, vols[0].Lane(lane), vols[1].Lane(lane));
        if (!isInside && VanillaBounds.Check(trade, price, advice: Method.SharedVol) is { } breach)
        {
            warnings.Add(breach);
        }

        if (isUnsteady.IsSet(lane))
        {
            warnings.Add(new(WarningKind.UnsteadyRisk, $"most of this price's vega or correlation risk is only a* moving: {Advice}"));
        }
    }

    /// <summary>The kind of arbitrage between a price and its neighbours', if there is one.</summary>
    [MethodImpl(AggressiveInlining)]
    private string? StrikeArbitrage(int lane, double price)
    {
        var least = LeastGain * Lanes.Of(deviation, lane);
        var fallBefore = Lanes.Of(priceBelow, lane) - price;
        var fallAfter = price - Lanes.Of(priceAbove, lane);
        var mostFall = Lanes.Of(gap, lane) + least;
        return fallBefore < -least || fallAfter < -least || fallBefore > mostFall || fallAfter > mostFall ? "call-spread"
            : fallBefore - fallAfter < -least ? "butterfly"
            : null;
    }

    [MethodImpl(AggressiveOptimization)]
    private (T Below, T Above) NeighboursPrices(Span<T> below, Span<T> above)
    {
        var isSafe = ~isOpen | ~(gap > 0) | StrikeScreen.Passes(lanes, gap, below, vols, above);
        if (T.All(isSafe))
        {
            return (double.NaN, double.NaN);
        }

        var strike = lanes.Terms.Strike;
        var prices = FlatLanes<T>.Prices(new(lanes, strike - gap, [.. below], isSafe), new(lanes, strike + gap, [.. above], isSafe));
        return (prices[0], prices[1]);
    }

    /// <summary>Whether the weights' moving adds more vega or correlation risk to the normal variance than it has without.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T IsUnsteady(Span<T> nudgedVols)
    {
        var terms = lanes.Terms;
        var exposures = lanes.Exposures(vols, stackalloc T[lanes.Legs]);
        T fixedVega = 0, movingVega = 0, fixedCorrelation = 0, movingCorrelation = 0;
        for (var i = 0; i < lanes.Legs; i++)
        {
            fixedVega += T.Abs(exposures[i]);
            movingVega += T.Abs(MovingRisk(ref terms.Legs[i].AtmVol, exposures, nudgedVols));
            for (var j = 0; j < i; j++)
            {
                fixedCorrelation += T.Abs(terms.Legs[i].Amount * vols[i] * terms.Legs[j].Amount * vols[j]);
                movingCorrelation += T.Abs(MovingRisk(ref terms.Correlation(i, j), exposures, nudgedVols));
            }
        }

        return (movingVega > fixedVega) | (movingCorrelation > fixedCorrelation);
    }

    /// <summary>Half that variance's derivative in one of the trades' terms, as far as it comes from the weights' moving.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T MovingRisk(ref T term, Span<T> exposures, Span<T> nudgedVols)
    {
        Span<T> weights = stackalloc T[lanes.Legs];
        T original = term;
        term += Nudge;
        reading.Convention.Weigh(lanes.Terms, weights);
        term = original;

        T change = 0;
        for (var leg = 0; leg < lanes.Legs; leg++)
        {
            change += exposures[leg] * (nudgedVols[leg] - vols[leg]) * (weights[leg] - reading.Weights[leg]);
        }

        return change * (1 / (Nudge * Nudge));
    }

    /// <summary>The points of options near the trades. They are NaN where the convention has none, and then raise no warning.</summary>
    [MethodImpl(AggressiveInlining)]
    private void FindPoints(in SpreadTerms<T> terms, Span<T> points)
    {
        reading.Convention.Weigh(terms, weights: points);
        Lookups.Place(reading.Convention, lanes.Trades, terms, points, forgives: true);
    }
}
