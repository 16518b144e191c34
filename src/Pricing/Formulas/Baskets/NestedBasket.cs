namespace Pricing.Formulas.Baskets;

/// <summary>Prices up to seven terms by formulas for two and three, and by nested integrals that leave one term fewer.</summary>
internal static class NestedBasket
{
    /// <summary>
    /// Merges the terms that move as one, such as a riskless leg and the strike, and prices the rest. No amount may be zero, and the
    /// tolerance is absolute. A draft may miss it, as in <see cref="RatioIntegral.Find"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Find(Terms terms, BasketResult result, double tolerance, bool isDraft = false)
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
            FindDistinct(count == 1 ? new Terms(amounts[..1], [0]) : terms, result, tolerance, isDraft);
            return;
        }

        Span<double> variances = stackalloc double[count * count];
        for (var k = 0; k < variances.Length; k++)
        {
            variances[k] = terms.RatioVariance(leaders[k / count], leaders[k % count]);
        }

        amounts.Replace(0, LognormalBasket.Trace * terms.Scale);
        Span<double> shares = stackalloc double[terms.Count];
        for (var i = 0; i < terms.Count; i++)
        {
            shares[i] = terms.Amounts[i] / amounts[groups[i]];
        }

        var merged = new BasketResult(stackalloc double[BasketResult.Length(count, result.IsPrice)], count);
        FindDistinct(new Terms(amounts[..count], variances), merged, tolerance, isDraft);
        result.Unmerge(merged, groups, shares);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void FindDistinct(Terms terms, BasketResult result, double tolerance, bool isDraft)
    {
        if (terms.IsCertain)
        {
            result.SetCertain(terms.Forward);
        }
        else if (terms.Count > 3)
        {
            RatioIntegral.Find(terms, result, tolerance, isDraft);
        }
        else if (result.IsPrice)
        {
            var amounts = terms.Amounts;
            result.Price = LognormalPair.Call(terms.Count == 3
                ? TwoLegs.OfTerms(terms)
                : new TwoLegs(amounts[0], 0, -amounts[1], terms.RatioVariance(0, 1), 0, 0));
        }
        else if (terms.Count == 3)
        {
            PairDerivatives.Find(terms, result);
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
}
