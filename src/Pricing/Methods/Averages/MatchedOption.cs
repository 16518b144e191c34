namespace Pricing.Methods.Averages;

/// <summary>The ordinary option that is most like one on averages. It has a <see cref="MatchedLeg"/> for each leg with risk left.</summary>
internal sealed class MatchedOption
{
    /// <summary>A smaller variance is lost in the rounding of its exponential.</summary>
    private const double LeastVariance = 1e-14;

    private readonly double strike;

    public MatchedOption(AverageTrade average, RunCovariance covariance)
    {
        Average = average;
        Covariance = covariance;
        Expiry = average.End;
        strike = average.Option.Strike;

        List<MatchedLeg> legs = [];
        List<int> ofLeg = [];
        var runs = covariance.Runs;
        for (var i = 0; i < runs.Length && !average.HasNormalVols; i++)
        {
            strike -= runs[i].Amount;
            if (!runs[i].IsToday && runs[i].Amount != 0)
            {
                ofLeg.Add(i);
            }

            var endsLeg = i == runs.Length - 1 || runs[i + 1].Place != runs[i].Place;
            if (endsLeg && ofLeg.Count > 0 && new MatchedLeg(average, covariance, ofLeg) is { Variance: > LeastVariance } leg)
            {
                legs.Add(leg);
                strike += leg.Amount;
            }

            ofLeg = endsLeg ? [] : ofLeg;
        }

        Legs = [.. legs];
    }

    public AverageTrade Average { get; }

    public RunCovariance Covariance { get; }

    /// <summary>Runs without risk are in none of them, and are left to the strike.</summary>
    public MatchedLeg[] Legs { get; }

    public double Expiry { get; }

    public Correlation Correlation => field ??= Correlation.FromUpperTriangle(new double[Legs.Length * (Legs.Length - 1) / 2])
        .Toward((i, j) => Legs[i].CovarianceWith(Legs[j]) / Math.Sqrt(Legs[i].Variance * Legs[j].Variance));

    public Trade OnSmiles => field ??= MovedOnSmiles();

    public FlatAverage OnFlatVols => field ??= MovedOnFlatVols();

    /// <summary>The option with one leg's vols times a scale, and some amount added to the weighted legs.</summary>
    public Trade MovedOnSmiles(int leg = 0, double scale = 1, double added = 0)
    {
        var option = Average.Option.WithExpiry(Expiry).WithWeights(Legs.Select(each => each.Weight), strike - added);
        var smiles = Legs.Select((each, i) => each.SmileOver(Expiry, i == leg ? scale : 1));
        var trade = new Trade(option, smiles, Correlation);
        return Legs.Length < 2 ? trade : trade with { Dependence = Average.Dependence };
    }

    /// <inheritdoc cref="MovedOnSmiles"/>
    public FlatAverage MovedOnFlatVols(int leg = 0, double scale = 1, double added = 0)
    {
        var exposures = Legs.Select((each, i) => each.FlatOver(Expiry, i == leg ? scale : 1));
        var option = Average.Option.WithStrike(strike - added);
        var trade = Average with { Option = option, Exposures = new([.. exposures]), Correlation = Correlation };
        return new(trade, new(trade));
    }
}
