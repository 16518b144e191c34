namespace Pricing;

/// <summary>
/// The covariances of an average's fixings, at the money's vols: of their logs, or with normal vols of themselves. Two fixings share
/// what happens before the earlier, so theirs is ρ·σ·σ′·√(clock·clock′) at that time.
/// </summary>
internal sealed class FixingCovariance
{
    private readonly AverageTrade trade;

    /// <summary>For each exposure, the root of its clock at the time of each fixing.</summary>
    private readonly double[][] roots;

    public FixingCovariance(AverageTrade trade)
    {
        this.trade = trade;
        Count = trade.Fixings.Count;
        roots = [.. trade.Exposures.Select(exposure => trade.Fixings.Select(fixing => Math.Sqrt(exposure.ClockAt(fixing.Time))).ToArray())];
        Vols = [.. trade.Exposures.Select(exposure => exposure.Vol)];
        Values = new double[Count * Count];
        for (var i = 0; i < Count; i++)
        {
            for (var k = 0; k <= i; k++)
            {
                var x = trade.Fixings[i].Exposure;
                var y = trade.Fixings[k].Exposure;
                Values[i * Count + k] = Values[k * Count + i] = trade.Correlation[x, y] * Vols[x] * Vols[y] * SharedClock(i, k);
            }
        }
    }

    public int Count { get; }

    /// <summary>Each exposure's.</summary>
    public double[] Vols { get; }

    /// <summary>Row by row.</summary>
    public double[] Values { get; }

    public double this[int first, int second] => Values[first * Count + second];

    public int Earlier(int first, int second) => trade.Fixings[first].Time <= trade.Fixings[second].Time ? first : second;

    /// <summary>Their covariance, per unit of their correlation and of each one's vol.</summary>
    public double SharedClock(int first, int second)
    {
        var earlier = Earlier(first, second);
        return roots[trade.Fixings[first].Exposure][earlier] * roots[trade.Fixings[second].Exposure][earlier];
    }
}
