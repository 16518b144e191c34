using static System.FormattableString;

namespace Pricing;

/// <summary>One distribution of two legs over their forwards, which serves any forwards, weights and strike.</summary>
internal sealed class JointLaw
{
    /// <summary>As a share of each option's vol.</summary>
    private const double SmileTolerance = 0.02;

    /// <summary>Smooth smiles need less. Beyond it the law would bend to follow noise, and distort the spread.</summary>
    private const double MostSmilePull = 15;

    /// <summary>The steepest real ladders need about this.</summary>
    private const double MostMarkPull = 100;

    /// <summary>A leg's forward and its options.</summary>
    private const int TargetsPerLeg = 1 + JointLeg.Options;

    private const int FirstMark = 1 + 2 * TargetsPerLeg;

    private readonly Scenarios scenarios;
    private readonly double[] weights;

    /// <summary>The law that reprices two smiles, under any dependence that marks have set.</summary>
    public JointLaw(JointLeg[] legs, double expiry, double correlation, Dependence? held)
    {
        var prior = JointPrior.Of(legs, correlation, held?.Roughness ?? 0);
        var targets = SmileTargets(prior, legs);
        var fit = new Reweighting(targets, held);
        weights = fit.Weights;
        scenarios = prior.Centred(weights);

        var root = Math.Sqrt(expiry);
        Residuals =
        [
            .. from leg in Enumerable.Range(0, 2)
               from option in Enumerable.Range(0, JointLeg.Options)
               let miss = Sums.Dot(weights, targets[leg * TargetsPerLeg + 1 + option].Misses)
               select new FitResidual(leg, legs[leg].Strikes[option], miss * legs[leg].TotalVols[option] / root),
        ];
        RmsError = Math.Sqrt(Residuals.Average(residual => residual.VolError * residual.VolError));
        Warnings = [.. FindWarnings(fit.HasConverged, largestVol: legs.Max(leg => leg.TotalVol) / root, isMarked: held is not null)];
    }

    /// <summary>To first order, and on forwards of 1.</summary>
    public FitResidual[] Residuals { get; }

    public double RmsError { get; }

    public Warning[] Warnings { get; }

    /// <summary>The dependence under which the law also reprices some marks.</summary>
    public static Dependence Meeting(JointLeg[] legs, double correlation, double roughness, IEnumerable<MarkTarget> marks)
    {
        var prior = JointPrior.Of(legs, correlation, roughness);
        var fit = new Reweighting([.. SmileTargets(prior, legs), .. marks.Select(OfMark)], held: null);
        var tilts = new double[ScenarioGrid.Count];
        fit.AddTilts([.. new double[FirstMark], .. fit.Multipliers[FirstMark..]], tilts);
        return new(tilts, fit.Multipliers[..FirstMark], roughness);

        Target OfMark(MarkTarget mark)
        {
            var calls = new double[ScenarioGrid.Count];
            prior.CallsInto(mark.Call.Amounts[0], mark.Call.Amounts[1], mark.Call.Strike, calls);
            return Target.Of(calls, mark.Price, mark.Unit, mark.Tolerance / mark.Unit, MostMarkPull);
        }
    }

    /// <summary>The same dependence, once the legs change places.</summary>
    public static Dependence Swapped(Dependence held) => held with
    {
        Tilts = ScenarioGrid.Swapped(held.Tilts),
        Start = [held.Start[0], .. held.Start[(1 + TargetsPerLeg)..], .. held.Start[1..(1 + TargetsPerLeg)]],
    };

    /// <summary>The call on two signed amounts. Rounding must not take it below its intrinsic value.</summary>
    public double Call(double amountX, double amountY, double strike) =>
        Math.Max(scenarios.Call(amountX, amountY, strike, weights), amountX + amountY - strike);

    /// <summary>The mean over the scenarios of a function of two lognormal legs, whose forwards today are these sizes.</summary>
    public double Mean(double sizeX, double sizeY, Func<LognormalLegs, double> value)
    {
        var sum = 0.0;
        for (var k = 0; k < weights.Length; k++)
        {
            var legs = scenarios.LegsOf(k, sizeX, sizeY);
            sum += legs.X * legs.Y > 0 ? weights[k] * value(legs) : 0;
        }

        return sum;
    }

    private static Target[] SmileTargets(Scenarios prior, JointLeg[] legs) =>
    [
        .. legs.SelectMany((leg, place) => prior.OptionsOn(place, leg)
            .Select((prices, option) => Target.Of(prices, leg.PriceOf(option), leg.UnitOf(option), SmileTolerance, MostSmilePull))
            .Prepend(Target.Of([.. prior.ForwardsOf(place)], market: 1, unit: leg.TotalVol))),
    ];

    private IEnumerable<Warning> FindWarnings(bool hasConverged, double largestVol, bool isMarked)
    {
        if (FitResidual.IsPoor(RmsError, largestVol))
        {
            yield return new(WarningKind.PoorFit,
                $"the joint law does not reproduce these smiles {(isMarked ? "together with the marks" : "at this correlation")}: "
                    + Invariant($"it misses them by {100 * RmsError:0.00} vol points (rms)"));
        }

        if (!hasConverged)
        {
            yield return new(WarningKind.NotConverged, "the fit of the joint law has not converged: compare with copula");
        }
    }
}
