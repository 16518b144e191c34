namespace Pricing;

/// <summary>
/// The cheap test for an arbitrage between neighbouring strikes. In the normal model, a deviation s that varies with the strike scales
/// the density by (1 − z·s′)² + s·s″ at z deviations from the money, and takes about (z + 0.8)·s′ of a call spread's value.
/// </summary>
internal static class StrikeScreen
{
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
    /// <param name="read">What was read for them.</param>
    /// <param name="normalVol">The payoff's, at their own strikes' vols.</param>
    /// <param name="money">How far the forwards are in the money.</param>
    [MethodImpl(AggressiveOptimization)]
    public static T Passes<T>(in TradeLanes<T> lanes, in VolLadder<T> read, T normalVol, T money)
        where T : unmanaged, ILanes<T>
    {
        var (legsRise, legsBend) = LegsChanges(lanes, read);
        var largestVol = Lanes.LargestSize<T>(read.Vols);
        var distance = T.Abs(money) / (normalVol * lanes.RootOfExpiry);
        var totalVol = largestVol * lanes.RootOfExpiry;
        var isNearlyNormal = VanillaBounds.IsNearlyNormal(largestVol, lanes.RootOfExpiry) & (totalVol * distance < MostLogDistance);
        var uncancelled = totalVol * Uncancelled * (1 + distance);

        var lower = lanes.NormalVol(read.Below);
        var upper = lanes.NormalVol(read.Above);
        var peak = 2 * normalVol - lower - upper;
        var outwardRise = T.Select(money < 0, upper - lower, lower - upper);

        // A vol that bends upwards leaves the density positive, but is steeper on one side than on average.
        var extraRise = T.Max(-peak, 0) + uncancelled * legsRise;
        var perGap = lanes.RootOfExpiry / read.Gap;
        var steepest = (T.Abs(outwardRise) + extraRise) * perGap * 0.5;
        var outwardSlope = T.Max(outwardRise + extraRise, 0) * perGap * 0.5;
        var tilt = distance * outwardSlope + VolLadder<T>.StrikeGap / 2 * steepest;
        var bend = T.Max(peak, 0) * (1 + PeakExtra * uncancelled) + uncancelled * legsBend;

        var densityLost = tilt * (2 - tilt) + normalVol * bend * (perGap * perGap);
        var spreadLost = tilt + LossPerSlope * steepest;
        var isSafe = isNearlyNormal & (densityLost < SafeShare) & (spreadLost < SafeShare);
        return isSafe | ~T.Equal(legsRise, legsRise);
    }

    /// <summary>The sums of the sizes of the first and second differences in the legs' own normal vols.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (T Rise, T Bend) LegsChanges<T>(in TradeLanes<T> lanes, in VolLadder<T> read)
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<T> below = read.Below, vols = read.Vols, above = read.Above;
        T rise = 0, bend = 0;
        for (var leg = 0; leg < vols.Length; leg++)
        {
            var size = T.Abs(lanes.Legs.Amounts[leg]);
            rise += size * T.Abs(above[leg] - below[leg]);
            bend += size * T.Abs(above[leg] - 2 * vols[leg] + below[leg]);
        }

        return (rise, bend);
    }
}
