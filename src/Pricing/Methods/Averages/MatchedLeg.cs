namespace Pricing;

/// <summary>What is still to fix of one leg, as one lognormal price with the same mean and variance, and a smile.</summary>
internal sealed class MatchedLeg
{
    private readonly AverageTrade trade;
    private readonly FixingCovariance covariance;

    /// <summary>The leg's fixings, in order of time.</summary>
    private readonly int[] fixings;

    /// <summary>Each one's share of the leg's mean.</summary>
    private readonly double[] shares;

    private readonly double linearVariance;

    public MatchedLeg(AverageTrade trade, FixingCovariance covariance, int[] fixings)
    {
        this.trade = trade;
        this.covariance = covariance;
        this.fixings = fixings;
        Exposures = [.. fixings.Select(i => trade.Fixings[i].Exposure).Distinct()];
        Amount = fixings.Sum(i => trade.AmountOf(trade.Fixings[i]));
        Weight = fixings.Sum(i => trade.Fixings[i].Weight);
        shares = Array.ConvertAll(fixings, i => trade.AmountOf(trade.Fixings[i]) / Amount);
        Variance = CovarianceWith(this);
        linearVariance = Sum(this, Between);
        Stretch = FindStretch();
    }

    public int[] Exposures { get; }

    /// <summary>The leg's weight times the share of its days that are still to fix.</summary>
    public double Weight { get; }

    /// <summary>That times their mean forward.</summary>
    public double Amount { get; }

    /// <summary>Of its log, in all.</summary>
    public double Variance { get; }

    /// <summary>β: a smile steepens by this as it is averaged. It is 1 for one fixing, and 6/5 for an average from today.</summary>
    public double Stretch { get; }

    /// <summary>How fast that variance falls today, per year.</summary>
    public double VarianceRate => -Sum(this, (i, k) =>
        covariance[i, k] == 0
            ? 0
            : 2 * covariance[i, k] * trade.Exposures[trade.Fixings[i].Exposure].DriftAt(trade.Fixings[covariance.Earlier(i, k)].Time));

    /// <summary>Of the two legs' logs.</summary>
    public double CovarianceWith(MatchedLeg other) =>
        Math.Log(Sum(other, (i, k) => Math.Exp(covariance[i, k])) / Sum(other, (_, _) => 1));

    /// <summary>The derivative of its mean forward in an exposure's price. A fixing of today counts as if it moved that forward.</summary>
    public double ForwardPer(int exposure) =>
        trade.Fixings.Where(fixing => fixing.Exposure == exposure).Sum(fixing => fixing.Weight * fixing.Growth) / Weight;

    /// <summary>The derivative of its total vol in an exposure's vol, to first order in the variance. They add up to the whole.</summary>
    public double TotalVolPer(int exposure) => covariance.Vols[exposure] == 0 ? 0 :
        Math.Sqrt(Variance) / covariance.Vols[exposure] * Sum(this, Between, exposure) / linearVariance;

    /// <summary>The derivative of the two legs' correlation in that of an exposure of each.</summary>
    public double CorrelationPer(MatchedLeg other, int own, int others) => covariance.Vols[own] * covariance.Vols[others]
        * Sum(other, covariance.SharedClock, own, others) / Math.Sqrt(Variance * other.Variance);

    public Smile SmileOver(double expiry, bool isFlat)
    {
        var forward = Amount / Weight;
        SmileCurve[] parts = [.. Exposures.Select(exposure => trade.Exposures[exposure].Smile!.Curve)];
        return isFlat || Array.TrueForAll(parts, part => part.IsFlat)
            ? Smile.Flat(forward, expiry, Math.Sqrt(Variance / expiry))
            : new(
                forward,
                expiry,
                new AverageCurve(new(parts), new([.. Exposures.Select(each => TotalVolPer(each) / Math.Sqrt(expiry))]), Stretch));
    }

    private double Between(int first, int second) => covariance[first, second];

    private IEnumerable<int> On(int? exposure) =>
        Enumerable.Range(0, fixings.Length).Where(i => exposure is null || trade.Fixings[fixings[i]].Exposure == exposure);

    /// <summary>
    /// The mean of a function over pairs of the two legs' fixings, by their shares: all, or those on an exposure of each.
    /// </summary>
    private double Sum(MatchedLeg other, Func<int, int, double> term, int? own = null, int? others = null)
    {
        int[] partners = [.. other.On(others)];
        var sum = 0.0;
        foreach (var i in On(own))
        {
            foreach (var k in partners)
            {
                sum += shares[i] * other.shares[k] * term(fixings[i], other.fixings[k]);
            }
        }

        return sum;
    }

    /// <summary>β = 2·∫w(s)·∫ₛw(t)²dt ds / (∫w²)², where w is the share still to fix. It is constant between fixings.</summary>
    private double FindStretch()
    {
        var unfixed = 0.0;
        var squares = 0.0;
        var nested = 0.0;
        for (var i = fixings.Length - 1; i >= 0; i--)
        {
            unfixed += shares[i];
            var length = trade.Fixings[fixings[i]].Time - (i == 0 ? 0 : trade.Fixings[fixings[i - 1]].Time);
            nested += unfixed * length * (squares + unfixed * unfixed * length / 2);
            squares += unfixed * unfixed * length;
        }

        return squares > 0 ? 2 * nested / (squares * squares) : 1;
    }
}
