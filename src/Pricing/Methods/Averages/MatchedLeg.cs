using Pricing.Smiles;

namespace Pricing.Methods.Averages;

/// <summary>What is still to fix of one leg, as one lognormal price with the same mean and variance, and a smile.</summary>
internal sealed class MatchedLeg
{
    private readonly RunCovariance covariance;

    /// <param name="trade">The option.</param>
    /// <param name="covariance">Of all its runs.</param>
    /// <param name="runs">The places of this leg's, in order of time.</param>
    public MatchedLeg(AverageTrade trade, RunCovariance covariance, List<int> runs)
    {
        this.covariance = covariance;
        foreach (var index in runs)
        {
            Amount += covariance.Runs[index].Amount;
            Weight += covariance.Runs[index].Weight;
        }

        Parts = new Part[runs.Count];
        for (var i = 0; i < runs.Count; i++)
        {
            var run = covariance.Runs[runs[i]];
            var curve = trade.Exposures[run.Exposure].Vols.Surface.CurveAt(Sums.Dot(run.Shares, run.Times));
            Parts[i] = new(runs[i], run, run.Amount / Amount, curve);
        }

        foreach (var part in Parts)
        {
            LinearVariance += RiskOf(part);
        }

        Variance = CovarianceWith(this);
        Stretch = FindStretch();
    }

    public Part[] Parts { get; }

    /// <summary>The leg of the contract.</summary>
    public int Place => Parts[0].Run.Place;

    /// <summary>The leg's weight times the share of its days that are still to fix.</summary>
    public double Weight { get; }

    /// <summary>That times their mean forward.</summary>
    public double Amount { get; }

    public double Forward => Amount / Weight;

    /// <summary>Of its log, in all.</summary>
    public double Variance { get; }

    /// <summary>The same to first order.</summary>
    public double LinearVariance { get; }

    /// <summary>β: a smile steepens by this as it is averaged. It is 1 for one fixing, and 6/5 for an average from today.</summary>
    public double Stretch { get; }

    /// <summary>Of the two legs' logs.</summary>
    public double CovarianceWith(MatchedLeg other)
    {
        var mean = 0.0;
        foreach (var own in Parts)
        {
            foreach (var others in other.Parts)
            {
                mean += own.Share * others.Share * Math.Exp(covariance[own.Index, others.Index]);
            }
        }

        return Math.Log(mean);
    }

    /// <summary>A part's share of the leg's variance, which is its smile's weight in the leg's. They add up to 1.</summary>
    public double MixOf(Part part) => RiskOf(part) / LinearVariance;

    /// <summary>The factor on a part's smile in the leg's.</summary>
    public double FactorOf(Part part, double expiry) => part.Vol == 0 ? 0 : Math.Sqrt(Variance / expiry) * MixOf(part) / part.Vol;

    /// <summary>The leg at one vol, times a scale, as the exposure of an average with one fixing.</summary>
    public Exposure FlatOver(double expiry, double scale)
    {
        var vols = new VolPath(Surface.FromSmiles([FlatSmile(expiry, scale)]), Decay: 0);
        return new(Place, Forward, Weight, new([new(expiry, Growth: 1)]), vols, Carry: 0);
    }

    /// <summary>The leg's smile, times a scale.</summary>
    public Smile SmileOver(double expiry, double scale)
    {
        if (Array.TrueForAll(Parts, part => part.Curve.IsFlat))
        {
            return FlatSmile(expiry, scale);
        }

        List<SmileCurve> curves = [];
        List<double> factors = [];
        foreach (var part in Parts)
        {
            if (curves.Count == 0 || !ReferenceEquals(curves[^1], part.Curve))
            {
                curves.Add(part.Curve);
                factors.Add(0);
            }

            factors[^1] += scale * FactorOf(part, expiry);
        }

        return new(Forward, expiry, new AverageCurve(new([.. curves]), new([.. factors]), Stretch));
    }

    private Smile FlatSmile(double expiry, double scale) => Smile.Flat(Forward, expiry, scale * Math.Sqrt(Variance / expiry));

    private double RiskOf(Part part)
    {
        var sum = 0.0;
        foreach (var other in Parts)
        {
            sum += other.Share * covariance[part.Index, other.Index];
        }

        return part.Share * sum;
    }

    /// <summary>β = 2·∫w(s)·∫ₛw(t)²dt ds / (∫w²)², where w is the share still to fix. It is constant between fixings.</summary>
    private double FindStretch()
    {
        var unfixed = 0.0;
        var squares = 0.0;
        var nested = 0.0;
        for (var p = Parts.Length - 1; p >= 0; p--)
        {
            var run = Parts[p].Run;
            var start = p == 0 ? 0 : Parts[p - 1].Run.Times[^1];
            for (var i = run.Times.Length - 1; i >= 0; i--)
            {
                unfixed += Parts[p].Share * run.Shares[i];
                var length = run.Times[i] - (i == 0 ? start : run.Times[i - 1]);
                nested += unfixed * length * (squares + unfixed * unfixed * length / 2);
                squares += unfixed * unfixed * length;
            }
        }

        return squares > 0 ? 2 * nested / (squares * squares) : 1;
    }

    /// <summary>One run of a leg.</summary>
    /// <param name="Index">Its place among all the option's.</param>
    /// <param name="Run">The run.</param>
    /// <param name="Share">Its share of the leg's mean.</param>
    /// <param name="Curve">The smile of its days.</param>
    internal sealed record Part(int Index, Run Run, double Share, SmileCurve Curve)
    {
        /// <summary>That smile's, at the money.</summary>
        public double Vol { get; } = Curve.Vol(0);
    }
}
