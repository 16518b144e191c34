namespace Pricing;

/// <summary>
/// A convention reads other vols for each option, so its prices belong to no one distribution. These checks find where that shows, for a
/// trade that did not pass the <see cref="ConventionScreens{T}"/>. The default has nothing to check.
/// </summary>
/// <param name="Deviation">The payoff's standard deviation.</param>
/// <param name="Gap">How far away the neighbouring strikes are that were priced, or 0 if none were.</param>
/// <param name="IsNearBounds">Whether the price may lie outside its <see cref="VanillaBounds"/>.</param>
/// <param name="IsUnsteady">What <see cref="ConventionScreens{T}.IsUnsteady"/> found.</param>
internal readonly record struct ConventionChecks(double Deviation, double Gap, bool IsNearBounds, bool IsUnsteady)
{
    /// <summary>A gain below this share of the payoff's standard deviation is not worth a word.</summary>
    private const double LeastGain = 5e-4;

    private static string Advice => $"use {Method.SharedVol.Name}";

    /// <summary>The reading's warnings, followed by these checks'.</summary>
    /// <param name="trade">The trade.</param>
    /// <param name="reading">Its reading.</param>
    /// <param name="price">Its price.</param>
    /// <param name="below">The price at the lower neighbouring strike, if there is a <see cref="Gap"/>.</param>
    /// <param name="above">That at the upper.</param>
    [MethodImpl(AggressiveInlining)]
    public ValueList<Warning> Warnings(Trade trade, in Reading reading, double price, double below, double above)
    {
        var arbitrage = Gap > 0 ? StrikeArbitrage(below - price, price - above) : null;
        var breach = IsNearBounds ? VanillaBounds.Check(trade, price, Method.SharedVol) : null;
        return arbitrage is null && breach is null && !IsUnsteady ? reading.Warnings : Gathered(reading.Warnings, arbitrage, breach);
    }

    private ValueList<Warning> Gathered(ValueList<Warning> others, Warning? arbitrage, Warning? breach)
    {
        var unsteady = IsUnsteady
            ? new Warning(WarningKind.UnsteadyRisk, $"most of this price's vega or correlation risk is only a* moving: {Advice}")
            : null;
        return new([.. others, .. new[] { arbitrage, breach, unsteady }.OfType<Warning>()]);
    }

    private Warning? StrikeArbitrage(double fallBefore, double fallAfter)
    {
        var least = LeastGain * Deviation;
        if (Math.Min(fallBefore, fallAfter) < -least || Math.Max(fallBefore, fallAfter) > Gap + least)
        {
            return new(WarningKind.StrikeArbitrage, $"this convention's prices at nearby strikes leave a call-spread arbitrage: {Advice}");
        }

        return fallBefore - fallAfter < -least
            ? new(WarningKind.StrikeArbitrage, $"this convention's prices at nearby strikes leave a butterfly arbitrage: {Advice}")
            : null;
    }
}
