namespace Pricing.Formulas.Baskets;

/// <summary>
/// When a basket goes to the <see cref="RotatedBasket"/>, and how hard that tries. Errors are shares of the payoff's larger side.
/// </summary>
internal static class ManyLegs
{
    /// <summary>With fewer legs, nested integrals are as quick and more accurate.</summary>
    public const int Fewest = 5;

    /// <summary>With more, they would take minutes, so nothing can take over.</summary>
    public const int MostNested = 6;

    private static readonly RotatedBasket.Effort WithFallback = new(Aim: 1e-7, Enough: 1e-7, GridNodes: 20_000);
    private static readonly RotatedBasket.Effort Alone = new(Aim: 3e-7, Enough: 5e-6, GridNodes: 150_000, ScatteredNodes: 600_000);

    /// <summary>For a caller that weights many baskets and can bear a poor one.</summary>
    private const int HurriedNodes = 8_000;

    /// <summary>The rotated basket, or null if nested integrals should price this one.</summary>
    /// <param name="amounts">The legs' signed means.</param>
    /// <param name="strike">The strike.</param>
    /// <param name="covariance">Of their logs.</param>
    /// <param name="tolerance">As <see cref="LognormalBasket.Exact"/>. With a looser one, the answer is taken as it comes.</param>
    /// <exception cref="ArgumentException">Neither way can reach the accuracy that is promised.</exception>
    public static RotatedBasket? Try(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance, double tolerance)
    {
        var legs = amounts.Length - amounts.Count(0);
        if (legs < Fewest)
        {
            return null;
        }

        if (legs > MostNested && tolerance == LognormalBasket.Exact)
        {
            return RotatedBasket.Checked(amounts, strike, covariance, Alone);
        }

        if (tolerance != LognormalBasket.Exact)
        {
            return new(amounts, strike, covariance, new(tolerance, tolerance, HurriedNodes));
        }

        // On a singular matrix the lead factor leaves kinks that the grid may not notice, and nested integrals are quick there.
        var basket = RotatedBasket.IsTame(amounts, covariance) ? new RotatedBasket(amounts, strike, covariance, WithFallback) : null;
        return basket is { IsFullRank: true } && basket.Error <= WithFallback.Enough ? basket : null;
    }
}
