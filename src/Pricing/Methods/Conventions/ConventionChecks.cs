using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// A convention reads other vols for each option, so its prices belong to no one distribution. These checks find where that shows.
/// Each starts with a cheap test, which most trades pass.
/// </summary>
internal readonly struct ConventionChecks(Convention convention, Trade trade, FlatSpread spread, double weightPull)
{
    /// <summary>Neighbouring strikes lie this many of the payoff's standard deviations away, as on a usual ladder.</summary>
    private const double StrikeGap = 0.5;

    /// <summary>At high vols the gap is held to this share of the largest leg.</summary>
    private const double WidestGap = 0.3;

    /// <summary>A gain below this share of the payoff's standard deviation is not worth a word.</summary>
    private const double LeastGain = 5e-4;

    /// <summary>
    /// The vols' movement takes away at most about this share of the flat-vol density, or the neighbours are priced to find out.
    /// </summary>
    private const double SafeShare = 0.5;

    private static string Advice => $"use {Method.SharedVol.Name}";

    public ValueList<Warning> After(ValueList<Warning> others, double price)
    {
        if (spread.Legs == 1 || trade.IsLognormal || trade.Option.Expiry == 0 || CallForm.IsCertain(spread.Amounts, spread.Strike))
        {
            return others;
        }

        var arbitrage = StrikeArbitrage(price);
        var breach = VanillaBounds.IsWellInside(trade, spread.Amounts, spread.Vols)
            ? null
            : VanillaBounds.Check(trade, price, Method.SharedVol);
        var unsteady = convention.UsesSkews ? UnsteadyWeights() : null;
        return (arbitrage ?? breach ?? unsteady) is null
            ? others
            : new([.. others, .. new[] { arbitrage, breach, unsteady }.OfType<Warning>()]);
    }

    private Warning? StrikeArbitrage(double price)
    {
        var deviation = trade.SpreadDeviation();
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(spread.Amounts));
        var gap = Math.Min(StrikeGap * deviation, WidestGap * largest);
        if (gap == 0 || AtStrike(spread.Strike - gap) is not { } below || AtStrike(spread.Strike + gap) is not { } above
            || IsGentle(below, above, gap))
        {
            return null;
        }

        var fallBefore = below.Price() - price;
        var fallAfter = price - above.Price();
        var least = LeastGain * deviation;
        if (Math.Min(fallBefore, fallAfter) < -least || Math.Max(fallBefore, fallAfter) > gap + least)
        {
            return new(WarningKind.StrikeArbitrage, $"this convention's prices at nearby strikes leave a call-spread arbitrage: {Advice}");
        }

        return fallBefore - fallAfter < -least
            ? new(WarningKind.StrikeArbitrage, $"this convention's prices at nearby strikes leave a butterfly arbitrage: {Advice}")
            : null;
    }

    /// <summary>The same call at another strike, with the vols read there. Null if the convention has no price for it.</summary>
    private FlatSpread? AtStrike(double strike)
    {
        try
        {
            return spread with { Strike = strike, Vols = Lookups.Vols(convention, trade, new(spread.Amounts, strike)) };
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is not null)
        {
            return null;
        }
    }

    /// <summary>
    /// In the normal model, a vol s that varies with the strike scales the density by (1 − z·s′)² + s·s″, at z deviations from the
    /// money. The legs' changes are added by size, so none can hide another.
    /// </summary>
    private bool IsGentle(FlatSpread below, FlatSpread above, double gap)
    {
        var root = Math.Sqrt(spread.Expiry);
        var slope = 0.0;
        var curvature = 0.0;
        for (var leg = 0; leg < spread.Legs; leg++)
        {
            var size = Math.Abs(spread.Amounts[leg]) * root;
            slope += size * Math.Abs(above.Vols[leg] - below.Vols[leg]) / (2 * gap);
            curvature += size * Math.Abs(above.Vols[leg] - 2 * spread.Vols[leg] + below.Vols[leg]) / (gap * gap);
        }

        var deviation = spread.NormalVol() * root;
        var distance = Math.Abs(Sums.Of(spread.Amounts) - spread.Strike) / deviation;
        return VanillaBounds.IsNearlyNormal(spread.Vols, spread.Expiry)
            && (1 + 2 * distance) * slope + deviation * curvature < SafeShare;
    }

    /// <summary>
    /// Splits the vegas and correlation sensitivities of the payoff's normal variance into what fixed weights give, and the rest.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private Warning? UnsteadyWeights()
    {
        Span<double> exposures = stackalloc double[spread.Legs];
        exposures.Clear();
        for (var i = 0; i < spread.Legs; i++)
        {
            for (var j = 0; j < spread.Legs; j++)
            {
                exposures[i] += spread.Amounts[i] * spread.Amounts[j] * spread.Vols[j] * spread.Correlation[i, j];
            }
        }

        var (fixedVega, fixedCorrelation) = (0.0, 0.0);
        for (var i = 0; i < spread.Legs; i++)
        {
            fixedVega += Math.Abs(exposures[i]);
            for (var j = 0; j < i; j++)
            {
                fixedCorrelation += Math.Abs(spread.Amounts[i] * spread.Vols[i] * spread.Amounts[j] * spread.Vols[j]);
            }
        }

        var mostPerInput = weightPull * fixedVega;
        if (spread.Legs == 2 && 2 * mostPerInput < fixedVega
            && mostPerInput * Math.Max(trade.SmileOf(0).AtmVol, trade.SmileOf(1).AtmVol) < fixedCorrelation)
        {
            return null;
        }

        var (movingVega, movingCorrelation) = (0.0, 0.0);
        for (var i = 0; i < spread.Legs; i++)
        {
            movingVega += Math.Abs(ThroughVols(InputDirection.OfVol(i), exposures) - exposures[i]);
            for (var j = 0; j < i; j++)
            {
                movingCorrelation += Math.Abs(ThroughVols(InputDirection.OfCorrelation(i, j), exposures));
            }
        }

        return movingVega > fixedVega || movingCorrelation > fixedCorrelation
            ? new(WarningKind.UnsteadyRisk, $"most of this price's vega or correlation risk is only a* moving: {Advice}")
            : null;
    }

    [MethodImpl(AggressiveOptimization)]
    private double ThroughVols(in InputDirection direction, ReadOnlySpan<double> exposures)
    {
        Span<Jet> vols = stackalloc Jet[spread.Legs];
        Lookups.Find(convention, trade, new(spread.Amounts, spread.Strike), direction, stackalloc Jet[spread.Legs], vols);
        var sum = 0.0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            sum += exposures[leg] * vols[leg].Slope;
        }

        return sum;
    }
}
