using System.Numerics.Tensors;

namespace Pricing;

/// <summary>
/// The exact price of E(Σ amount·exp(G − Var(G)/2) − strike)⁺ for jointly Gaussian G. Amounts are signed, and the covariance
/// is total, row-major and positive semi-definite; none of that is checked. A put negates the amounts and the strike.
/// </summary>
internal static class LognormalBasket
{
    public const int MostLegs = 6;

    /// <summary>The work grows with the total vol, and long before this every price has reached its ceiling.</summary>
    public const double MostTotalVol = 100;

    /// <summary>The tolerance that asks for full accuracy. A larger one, relative to the sum of the amounts' sizes, is quicker.</summary>
    public const double Exact = 0;

    /// <summary>A zero amount has derivatives too. They are those of an amount this small, relative to the others.</summary>
    private const double Trace = 1e-30;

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
            return LognormalPair.Call(
                amounts[i], legs.Length > 1 ? amounts[j] : 0, strike, covariance[i * size + i], covariance[j * size + j],
                covariance[i * size + j], tolerance);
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
        Find(terms, result, Allowance(terms, tolerance));
        return Math.Max(forward, 0) + scale * Math.Max(result.Price, 0);
    }

    /// <summary>The probability that the call is exercised, which is its derivative in the strike's own term.</summary>
    /// <inheritdoc cref="Call" path="/exception"/>
    public static double Probability(ReadOnlySpan<double> amounts, double strike, ReadOnlySpan<double> covariance)
    {
        Span<int> legs = stackalloc int[MostLegs];
        legs = legs[..FindLegs(amounts, covariance, legs)];
        var count = legs.Length + 1;
        Span<double> scaled = stackalloc double[count];
        Span<double> variances = stackalloc double[count * count];
        FillTerms(amounts, strike, covariance, legs, scaled, variances);
        var terms = new Terms(scaled, variances);
        var result = new BasketResult(stackalloc double[BasketResult.Length(count, isPrice: false)], count);
        Find(terms, result, Allowance(terms, Exact));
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
        if (legs.Length == 2
            && LognormalPair.TryDerivatives(
                TwoLegs.Of(amounts[0], amounts[1], strike, covariance[0], covariance[3], covariance[1]), gradient, hessian))
        {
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
        Find(terms, result, Allowance(terms, tolerance));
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

    /// <summary>
    /// Merges the terms that move as one, such as a riskless leg and the strike, and prices the rest. No amount may be zero, and the
    /// tolerance is absolute.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Find(Terms terms, BasketResult result, double tolerance)
    {
        Span<int> groups = stackalloc int[terms.Count];
        Span<int> leaders = stackalloc int[terms.Count];
        Span<double> amounts = stackalloc double[terms.Count];
        var count = 0;
        for (var i = 0; i < terms.Count; i++)
        {
            var group = 0;
            while (group < count && terms.RatioVariance(i, leaders[group]) > 0)
            {
                group++;
            }

            if (group == count)
            {
                (leaders[count], amounts[count++]) = (i, 0);
            }

            groups[i] = group;
            amounts[group] += terms.Amounts[i];
        }

        if (count == terms.Count || count == 1)
        {
            FindDistinct(count == 1 ? new Terms(amounts[..1], [0]) : terms, result, tolerance);
            return;
        }

        Span<double> variances = stackalloc double[count * count];
        for (var k = 0; k < variances.Length; k++)
        {
            variances[k] = terms.RatioVariance(leaders[k / count], leaders[k % count]);
        }

        amounts.Replace(0, Trace * terms.Scale);
        Span<double> shares = stackalloc double[terms.Count];
        for (var i = 0; i < terms.Count; i++)
        {
            shares[i] = terms.Amounts[i] / amounts[groups[i]];
        }

        var merged = new BasketResult(stackalloc double[BasketResult.Length(count, result.IsPrice)], count);
        FindDistinct(new Terms(amounts[..count], variances), merged, tolerance);
        result.Unmerge(merged, groups, shares);
    }

    /// <summary>Each further term multiplies the work by the nodes of one more integral, so more terms get fewer digits.</summary>
    private static double Allowance(Terms terms, double tolerance) => terms.Scale * Math.Max(tolerance, terms.Count switch
    {
        <= 4 => 1e-11,
        5 => 5e-9,
        6 => 2e-8,
        _ => 4e-8,
    });

    [MethodImpl(AggressiveOptimization)]
    private static void FindDistinct(Terms terms, BasketResult result, double tolerance)
    {
        if (terms.IsCertain)
        {
            result.SetCertain(terms.Forward);
        }
        else if (terms.Count > 3)
        {
            RatioIntegral.Find(terms, result, tolerance);
        }
        else if (result.IsPrice)
        {
            var amounts = terms.Amounts;
            result.Price = LognormalPair.Call(terms.Count == 3
                ? TwoLegs.OfTerms(amounts[0], amounts[1], amounts[2], terms.RatioVariances)
                : new TwoLegs(amounts[0], 0, -amounts[1], terms.RatioVariance(0, 1), 0, 0));
        }
        else if (terms.Count == 3)
        {
            Triangle.Find(terms, result);
        }
        else
        {
            FindTwo(terms, result);
        }
    }

    /// <summary>One term against another is Black's option, with the short term as the strike.</summary>
    private static void FindTwo(Terms terms, BasketResult result)
    {
        var (bought, sold) = terms.Amounts[0] > 0 ? (0, 1) : (1, 0);
        var forward = terms.Amounts[bought];
        var strike = -terms.Amounts[sold];
        var vol = Math.Sqrt(terms.RatioVariance(0, 1));
        var greeks = Black.Greeks(OptionType.Call, forward, strike, vol, 1);
        result.Probabilities[bought] = greeks.Delta;
        result.Probabilities[sold] = -Black.Greeks(OptionType.Put, strike, forward, vol, 1).Delta;
        result.Curvature(0, 0) = result.Curvature(1, 1) = greeks.Gamma * forward * forward;
        result.Curvature(0, 1) = result.Curvature(1, 0) = -result.Curvature(0, 0);
    }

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

        static ArgumentException TooMany(int count) =>
            Require.Unsupported("the option", $"has {count} legs, but the exact lognormal price takes at most {MostLegs}");
        static ArgumentException TooWild(double variance) =>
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
