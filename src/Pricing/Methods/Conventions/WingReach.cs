namespace Pricing.Methods.Conventions;

/// <summary>
/// How far a convention reads into a smile's wings. A small leg's level may tend to zero while the option stays near the money, and a
/// wing's vol has no bound there. So a point beyond the quotes is drawn back towards them, with two continuous derivatives. The more of
/// the risk a leg has, the further it is read, and beside riskless legs it is read as a vanilla is.
/// </summary>
internal static class WingReach
{
    /// <summary>A log-moneyness that stands for a strike of zero or infinity. No level but zero rounds to so little of its leg.</summary>
    public const double Endless = 50;

    /// <summary>A negligible leg is read at most this share of its quotes' width beyond them.</summary>
    private const double ShareOfWidth = 0.125;

    /// <summary>A wider range of log-moneyness, such as one with only one end, counts as this wide.</summary>
    private const double Widest = 2;

    /// <summary>The point to read in place of one of a leg's.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static T Held<T>(T point, in SpreadTerms<T> terms, int leg)
        where T : unmanaged, IReal<T>
    {
        T others = 0;
        for (var other = 0; other < terms.Legs.Length; other++)
        {
            others += other == leg ? 0 : T.Abs(terms.Legs[other].Amount) * terms.Legs[other].AtmVol;
        }

        ref var own = ref terms.Legs[leg];
        return Held(point, own.LowestQuote, own.HighestQuote, T.Abs(own.Amount) * own.AtmVol / others);
    }

    /// <summary>The same, for a leg with this many times the others' risk. The money and the quotes are read as they are.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Held<T>(T point, T lowest, T highest, T riskRatio)
        where T : unmanaged, IReal<T>
    {
        T width = highest - lowest;
        T reach = T.Select(width < Widest, width, Widest) * ShareOfWidth * (1 + riskRatio);
        T isBelow = point < 0;
        T end = T.Select(isBelow, T.Select(lowest < 0, lowest, 0), T.Select(highest > 0, highest, 0));
        T outwards = T.Select(isBelow, -reach, reach);

        // The quartic leaves 0 with a slope of 1 and comes to rest at 1, both without curvature.
        T way = (point - end) / outwards;
        T share = T.Select(way < 2, way + way * way * way * (way * 0.0625 - 0.25), 1);
        return T.Select(reach > 0, T.Select(way > 0, end + outwards * share, point), point);
    }
}
