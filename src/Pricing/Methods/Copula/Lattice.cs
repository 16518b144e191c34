using System.Numerics.Tensors;

namespace Pricing.Methods.Copula;

/// <summary>
/// The legs' normal scores written in independent factors, with a step along each. The first factor crosses the payoff's kink.
/// Factors and steps are continuous in the inputs, so the sum's small error is too.
/// </summary>
/// <param name="Factors">Each factor's loadings on the legs.</param>
/// <param name="Steps">At least one for each factor.</param>
/// <param name="Radius">Of the ball that holds the nodes, at small vols.</param>
internal sealed record Lattice(List<double[]> Factors, double[] Steps, double Radius)
{
    /// <summary>A marginal's knots are 0.125 apart in its score, and two legs can afford to resolve them.</summary>
    private const double ScoreStep = 0.1;

    /// <summary>
    /// The kink's correction holds to about 1e-6 up to this step. Without a kink, the density alone allows the wider one.
    /// </summary>
    private const double KinkStep = 0.3, SmoothStep = 0.5;

    /// <summary>The trapezoid rule errs by 1e-6 on a normal bump, at a step of this many of its standard deviations.</summary>
    private const double StepPerWidth = 1.2;

    /// <summary>Two legs that part by less than this many standard deviations all but move as one.</summary>
    private const double LeastParting = 0.002;

    /// <summary>Each leg multiplies the nodes by about ten.</summary>
    private const int MostLegs = 6;

    private const double PairRadius = 6.2;

    /// <summary>A combination of scores with less variance than this is a constant.</summary>
    private const double LeastVariance = 1e-9;

    /// <summary>The lattices to sum over, each with its share of the price.</summary>
    /// <param name="risks">The payoff's mean slope in each leg's score.</param>
    /// <param name="correlation">The scores' correlations.</param>
    public static IEnumerable<(Lattice Lattice, double Share)> For(double[] risks, Correlation correlation) =>
        risks.Length == 2 ? ForPair(risks[0] > 0 == risks[1] > 0 ? 1 : -1, correlation[0, 1]) : [(ForMany(risks, correlation), 1)];

    /// <summary>
    /// One factor moves both legs in the payoff's favour, so each line along it crosses the kink once, and at a slope of at most 1
    /// in the other factor. That bounds how quickly the lines' sums can change, whatever the marginals.
    /// </summary>
    private static IEnumerable<(Lattice, double)> ForPair(int sign, double correlation)
    {
        var along = Math.Sqrt((1 + sign * correlation) / 2);
        var across = Math.Sqrt((1 - sign * correlation) / 2);
        double[] crossing = [along, sign * along];
        double[] sliding = [across, -sign * across];

        // As the first factor vanishes, the lines would have to lie ever closer. So they turn to run along the second.
        var share = Smoothly.Step(along, LeastParting, 2 * LeastParting);
        if (share > 0)
        {
            var between = Math.Min(Math.Min(ScoreStep, StepPerWidth * along) / across, SmoothStep);
            yield return (new([crossing, sliding], [Math.Min(ScoreStep / along, KinkStep), between], PairRadius), share);
        }

        if (share < 1)
        {
            yield return (new([sliding, crossing], [ScoreStep, ScoreStep], PairRadius), 1 - share);
        }
    }

    /// <summary>The first factor moves the payoff most. The rest are a Cholesky factor's columns, in the legs' own order.</summary>
    private static Lattice ForMany(double[] risks, Correlation correlation)
    {
        var legs = Enumerable.Range(0, risks.Length).ToArray();
        var covariance = Array.ConvertAll(legs, i => Array.ConvertAll(legs, j => correlation[i, j]));
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(risks));
        List<double[]> factors = [];
        Extract(covariance, Array.ConvertAll(risks, risk => risk / largest), factors);
        foreach (var pivot in legs)
        {
            Extract(covariance, Array.ConvertAll(legs, leg => leg == pivot ? 1.0 : 0), factors);
        }

        // Each further leg multiplies the nodes, so the steps grow.
        var (first, others, radius) = legs.Length switch
        {
            3 => (0.25, 0.25, 5.8),
            4 => (0.35, 0.55, 5.6),
            5 => (0.4, 0.75, 5.5),
            MostLegs => (0.4, 0.9, 5.5),
            _ =>
                throw Require.Unsupported("the option", $"has {legs.Length} legs, but the copula takes at most {MostLegs}: use shared-vol"),
        };
        return new(factors, [first, .. factors.Select(_ => others)], radius);
    }

    /// <summary>Takes a combination of the scores out of the covariance and makes it a factor, unless it hardly varies.</summary>
    private static void Extract(double[][] covariance, double[] combination, List<double[]> factors)
    {
        var loadings = Array.ConvertAll(covariance, row => Sums.Dot(row, combination));
        var variance = Sums.Dot(loadings, combination);
        if (!(variance > LeastVariance) || factors.Count == loadings.Length)
        {
            return;
        }

        TensorPrimitives.Divide(loadings, Math.Sqrt(variance), loadings);
        for (var i = 0; i < loadings.Length; i++)
        {
            covariance[i].AsSpan().AddMultiple(-loadings[i], loadings);
        }

        factors.Add(loadings);
    }
}
