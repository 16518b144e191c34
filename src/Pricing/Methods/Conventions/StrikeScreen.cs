namespace Pricing.Methods.Conventions;

/// <summary>
/// The cheap test for an arbitrage between neighbouring strikes. In the normal model, a deviation s that varies with the strike scales
/// the density by (1 − z·s′)² + s·s″ at z deviations from the money, and takes about (z + 0.8)·s′ of a call spread's value.
/// </summary>
internal static class StrikeScreen
{
    /// <summary>Neighbouring strikes lie this many of the payoff's standard deviations away, as on a usual ladder.</summary>
    public const double StrikeGap = 0.5;

    /// <summary>
    /// The most of either that may be lost, where an arbitrage should lose all. The margins below were set on four million arbitrages
    /// among random trades, of which none then lost less than 0.85.
    /// </summary>
    private const double SafeShare = 0.75;

    /// <summary>
    /// Changes in two vols that cancel for normal legs need not for lognormal ones, so a share of each leg's counts in any case. It is
    /// this times the total vol, and as much again for each deviation from the money.
    /// </summary>
    private const double Uncancelled = 0.8;

    /// <summary>A peak in the vols costs lognormal legs more than normal ones, by this many times that share.</summary>
    private const double PeakExtra = 2;

    /// <summary>What a call spread loses for each unit of s′, beyond the density's tilt.</summary>
    private const double LossPerSlope = 0.75;

    /// <summary>How far from the money a strike may lie, in the logarithm of a leg. From about 0.9 on, the normal model misleads.</summary>
    private const double MostLogDistance = 0.6;

    /// <summary>A mask of the trades that pass. One without vols at a neighbouring strike does.</summary>
    /// <param name="lanes">Trades of two legs or more.</param>
    /// <param name="gap">How far away the neighbouring strikes are.</param>
    /// <param name="below">The legs' vols at the lower.</param>
    /// <param name="vols">Those at the trades' own strikes.</param>
    /// <param name="above">Those at the upper.</param>
    [MethodImpl(AggressiveOptimization)]
    public static T Passes<T>(TradeLanes<T> lanes, T gap, Span<T> below, Span<T> vols, Span<T> above)
        where T : unmanaged, ILanes<T>
    {
        // The legs' rise and bend sum the sizes of the first and second differences in their own normal vols.
        var terms = lanes.Terms;
        T money = -terms.Strike, largestVol = 0, legsRise = 0, legsBend = 0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            var amount = terms.Legs[leg].Amount;
            money += amount;
            largestVol = T.Max(largestVol, vols[leg]);
            legsRise += T.Abs(amount * (above[leg] - below[leg]));
            legsBend += T.Abs(amount * (above[leg] - 2 * vols[leg] + below[leg]));
        }

        var normalVol = lanes.NormalVol(vols);
        var distance = T.Abs(money) / (normalVol * lanes.RootOfExpiry);
        var totalVol = largestVol * lanes.RootOfExpiry;
        var isNearlyNormal = (totalVol <= VanillaBounds.MostNormalTotalVol) & (totalVol * distance < MostLogDistance);
        var uncancelled = totalVol * Uncancelled * (1 + distance);

        var lower = lanes.NormalVol(below);
        var upper = lanes.NormalVol(above);
        var peak = 2 * normalVol - lower - upper;
        var outwardRise = T.Select(money < 0, upper - lower, lower - upper);

        // A vol that bends upwards leaves the density positive, but is steeper on one side than on average.
        var extraRise = T.Max(-peak, 0) + uncancelled * legsRise;
        var perGap = lanes.RootOfExpiry / gap;
        var steepest = (T.Abs(outwardRise) + extraRise) * perGap * 0.5;
        var outwardSlope = T.Max(outwardRise + extraRise, 0) * perGap * 0.5;
        var tilt = distance * outwardSlope + StrikeGap / 2 * steepest;
        var bend = T.Max(peak, 0) * (1 + PeakExtra * uncancelled) + uncancelled * legsBend;

        var densityLost = tilt * (2 - tilt) + normalVol * bend * (perGap * perGap);
        var spreadLost = tilt + LossPerSlope * steepest;
        var isSafe = isNearlyNormal & (densityLost < SafeShare) & (spreadLost < SafeShare);
        return isSafe | ~T.Equal(legsRise, legsRise);
    }
}
