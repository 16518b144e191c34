using System.Numerics.Tensors;

namespace Pricing.Formulas.Baskets;

// The integral by Gauss-Hermite rules.
internal readonly ref partial struct RatioIntegral
{
    /// <summary>With more Gauss-Hermite nodes than this, the trapezoid rule is as quick.</summary>
    private const int MostCoarseNodes = DensityRule.MostNodes * 2 / 3;

    /// <summary>Gauss-Hermite nodes stay near one centre, so they serve only while the terms' own centres of z are this close.</summary>
    private const double WidestCentres = 1.5;

    /// <summary>Takes a rule that should just do, and one half as large again to confirm it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryHermite(double pace, BasketResult result, bool isDraft)
    {
        // Each node multiplies the error by about this, for a density that the pace has narrowed and with a little for higher orders.
        var shrinkage = (pace * pace - 1) / (pace * pace + 1) + 0.01;
        var needed = Math.Log(1 + terms.Scale * spreadVol / (2 * tolerance)) / -Math.Log(shrinkage);
        if (!(needed < MostCoarseNodes) || upper - lower - 2 * reach > WidestCentres)
        {
            return false;
        }

        var coarse = DensityRule.WithNodes(Math.Max((int)needed + 1, 2));
        if (isDraft)
        {
            SumBy(coarse, result, isDraft);
            return true;
        }

        var fine = DensityRule.WithNodes(coarse.Count + Math.Max(coarse.Count / 2, 2));
        var check = new BasketResult(stackalloc double[result.Values.Length], terms.Count);
        if (!given.LeavesAnIntegral)
        {
            SumByBoth(coarse, fine, check, result);
            return Confirms(check, result);
        }

        // Drafts usually agree with the answer, at less than half the cost.
        SumBy(fine, result, isDraft: false);
        SumBy(coarse, check, isDraft: true);
        if (Confirms(check, result))
        {
            return true;
        }

        SumBy(coarse, check, isDraft: false);
        return Confirms(check, result);
    }

    [MethodImpl(AggressiveOptimization)]
    private void SumBy(DensityRule rule, BasketResult sum, bool isDraft)
    {
        Span<double> zs = stackalloc double[rule.Count];
        Span<double> values = stackalloc double[zs.Length * sum.Values.Length];
        rule.Place(Centre(), zs);
        given.Evaluate(zs, values, sum.IsPrice, NodeTolerance, isDraft);
        GivenRatio.Combine(values, rule.Weights, 1, sum);
    }

    /// <summary>Two rules' nodes fill vectors better together.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SumByBoth(DensityRule coarse, DensityRule fine, BasketResult coarseSum, BasketResult fineSum)
    {
        var length = fineSum.Values.Length;
        Span<double> zs = stackalloc double[coarse.Count + fine.Count];
        Span<double> values = stackalloc double[zs.Length * length];
        var centre = Centre();
        coarse.Place(centre, zs);
        fine.Place(centre, zs[coarse.Count..]);
        given.Evaluate(zs, values, fineSum.IsPrice, NodeTolerance);
        GivenRatio.Combine(values, coarse.Weights, 1, coarseSum);
        GivenRatio.Combine(values[(coarse.Count * length)..], fine.Weights, 1, fineSum);
    }

    /// <summary>It leaves the difference in place of the check.</summary>
    private bool Confirms(BasketResult check, BasketResult answer)
    {
        TensorPrimitives.Subtract(answer.Values, check.Values, check.Values);
        return check.Size(terms.Scale, spreadVol) < tolerance;
    }

    /// <summary>Midway between the two sides' centres of z.</summary>
    private double Centre()
    {
        var centre = 0.0;
        for (var i = 0; i < terms.Count; i++)
        {
            centre += Math.Abs(terms.Share(i)) * given.Loadings[i] / 2;
        }

        return centre;
    }
}
