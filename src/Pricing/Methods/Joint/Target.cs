using System.Numerics.Tensors;

namespace Pricing.Methods.Joint;

/// <summary>Something that a reweighted law should price.</summary>
/// <param name="Misses">Its price in each scenario less the market's, in some unit.</param>
/// <param name="Tolerance">In that unit. Zero asks for it exactly.</param>
/// <param name="MostPull">The multiplier beyond which it gives way, so that the law need not.</param>
internal sealed record Target(double[] Misses, double Tolerance, double MostPull)
{
    /// <summary>The further miss that is accepted at twice the greatest pull.</summary>
    private const double Give = 0.1;

    /// <summary>Takes over the array of prices.</summary>
    public static Target Of(double[] prices, double market, double unit, double tolerance = 0, double mostPull = double.PositiveInfinity)
    {
        TensorPrimitives.Subtract(prices, market, prices);
        TensorPrimitives.Divide(prices, unit, prices);
        return new(prices, tolerance, mostPull);
    }

    /// <summary>The shortfall accepted at a multiplier, and its slope. Up to the greatest pull, it is within the tolerance.</summary>
    public (double Shortfall, double Slope) Slack(double multiplier)
    {
        var strain = Tolerance * multiplier;
        var root = Math.Sqrt(1 + strain * strain);
        var overload = Math.Max(Math.Abs(multiplier) / MostPull - 1, 0);
        return (
            Tolerance * strain / root + Math.CopySign(Give * overload * overload * overload, multiplier),
            Tolerance * Tolerance / (root * root * root) + 3 * Give * overload * overload / MostPull);
    }
}
