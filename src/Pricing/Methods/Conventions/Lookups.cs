namespace Pricing;

/// <summary>Where a convention reads a trade's smiles.</summary>
internal static class Lookups
{
    /// <summary>
    /// How far out a smile without quotes is read, in standard deviations, when its look-up strike tends to 0 or infinity.
    /// </summary>
    private const double OpenReach = 8;

    /// <summary>
    /// Writes each leg's weight, and the log-moneyness that lies that share of the way to its level. Where that is NaN, or the convention
    /// is a user's own, <see cref="Unusual"/> has the point.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static WeightChoice<T> Find<T>(Convention convention, in LegValues<T> legs, T strike, Span<T> weights, Span<T> points)
        where T : unmanaged, IReal<T>
    {
        var choice = Weigh(convention, legs, strike, weights, leverages: points);
        for (var leg = 0; leg < points.Length; leg++)
        {
            points[leg] = weights[leg] * Way(legs, strike, leg);
        }

        return choice;
    }

    /// <summary>Writes each leg's weight. The leverages are room to work in, with an element for each leg.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WeightChoice<T> Weigh<T>(Convention convention, in LegValues<T> legs, T strike, Span<T> weights, Span<T> leverages)
        where T : unmanaged, IReal<T>
    {
        // A vanilla is read at its own strike by every convention.
        if (legs.Count == 1)
        {
            weights[0] = 1;
            return WeightChoice<T>.None;
        }

        var condition = convention.UsesSkews ? OptimalityCondition.Of(legs, strike, leverages) : default;
        return convention.Weigh(condition, leverages, weights) with { Denominator = condition.Denominator };
    }

    /// <summary>The log-moneyness of a leg's level, or NaN if that level is not positive.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Way<T>(in LegValues<T> legs, T strike, int leg)
        where T : unmanaged, IReal<T>
    {
        var (own, level) = legs.LevelOf(leg, strike);
        return T.Select(level > 0, T.LogRatio(level, own), double.NaN);
    }

    /// <summary>Whether the points of <see cref="Find"/> mean nothing, since a user's functions choose them.</summary>
    public static bool IsUsersOwn(Convention convention, int legs) => legs > 1 && convention is CustomConvention;

    /// <summary>The point of a leg that <see cref="Find"/> has none for.</summary>
    /// <param name="convention">The convention.</param>
    /// <param name="trade">The trade.</param>
    /// <param name="strike">The strike that it is read for, written as a call's.</param>
    /// <param name="leg">The leg.</param>
    /// <param name="way">Its weight, and its <see cref="LegValues{T}.LevelOf"/>.</param>
    public static double Unusual(
        Convention convention, Trade trade, double strike, int leg, (double Weight, double Own, double Level) way) =>
        CallForm.IsCertain(trade.CallAmounts(), strike) ? 0
        : IsUsersOwn(convention, trade.Legs) ? ((CustomConvention)convention).PointOf(leg, way.Own, way.Level).Value
        : Limit(trade.SmileOf(leg), way.Weight);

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
