using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Methods.Averages;

/// <summary>
/// The call on the many terms of an average, with its derivatives in their amounts. A <see cref="RotatedBasket"/> integrates over the
/// largest few factors. The others are small, so they add half the gammas times their covariances.
/// </summary>
internal sealed class RunBasket
{
    /// <param name="call">The terms and the strike.</param>
    /// <param name="covariance">Of the terms' logs, row by row.</param>
    /// <param name="effort">How many lesser factors to integrate over, and how well.</param>
    /// <exception cref="ArgumentException">The vols are too high, or the grid's error is too large.</exception>
    public RunBasket(CallForm call, double[] covariance, RotatedBasket.Effort effort)
    {
        var amounts = call.Amounts;
        var basket = RotatedBasket.Checked(amounts, call.Strike, covariance, effort);
        Gradient = new double[amounts.Length];
        Hessian = new double[covariance.Length];
        Probability = basket.Derivatives(Gradient, Hessian);

        var dropped = basket.Dropped;
        for (var k = 0; k < Hessian.Length; k++)
        {
            var (i, j) = Math.DivRem(k, amounts.Length);
            Remainder += Hessian[k] * amounts[i] * amounts[j] * (Math.Exp(dropped[k]) - 1) / 2;
        }

        Price = Math.Max(basket.Price + Remainder, call.Intrinsic);
    }

    public double Price { get; }

    /// <summary>What the small factors add to the price. The derivatives leave it out.</summary>
    public double Remainder { get; }

    /// <summary>Of exercise.</summary>
    public double Probability { get; }

    public double[] Gradient { get; }

    /// <summary>Row by row.</summary>
    public double[] Hessian { get; }
}
