using System.Numerics.Tensors;

namespace Pricing.Formulas.Baskets;

/// <summary>
/// The exact price of E(Σ amount·exp(G − Var(G)/2) − strike)⁺ for jointly Gaussian G. Amounts are signed, and the covariance
/// is total, row-major and positive semi-definite; none of that is checked. A put negates the amounts and the strike.
/// </summary>
internal static class LognormalBasket
{
    public const int MostLegs = 16;

    /// <summary>The work grows with the total vol, and long before this every price has reached its ceiling.</summary>
    public const double MostTotalVol = 100;

    /// <summary>The tolerance that asks for full accuracy. A larger one, relative to the sum of the amounts' sizes, is quicker.</summary>
    public const double Exact = 0;

    /// <summary>A zero amount has derivatives too. They are those of an amount this small, relative to the others.</summary>
    public const double Trace = 1e-30;

    /// <exception cref="ArgumentException">
    /// More than <see cref="MostLegs"/> amounts are not zero, or a leg's total vol is above <see cref="MostTotalVol"/>.
    /// </exception>
    public static double Call(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance, double tolerance = Exact)
    {
        Span<int> legs = stackalloc int[MostLegs];
        legs = legs[..FindLegs(amounts, covariance, legs)];
        if (legs.Length <= 2)
        {
            var i = legs.Length > 0 ? legs[0] : 0;
            var j = legs.Length > 1 ? legs[1] : 0;
            var size = amounts.Length;
            var second = legs.Length > 1 ? amounts[j] : 0;
            return LognormalPair.Call(
                TwoLegs.Of(amounts[i], second, strike, covariance[i * size + i], covariance[j * size + j], covariance[i * size + j]));
        }

        if (ManyLegs.Try(amounts, strike, covariance, tolerance) is { } rotated)
        {
            return rotated.Price;
        }

        var count = legs.Length + (strike == 0 ? 0 : 1);
        Span<double> scaled = stackalloc double[count];
        Span<double> variances = stackalloc double[count * count];
        var scale = FillTerms(amounts, strike, covariance, legs, scaled, variances);

        // The side that is out of the money is priced, so that put-call parity holds whatever the error.
        var forward = Sums.Of(amounts) - strike;
        TensorPrimitives.Multiply(scaled, forward > 0 || (forward == 0 && scaled[0] < 0) ? -1 : 1, scaled);
        var terms = new Terms(scaled, variances);
        var result = new BasketResult(stackalloc double[1], count);
        NestedBasket.Find(terms, result, Allowance(terms, tolerance));
        return Math.Max(forward, 0) + scale * Math.Max(result.Price, 0);
    }

    /// <summary>The probability that the call is exercised, which is its derivative in the strike's own term.</summary>
    /// <inheritdoc cref="Call" path="/exception"/>
    public static double Probability(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance)
    {
        Span<int> legs = stackalloc int[MostLegs];
        legs = legs[..FindLegs(amounts, covariance, legs)];
        if (ManyLegs.Try(amounts, strike, covariance, Exact) is { } rotated)
        {
            return rotated.Derivatives(gradient: [], hessian: []);
        }

        var count = legs.Length + 1;
        Span<double> scaled = stackalloc double[count];
        Span<double> variances = stackalloc double[count * count];
        FillTerms(amounts, strike, covariance, legs, scaled, variances);
        var terms = new Terms(scaled, variances);
        var result = new BasketResult(stackalloc double[BasketResult.Length(count, isPrice: false)], count);
        NestedBasket.Find(terms, result, Allowance(terms, Exact));
        return Math.Clamp(result.Probabilities[^1], 0, 1);
    }

