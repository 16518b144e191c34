using Pricing.Formulas;

namespace Pricing.Methods.Averages;

/// <summary>
/// The covariances of an average's runs, at the money's vols: of their logs, or with normal vols of themselves. Two fixings share what
/// happens before the earlier, so theirs is their correlation times their two total vols up to that time.
/// </summary>
internal sealed class RunCovariance
{
    private readonly AverageTrade trade;

    /// <summary>Row by row. A covariance is the sum of the two that have its runs in either order, times their correlation.</summary>
    private readonly Overlap[] overlaps;

    public RunCovariance(AverageTrade trade)
    {
        this.trade = trade;
        Runs = Run.AllOf(trade);
        Count = Runs.Length;
        overlaps = new Overlap[Count * Count];
        for (var i = 0; i < Count; i++)
        {
            FillOverlapsOf(i);
        }

        Values = new double[Count * Count];
        for (var i = 0; i < Count; i++)
        {
            for (var k = 0; k <= i; k++)
            {
                var shared = overlaps[i * Count + k].Value + overlaps[k * Count + i].Value;
                Values[i * Count + k] = Values[k * Count + i] = trade.Correlation[Runs[i].Exposure, Runs[k].Exposure] * shared;
            }
        }
    }

    public Run[] Runs { get; }

    public int Count { get; }

    /// <summary>Row by row.</summary>
    public double[] Values { get; }

    public double this[int first, int second] => Values[first * Count + second];

    /// <summary>Adds the vegas, correlation sensitivities and theta of a price that depends on these covariances.</summary>
    /// <param name="table">With a leg for each exposure.</param>
    /// <param name="gains">The price's derivative in each of the <see cref="Values"/>. It is symmetric.</param>
    public void AddGreeks(GreeksTable table, double[] gains)
    {
        for (var i = 0; i < Count; i++)
        {
            for (var k = 0; k < Count; k++)
            {
                var x = Runs[i].Exposure;
                var y = Runs[k].Exposure;
                var overlap = overlaps[i * Count + k];
                var gain = 2 * gains[i * Count + k];
                var perOverlap = gain * trade.Correlation[x, y];
                table.Vega(x) += perOverlap * overlap.PerOwnVol;
                table.Vega(y) += perOverlap * overlap.PerOthersVol;
                table.Theta += perOverlap * overlap.PerYear;
                table.Correlation(x, y) += x == y ? 0 : gain * overlap.Value;
            }
        }
    }

    private void FillOverlapsOf(int first)
    {
        var run = Runs[first];
        var own = trade.Exposures[run.Exposure].Vols.UpTo(run.Times);
        var (exposure, others) = (run.Exposure, own);
        for (var second = 0; second < Count; second++)
        {
            var other = Runs[second];
            if (other.Times[^1] < run.Times[0])
            {
                continue;
            }

            if (other.Exposure != exposure)
            {
                (exposure, others) = (other.Exposure, trade.Exposures[other.Exposure].Vols.UpTo(run.Times));
            }

            overlaps[first * Count + second] = OverlapOf(run, own, other, others);
        }
    }

    private static Overlap OverlapOf(Run run, TotalVol[] own, Run other, TotalVol[] others)
    {
        Overlap sum = default;
        var unfixed = 1.0;
        var next = 0;
        for (var i = 0; i < run.Times.Length && run.Times[i] <= other.Times[^1]; i++)
        {
            for (; other.Times[next] < run.Times[i]; next++)
            {
                unfixed -= other.Shares[next];
            }

            // Two fixings of one day count half in each order.
            var share = run.Shares[i] * (unfixed - (other.Times[next] == run.Times[i] ? other.Shares[next] / 2 : 0));
            sum.Value += share * own[i].Value * others[i].Value;
            sum.PerOwnVol += share * own[i].PerVol * others[i].Value;
            sum.PerOthersVol += share * own[i].Value * others[i].PerVol;
            sum.PerYear += share * (own[i].PerYear * others[i].Value + own[i].Value * others[i].PerYear);
        }

        return sum;
    }

    /// <summary>
    /// What one run's fixings share with another's later ones, per unit of their correlation. The rest are its derivatives.
    /// </summary>
    private record struct Overlap(double Value, double PerOwnVol, double PerOthersVol, double PerYear);
}
