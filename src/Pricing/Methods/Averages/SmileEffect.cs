using Pricing.Formulas;

namespace Pricing.Methods.Averages;

/// <summary>
/// The Greeks of what the smiles add to an average's price, with them held by moneyness. That depends on the exposures only through the
/// matched option, whose Greeks are carried to them by the chain rule. It takes one more fit for each leg and one for theta, however many
/// contracts fix.
/// </summary>
/// <param name="matched">The matched option.</param>
/// <param name="pricer">The method.</param>
/// <param name="price">How much that option's two prices count.</param>
/// <param name="onSmiles">Its Greeks by the method.</param>
internal sealed class SmileEffect(MatchedOption matched, Pricer pricer, AveragePrice price, Greeks onSmiles)
{
    /// <summary>The step of each one-sided difference, as a share of its input's scale. The difference errs by about as much.</summary>
    private const double Step = 5e-4;

    private readonly MatchedLeg[] legs = matched.Legs;
    private readonly RunCovariance covariance = matched.Covariance;
    private readonly Greeks onFlatVols = matched.OnFlatVols.Greeks();

    /// <summary>The effect's derivative in each covariance of two runs, row by row.</summary>
    private readonly double[] gains = new double[matched.Covariance.Values.Length];

    private double? centre;

    /// <summary>A tilt of an exposure's quotes tilts its leg's smile, and moves no vol at the money.</summary>
    public static void AddSkews(GreeksTable table, MatchedOption matched, Greeks onSmiles, double weight)
    {
        for (var i = 0; i < matched.Legs.Length; i++)
        {
            var leg = matched.Legs[i];
            foreach (var part in leg.Parts)
            {
                table.Skew(part.Run.Exposure) += weight * onSmiles.SkewSensitivity(i) * leg.Stretch * leg.FactorOf(part, matched.Expiry);
            }
        }
    }

    /// <param name="table">The rest of the average's Greeks, with a leg for each exposure.</param>
    public void AddTo(GreeksTable table)
    {
        var theta = table.Theta + Theta();
        for (var i = 0; i < legs.Length; i++)
        {
            var perScale = Change(matched.MovedOnSmiles(i, 1 + Step), matched.MovedOnFlatVols(i, 1 + Step)) / Step;
            AddVariances(table, i, perScale);
            AddShapes(table, i, perScale);
        }

        // The revaluation has all of theta, also the part that comes through the covariances.
        covariance.AddGreeks(table, gains);
        table.Theta = theta;

        AddSkews(table, matched, onSmiles, price.PerSmiles);
        AddRisklessDeltas(table);
        AddForwardGreeks(table);
    }

    private double Effect(Func<Greeks, double> greek) => price.PerSmiles * greek(onSmiles) + price.PerMatched * greek(onFlatVols);

    private double Value(Trade smiles, FlatAverage flat) => price.PerSmiles * pricer.Value(smiles) + price.PerMatched * flat.Price();

    private double Change(Trade smiles, FlatAverage flat) => Value(smiles, flat) - (centre ??= Value(matched.OnSmiles, matched.OnFlatVols));

    /// <summary>Time changes the legs' variances, their correlations and the steepness of their smiles, so it is revalued.</summary>
    private double Theta()
    {
        var first = covariance.Runs.Min(run => run.IsToday ? double.MaxValue : run.Times[0]);
        var step = Math.Min(Step * matched.Expiry, first / 2);
        var average = matched.Average.Aged(step);
        var aged = new MatchedOption(average, new(average));
        return aged.Legs.Length == legs.Length ? Change(aged.OnSmiles, aged.OnFlatVols) / step : 0;
    }

    /// <summary>Adds what comes through a leg's variance, and through its covariances with the earlier legs.</summary>
    /// <param name="table">Receives the deltas, since the runs count by their amounts.</param>
    /// <param name="i">The leg.</param>
    /// <param name="perScale">The effect's derivative in the log of a factor on the leg's vols.</param>
    private void AddVariances(GreeksTable table, int i, double perScale)
    {
        var perLogVol = perScale;
        for (var j = 0; j < legs.Length; j++)
        {
            var perCorrelation = j == i ? 0 : Effect(greeks => greeks.CorrelationSensitivity(i, j));
            perLogVol -= perCorrelation * matched.Correlation[i, j];
            if (j < i)
            {
                AddCovariance(table, legs[i], legs[j], perCorrelation / Math.Sqrt(legs[i].Variance * legs[j].Variance));
            }
        }

        AddCovariance(table, legs[i], legs[i], perLogVol / (2 * legs[i].Variance));
    }

