using System.Numerics.Tensors;
using Pricing.Formulas.Baskets;
using Pricing.Methods.SharedVol;
using Pricing.Options;

namespace Pricing.Methods.Joint;

/// <summary>
/// The scenarios that the joint law starts from: two legs under one stochastic vol, whose ratio has some vol of vol of its own. In each
/// scenario the legs are lognormal, on forwards that average 1. On flat smiles the whole is lognormal too.
/// </summary>
internal sealed class JointPrior
{
    // The share of each move's variance that stays inside a scenario. It is the least that smooths over the gaps between that move's
    // nodes, since the law can be no more peaked than one scenario.
    private const double RatioSmoothing = 0.22, CommonSmoothing = 0.45;

    /// <summary>Half the log of the wild regime's variance over the calm one's. Real spreads have fatter tails than their legs.</summary>
    private const double RegimeGap = 0.4;

    /// <summary>Between lognormal vol and Heston's. See <see cref="VolLaw"/>.</summary>
    private const double Bend = 0.3;

    /// <summary>The vol at the money is about the root-mean-square vol times this power of the mean vol's share of it.</summary>
    private const double LevelPower = 0.9;

    private readonly VolLaw law;
    private readonly double[] regimes;

    private JointPrior(PriorShape shape, double roughness)
    {
        law = new(shape.VolOfVol, Bend, scatter: 1, ScenarioGrid.Shocks);
        regimes = Growths(ScenarioGrid.Regimes, RegimeGap * double.Lerp(shape.Presence, 1, roughness));

        // The regimes keep the ratio's mean vol, so that a correlation keeps its meaning at the money.
        TensorPrimitives.Divide(regimes, Math.Pow(regimes.Average(Math.Sqrt), 2), regimes);
    }

    /// <param name="legs">The two smiles.</param>
    /// <param name="correlation">Theirs.</param>
    /// <param name="roughness">See <see cref="Dependence.Roughness"/>.</param>
    public static Scenarios Of(JointLeg[] legs, double correlation, double roughness)
    {
        var (x, y) = (legs[0], legs[1]);
        var shape = new PriorShape(x, y, correlation);
        var prior = new JointPrior(shape, roughness);
        var volX = prior.RootMeanSquareVol(x);
        var volY = prior.RootMeanSquareVol(y);

        // What the vol does not explain splits into a move of the ratio, and one that leaves the ratio alone.
        var ownX = volX * volX * (1 - shape.DriveX * shape.DriveX);
        var ownY = volY * volY * (1 - shape.DriveY * shape.DriveY);
        var shared = volX * volY * (correlation - shape.DriveX * shape.DriveY);
        var ofRatio = Math.Sqrt(TwoLegs.RatioVariance(ownX, ownY, shared));
        var apartX = Loading(ownX, ownX - shared);
        var apartY = Loading(ownY, shared - ownY);
        var together = Math.Sqrt(Math.Max(Math.Min(ownX - apartX * apartX, ownY - apartY * apartY), 0));
        return new(
            prior.Forwards(volX, shape.DriveX, apartX, together),
            prior.Forwards(volY, shape.DriveY, apartY, together),
            prior.Variances(apartX, together),
            prior.Variances(apartY, together),
            prior.Variances(apartX - apartY, together: 0));

        double Loading(double variance, double covariance) =>
            ofRatio > 0 ? Math.Clamp(covariance / ofRatio, -Math.Sqrt(variance), Math.Sqrt(variance)) : 0;
    }

    /// <summary>
    /// Legs whose smiles differ in shape cannot move in proportion. Even as functions of one normal move, their correlation is short of
    /// ±1 by Δskew² + 3·Δcurvature². A prior that ignored this could not be reweighted to meet both smiles, and would price below what
    /// they allow. So a correlation near ±1 is eased away from it, by half of that. The weights supply the rest.
    /// </summary>
    public static double Attainable(double correlation, JointLeg x, JointLeg y)
    {
        var sign = Math.Sign(correlation);
        var shortfall = (Math.Pow(x.Skew - sign * y.Skew, 2) + 3 * Math.Pow(x.Curvature - y.Curvature, 2)) / 2;
        return shortfall > 0 ? correlation - sign * (Easing(1 - Math.Abs(correlation)) - Easing(room: 1)) : correlation;

        // It dies away quickly, and even at ±1 the eased correlation moves half as fast as the given one.
        double Easing(double room) => shortfall * Math.Exp(-room / (2 * shortfall));
    }

    /// <summary>e^(size·z) at a rule's nodes, scaled to average 1.</summary>
    private static double[] Growths(GaussHermite rule, double size)
    {
        var values = new double[rule.Nodes.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Math.Exp(size * rule.Nodes[i] - Math.Abs(size) * rule.Nodes[^1]);
        }

        TensorPrimitives.Divide(values, Sums.Dot(values, rule.Weights), values);
        return values;
    }

    private double RootMeanSquareVol(JointLeg leg)
    {
        Span<double> vols = stackalloc double[law.Variances.Length];
        TensorPrimitives.Sqrt(law.Variances, vols);
        return leg.Level * leg.TotalVol / Math.Pow(Sums.Dot(vols, ScenarioGrid.Shocks.Weights), LevelPower);
    }

    [MethodImpl(AggressiveOptimization)]
    private double[] Variances(double apart, double together)
    {
        var variances = new double[ScenarioGrid.Count];
        for (var k = 0; k < variances.Length; k++)
        {
            var node = ScenarioGrid.Nodes[k];
            variances[k] = law.Variances[node.Path]
                * (RatioSmoothing * regimes[node.Regime] * apart * apart + CommonSmoothing * together * together);
        }

        return variances;
    }

    [MethodImpl(AggressiveOptimization)]
    private double[] Forwards(double vol, double drive, double apart, double together)
    {
        var byPath = new double[law.Variances.Length];
        law.Leg(vol, drive, byPath, totalVols: new double[byPath.Length]);
        var forwards = new double[ScenarioGrid.Count];
        double[] commonMoves = [], ratioMoves = [];
        for (var k = 0; k < forwards.Length; k++)
        {
            var node = ScenarioGrid.Nodes[k];
            if (k == 0 || node.Path != ScenarioGrid.Nodes[k - 1].Path || node.Regime != ScenarioGrid.Nodes[k - 1].Regime)
            {
                var variance = law.Variances[node.Path];
                commonMoves = Growths(ScenarioGrid.Together, together * Math.Sqrt((1 - CommonSmoothing) * variance));
                ratioMoves = Growths(ScenarioGrid.Apart, apart * Math.Sqrt((1 - RatioSmoothing) * variance * regimes[node.Regime]));
            }

            forwards[k] = byPath[node.Path] * commonMoves[node.Together] * ratioMoves[node.Apart];
        }

        return forwards;
    }
}
