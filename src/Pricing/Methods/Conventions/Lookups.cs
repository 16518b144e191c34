using Pricing.Formulas;

namespace Pricing.Methods.Conventions;

/// <summary>Where a convention reads smiles. On lanes this gives the points, and on jets their derivatives too.</summary>
internal static class Lookups
{
    /// <summary>How far out a smile without quotes is read, in standard deviations, as its strike tends to 0 or infinity.</summary>
    private const double OpenReach = 8;

    /// <summary>Writes each leg's weight. A vanilla is read at its own strike by every convention.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WeightChoice<T> Weigh<T>(Convention convention, in SpreadTerms<T> terms, Span<T> weights)
        where T : unmanaged, IReal<T>
    {
        weights[0] = 1;
        return weights.Length == 1 ? new(double.NaN, double.NaN) : convention.Weigh(terms, weights);
    }

    /// <summary>Turns each leg's weight into the log-moneyness at which it is read: that share of the way to its level.</summary>
    /// <param name="convention">The convention.</param>
    /// <param name="trades">The trades, one to a lane.</param>
    /// <param name="terms">Theirs, or those of options near them.</param>
    /// <param name="points">Holds the weights, and receives the points.</param>
    /// <param name="forgives">Whether a trade that has no point gets NaN, and no error.</param>
    /// <param name="direction">For jets, that in which the terms move.</param>
    /// <exception cref="ArgumentException">a* is at its pole, or a user's function fails.</exception>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Place<T>(
        Convention convention, Trade[] trades, in SpreadTerms<T> terms, Span<T> points, bool forgives, InputDirection direction = default)
        where T : unmanaged, IReal<T>
    {
        for (var leg = 0; leg < points.Length; leg++)
        {
            ref var own = ref terms.Legs[leg];
            T weight = points[leg], level = terms.Level(leg);
            T point = T.Select(level > 0, AlosCoulon.LookupPoints(weight, T.Abs(own.Amount), level).X, double.NaN);
            if (!T.All(point < double.PositiveInfinity))
            {
                point = WithUnusual(convention, trades, terms, leg, (weight, point), forgives, direction.Slide(leg));
            }

            var isBeyond = T.Any(point < own.LowestQuote) || T.Any(point > own.HighestQuote);
            points[leg] = isBeyond && points.Length > 1 && convention is not CustomConvention ? WingReach.Held(point, terms, leg) : point;
        }
    }

    /// <summary>Fills in the lanes in which a leg has no weight or no level, or a user chooses the point.</summary>
    private static T WithUnusual<T>(
        Convention convention, Trade[] trades, in SpreadTerms<T> terms, int leg, (T Weights, T Points) found, bool forgives, Jet slide)
        where T : unmanaged, IReal<T>
    {
        T strikes = terms.Strike, sizes = T.Abs(terms.Legs[leg].Amount), levels = terms.Level(leg);
        T denominators = terms.OptimalWeight().Denominator;
        for (var lane = 0; lane < trades.Length; lane++)
        {
            if (double.IsNaN(T.JetIn(found.Points, lane).Value))
            {
                var point = Result.Of(lane, PointIn);
                T.SetJet(ref found.Points, lane, point.IsOk || !forgives ? point.OrThrow() : double.NaN);
            }
        }

        return found.Points;

        // A point that is not the user's stays at its strike as the quotes slide.
        Jet PointIn(int lane) =>
            CallForm.IsCertain(trades[lane].CallAmounts(), T.JetIn(strikes, lane).Value) ? -slide
            : convention is CustomConvention custom ? custom.PointOf(leg, T.JetIn(sizes, lane), T.JetIn(levels, lane))
            : T.JetIn(found.Weights, lane).Value is var weight and not double.NaN ? Limit(trades[lane].SmileOf(leg), weight) - slide
            : throw OptimalConvention.AtPole(T.JetIn(denominators, lane).Value);
    }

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
