using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace Pricing.Inference;

/// <summary>
/// The posterior of a bivariate normal's correlation under the right-Haar prior, whose credible intervals are exact
/// confidence intervals too. It is tabulated in Fisher's z = atanh ρ, where it is nearly normal.
/// </summary>
internal sealed class CorrelationLaw
{
    private const int Nodes = 401;
    private const double NearlyOne = 1 - 1e-15;

    private readonly CubicSpline density;
    private readonly double lowest;
    private readonly double highest;
    private readonly double mass;

    public CorrelationLaw(double sampleCorrelation, double observations)
    {
        double centre = Math.Atanh(Math.Clamp(sampleCorrelation, -NearlyOne, NearlyOne));
        double freedom = observations - 1;

        // The density falls as cosh(z − centre)^(1 − freedom) or faster, so beyond this it is below e^−30 of its peak.
        double reach = Math.Acosh(Math.Exp(30 / (freedom - 1)));
        lowest = centre - reach;
        highest = centre + reach;

        double[] nodes = Generate.LinearSpaced(Nodes, lowest, highest);
        density = CubicSpline.InterpolateNaturalSorted(nodes, Generate.Map(nodes, z => UnscaledDensity(z, centre, freedom)));
        mass = density.Integrate(highest);
    }

    public double Quantile(double probability) => probability switch
    {
        0 => -1,
        1 => 1,
        _ => Math.Tanh(Bisection.FindRoot(z => density.Integrate(z) / mass - probability, lowest, highest, 1e-12, 200)),
    };

    private static double UnscaledDensity(double z, double centre, double freedom) =>
        Math.Pow(Math.Cosh(z - centre), 0.5 - freedom) / Math.Sqrt(Math.Cosh(z))
        * Hypergeometric(freedom + 0.5, (1 + Math.Tanh(z) * Math.Tanh(centre)) / 2);

    /// <summary>₂F₁(3/2, −1/2; c; x). MathNet's series forms each factorial whole, which overflows when x is near 1.</summary>
    private static double Hypergeometric(double c, double x)
    {
        double sum = 1, term = 1;
        for (int k = 0; Math.Abs(term) > 1e-10; k++)
        {
            term *= (k + 1.5) * (k - 0.5) / ((k + c) * (k + 1)) * x;
            sum += term;
        }

        return sum;
    }
}