    /// <summary>Fills the derivatives of <see cref="Call"/> in the amounts. The Hessian is row-major.</summary>
    /// <inheritdoc cref="Call" path="/exception"/>
    [MethodImpl(AggressiveOptimization)]
    public static void Derivatives(
        ReadOnlySpan<double> amounts,
        double strike,
        ReadOnlySpan<double> covariance,
        Span<double> gradient,
        Span<double> hessian,
        double tolerance = Exact)
    {
        Span<int> legs = stackalloc int[amounts.Length];
        FindLegs(amounts, covariance, legs);
        if (legs.Length == 2)
        {
            var pair = new PairColumns(stackalloc double[PairColumns.RoomFor(1)]);
            pair.Set(0, TwoLegs.Of(amounts[0], amounts[1], strike, covariance[0], covariance[3], covariance[1]));
            if (PairDerivatives.TryFind(pair, gradient[..2], hessian))
            {
                return;
            }
        }

        if (ManyLegs.Try(amounts, strike, covariance, tolerance) is { } rotated)
        {
            rotated.Derivatives(gradient, hessian);
            return;
        }

        for (var i = 0; i < legs.Length; i++)
        {
            legs[i] = i;
        }

        var count = legs.Length + (strike == 0 ? 0 : 1);
        Span<double> scaled = stackalloc double[count];
        Span<double> variances = stackalloc double[count * count];
        var scale = FillTerms(amounts, strike, covariance, legs, scaled, variances);
        var terms = new Terms(scaled, variances);
        var result = new BasketResult(stackalloc double[BasketResult.Length(count, isPrice: false)], count);
        NestedBasket.Find(terms, result, Allowance(terms, tolerance));
        for (var i = 0; i < legs.Length; i++)
        {
            gradient[i] = Math.Clamp(result.Probabilities[i], 0, 1);
            for (var j = 0; j <= i; j++)
            {
                hessian[i * legs.Length + j] =
                    hessian[j * legs.Length + i] = result.Curvature(i, j) / (terms.Amounts[i] * terms.Amounts[j]) / scale;
            }
        }
    }

    /// <summary>Each further term multiplies the work by the nodes of one more integral, so more terms get fewer digits.</summary>
    private static double Allowance(Terms terms, double tolerance) => terms.Scale * Math.Max(tolerance, terms.Count switch
    {
        <= 4 => 1e-11,
        5 => 5e-9,
        6 => 2e-8,
        _ => 4e-8,
    });

    /// <summary>Lists the legs whose amount is not zero, checks the limits on them, and returns their number.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int FindLegs(ReadOnlySpan<double> amounts, ReadOnlySpan<double> covariance, Span<int> legs)
    {
        var (count, largestVariance) = (0, 0.0);
        for (var i = 0; i < amounts.Length; i++)
        {
            if (amounts[i] != 0 && count++ < MostLegs)
            {
                legs[count - 1] = i;
                largestVariance = Math.Max(largestVariance, covariance[i * amounts.Length + i]);
            }
        }

        return count > MostLegs ? throw TooMany(count)
            : count > 1 && !(largestVariance <= MostTotalVol * MostTotalVol) ? throw TooWild(largestVariance)
            : count;

        static FaultException TooMany(int count) =>
            Require.Unsupported("the option", $"has {count} legs, but the exact lognormal price takes at most {MostLegs}");
        static FaultException TooWild(double variance) =>
            Require.Broken("a leg's total vol", Math.Sqrt(variance), $"must be at most {MostTotalVol}");
    }

    /// <summary>The given legs, and the strike if there is room for it, in units near the largest amount. Returns the unit.</summary>
    private static double FillTerms(
        ReadOnlySpan<double> amounts,
        double strike,
        ReadOnlySpan<double> covariance,
        ReadOnlySpan<int> legs,
        Span<double> scaled,
        Span<double> variances)
    {
        var scale = Math.Abs(strike);
        foreach (var amount in amounts)
        {
            scale = Math.Max(scale, Math.Abs(amount));
        }

        // A power of two, so that amounts which cancel still do.
        scale = scale > 0 ? Math.ScaleB(1, Math.ILogB(scale)) : 1;
        var count = scaled.Length;
        var size = amounts.Length;
        for (var i = 0; i < count; i++)
        {
            var amount = (i < legs.Length ? amounts[legs[i]] : -strike) / scale;
            scaled[i] = Math.Abs(amount) < Trace ? Math.CopySign(Trace, amount) : amount;
            variances[i * count + i] = 0;
            for (var j = 0; j < i; j++)
            {
                var variance = covariance[legs[j] * size + legs[j]];
                variances[i * count + j] = variances[j * count + i] = i == legs.Length ? variance
                    : TwoLegs.RatioVariance(covariance[legs[i] * size + legs[i]], variance, covariance[legs[i] * size + legs[j]]);
            }
        }

        return scale;
    }
}
