using MathNet.Numerics.Integration;

namespace Pricing.Numerics;

/// <summary>The joint distribution of two standard normal variables, to about 1e-15, by Owen's T function (Owen, 1956).</summary>
internal static class BivariateGaussian
{
    /// <summary>A score beyond this is as good as infinite.</summary>
    public const double Certain = 38;

    /// <summary>Owen's formula divides by each bound, and this stands in for a bound of zero.</summary>
    private const double NearlyZero = 1e-100;

    private static readonly GaussLegendreRule Rule = new(0, 1, 20);

    /// <summary>A gap in standard deviations. With no deviation, any gap but zero is certain.</summary>
    public static double Score(double gap, double deviation) => gap == 0 ? 0 : Math.Clamp(gap / deviation, -Certain, Certain);

    /// <summary>The probability that the first is below x and the second below y.</summary>
    public static double Cdf(double x, double y, double correlation)
    {
        var independent = Math.Sqrt((1 - correlation) * (1 + correlation));
        if (!(independent > 0))
        {
            return correlation > 0 ? Cdf(Math.Min(x, y)) : Math.Max(Cdf(x) - Cdf(-y), 0);
        }

        x = x == 0 ? NearlyZero : x;
        y = y == 0 ? NearlyZero : y;
        var wedges = OwensT(x, (y - correlation * x) / (x * independent)) + OwensT(y, (x - correlation * y) / (y * independent));
        var oppositeSides = x > 0 == y > 0 ? 0 : 0.5;
        return Math.Max((Cdf(x) + Cdf(y)) / 2 - wedges - oppositeSides, 0);
    }

    public static double Cdf(double x) => Gaussian.Cdf<OneLane>(Math.Clamp(x, -Certain, Certain)).First;

    private static double OwensT(double height, double slope)
    {
        height = Math.Abs(height);
        if (Math.Abs(slope) > 1)
        {
            var far = height * Math.Abs(slope);
            var corner = (Cdf(height) * Cdf(-far) + Cdf(far) * Cdf(-height)) / 2;
            return Math.Sign(slope) * (corner - OwensT(far, 1 / Math.Abs(slope)));
        }

        var sum = 0.0;
        for (var i = 0; i < Rule.Order; i++)
        {
            var tangent = slope * Rule.GetAbscissa(i);
            var secantSquared = 1 + tangent * tangent;
            sum += Rule.GetWeight(i) * Math.Exp(-height * height * secantSquared / 2) / secantSquared;
        }

        return sum * slope / Math.Tau;
    }
}
