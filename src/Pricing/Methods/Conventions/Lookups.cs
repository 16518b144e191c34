namespace Pricing;

/// <summary>
/// Where a convention reads a trade's smiles and what it finds there, with the derivatives along a <see cref="InputDirection"/>.
/// </summary>
internal static class Lookups
{
    /// <summary>
    /// How far out a smile without quotes is read, in standard deviations, when its look-up strike tends to 0 or infinity.
    /// </summary>
    private const double OpenReach = 8;

    /// <summary>
    /// Writes each leg's log-moneyness and vol. No amount may be zero, and a move of a vol or the expiry needs the legs' widenings.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static WeightChoice Find(
        Convention convention,
        Trade trade,
        CallForm call,
        in InputDirection direction,
        Span<Jet> logMoneyness,
        Span<Jet> vols,
        ReadOnlySpan<AtmFit> widenings = default)
    {
        var legs = trade.Legs;
        var callAmounts = call.Amounts;
        Span<Jet> amounts = stackalloc Jet[legs];
        Span<Jet> weights = stackalloc Jet[legs];
        Span<Jet> leverages = stackalloc Jet[legs];
        for (var i = 0; i < legs; i++)
        {
            amounts[i] = direction.Amount(i, callAmounts[i]);
        }

        // A vanilla is read at its own strike by every convention.
        weights[0] = 1;
        var condition = legs > 1 && convention.UsesSkews
            ? Condition(trade, amounts, call.Strike, direction, leverages, widenings)
            : default;
        var choice = legs == 1 ? default : convention.Weigh(condition, leverages, weights);
        var certain = call.IsDecided;
        for (var i = 0; i < legs; i++)
        {
            Jet level = call.Strike;
            for (var j = 0; j < legs; j++)
            {
                level -= j == i ? 0 : amounts[j];
            }

            var sign = Math.Sign(callAmounts[i]);
            var smile = trade.SmileOf(i);
            level = level * sign;
            var own = amounts[i] * sign;
            var reader = legs == 1 ? Method.Lookup : convention;
            logMoneyness[i] = certain
                ? 0
                : reader.PointOf(i, weights[i], own, level) ?? Limit(smile, weights[i].Value) - direction.Move(i).Slide;
            vols[i] = smile.Curve.Read(logMoneyness[i], direction.Move(i));
        }

        return choice with { Denominator = condition.Denominator.Value };
    }

    /// <summary>The vols that are read, with nothing moving.</summary>
    public static double[] Vols(Convention convention, Trade trade, CallForm call)
    {
        Span<Jet> read = stackalloc Jet[trade.Legs];
        Find(convention, trade, call, default, stackalloc Jet[trade.Legs], read);
        var vols = new double[read.Length];
        for (var leg = 0; leg < vols.Length; leg++)
        {
            vols[leg] = read[leg].Value;
        }

        return vols;
    }

    [MethodImpl(AggressiveOptimization)]
    public static OptimalityCondition Condition(
        Trade trade,
        ReadOnlySpan<Jet> amounts,
        double strike,
        in InputDirection direction,
        Span<Jet> leverages,
        ReadOnlySpan<AtmFit> widenings = default)
    {
        var legs = trade.Legs;
        Span<Jet> shares = stackalloc Jet[legs];
        Span<Jet> correlations = stackalloc Jet[legs * legs];
        Span<AtmFit> fits = stackalloc AtmFit[legs];
        Jet gains = Math.Max(-strike, 0);
        Jet losses = Math.Max(strike, 0);
        foreach (var amount in amounts)
        {
            (gains, losses) = amount.Value > 0 ? (gains + amount, losses) : (gains, losses - amount);
        }

        for (var i = 0; i < legs; i++)
        {
            shares[i] = amounts[i] / (amounts[i].Value > 0 ? gains : losses);
            fits[i] = direction.Fit(i, trade.SmileOf(i), widenings.IsEmpty ? default : widenings[i]);
            correlations[i * legs + i] = 1;
            for (var j = 0; j < i; j++)
            {
                correlations[i * legs + j] = correlations[j * legs + i] = direction.Correlation(i, j, trade.Correlation[i, j]);
            }
        }

        return OptimalityCondition.Of(shares, fits, correlations, leverages);
    }

    /// <summary>Whether a point is where <see cref="Limit"/> reads.</summary>
    public static bool IsLimit(Smile smile, double logMoneyness) => logMoneyness == Limit(smile, 1) || logMoneyness == Limit(smile, -1);

    /// <summary>Where to read when no positive forward of the leg puts the option at the money: just past the last quote.</summary>
    private static double Limit(Smile smile, double weight)
    {
        if (weight == 0)
        {
            return 0;
        }

        var end = weight > 0 ? smile.Curve.Min - 1e-8 : smile.Curve.Max + 1e-8;
        return double.IsFinite(end) ? end : -Math.Sign(weight) * OpenReach * smile.AtmVol * Math.Sqrt(smile.Expiry);
    }
}