    private void AddCovariance(GreeksTable table, MatchedLeg first, MatchedLeg second, double gain)
    {
        var whole = first.CovarianceWith(second);
        foreach (var x in first.Parts)
        {
            foreach (var y in second.Parts)
            {
                var shares = x.Share * y.Share;
                var weight = shares * Math.Exp(covariance[x.Index, y.Index] - whole);
                AddPair(table, x, y, perCovariance: gain * weight, perLogAmount: gain * (weight - shares));
            }
        }
    }

    /// <summary>
    /// Adds what comes through the shape of a leg's smile. A part's smile flattens against its level as its vols rise, and it counts for
    /// more as its share of the variance grows. Parts are told apart by their slopes.
    /// </summary>
    private void AddShapes(GreeksTable table, int i, double perScale)
    {
        var leg = legs[i];
        var vol = Math.Sqrt(leg.Variance / matched.Expiry);
        var reach = leg.Stretch * Math.Sqrt(leg.Variance);
        var slopes = Array.ConvertAll(
            leg.Parts, part => part.Vol == 0 ? 0 : (part.Curve.Vol(reach) - part.Curve.Vol(-reach)) / (2 * reach * part.Vol));
        var meanSlope = Sums.Dot(slopes, Array.ConvertAll(leg.Parts, leg.MixOf));
        var perSlope = price.PerSmiles * onSmiles.SkewSensitivity(i) * vol * leg.Stretch;
        for (var p = 0; p < slopes.Length; p++)
        {
            var part = leg.Parts[p];
            var perMix = perSlope * (slopes[p] - meanSlope);
            table.Vega(part.Run.Exposure) +=
                leg.FactorOf(part, matched.Expiry) * (Effect(greeks => greeks.Vega(i)) - (perScale + perMix) / vol);
            foreach (var other in leg.Parts)
            {
                var gain = perMix * part.Share * other.Share / leg.LinearVariance;
                AddPair(table, part, other, perCovariance: gain, perLogAmount: gain * covariance[part.Index, other.Index]);
            }
        }
    }

    private void AddPair(GreeksTable table, MatchedLeg.Part x, MatchedLeg.Part y, double perCovariance, double perLogAmount)
    {
        gains[x.Index * covariance.Count + y.Index] += perCovariance / 2;
        gains[y.Index * covariance.Count + x.Index] += perCovariance / 2;
        table.Delta(x.Run.Exposure) += perLogAmount * x.Run.Units / x.Run.Amount;
        table.Delta(y.Run.Exposure) += perLogAmount * y.Run.Units / y.Run.Amount;
    }

    /// <summary>A run that is in no leg moves the strike.</summary>
    private void AddRisklessDeltas(GreeksTable table)
    {
        if (legs.Sum(leg => leg.Parts.Length) == covariance.Count)
        {
            return;
        }

        var step = Step * legs.Max(leg => Math.Abs(leg.Amount) * Math.Sqrt(leg.Variance));
        var perAmount = Change(matched.MovedOnSmiles(added: step), matched.MovedOnFlatVols(added: step)) / step;
        foreach (var run in covariance.Runs.Except(legs.SelectMany(leg => leg.Parts.Select(part => part.Run))))
        {
            table.Delta(run.Exposure) += perAmount * run.Units;
        }
    }

    /// <summary>Adds what comes through the legs' forwards.</summary>
    private void AddForwardGreeks(GreeksTable table)
    {
        for (var i = 0; i < legs.Length; i++)
        {
            var delta = Effect(greeks => greeks.Delta(i));
            foreach (var part in legs[i].Parts)
            {
                table.Delta(part.Run.Exposure) += delta * part.Run.Units / legs[i].Weight;
            }

            for (var j = 0; j < legs.Length; j++)
            {
                AddGammas(table, legs[i], legs[j], Effect(greeks => greeks.CrossGamma(i, j)));
            }
        }
    }

    private static void AddGammas(GreeksTable table, MatchedLeg first, MatchedLeg second, double gamma)
    {
        foreach (var x in first.Parts)
        {
            foreach (var y in second.Parts)
            {
                table.AddGammaTerm(x.Run.Exposure, y.Run.Exposure, gamma * x.Run.Units / first.Weight * y.Run.Units / second.Weight);
            }
        }
    }
}
