namespace Pricing.Formulas.Baskets;

/// <summary>The short way to the derivatives of calls on two legs that are not Black's options.</summary>
internal static class PairDerivatives
{
    /// <summary>
    /// Writes the <see cref="LognormalBasket.Derivatives"/> of at most a <see cref="TriangleBatch"/>, unless one of them is Black's option.
    /// Each entry of the gradient or the Hessian is written for all the options, and then the next. Asking for the calls too costs the
    /// derivatives some digits.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static bool TryFind(
        PairColumns options,
        Span<double> gradients,
        Span<double> hessians,
        Span<double> calls = default,
        double allowance = LognormalBasket.Exact) => Lanes.UseWide
            ? TryFind<WideLanes>(options, gradients, hessians, calls, allowance)
            : TryFind<VectorLanes>(options, gradients, hessians, calls, allowance);

    [MethodImpl(AggressiveOptimization)]
    public static bool TryFind<T>(PairColumns options, Span<double> gradients, Span<double> hessians, Span<double> calls, double allowance)
        where T : unmanaged, ILanes<T>
    {
        var count = gradients.Length / 2;
        options.Pad<T>(count);
        Span<TriangleLanes<T>> triangles = stackalloc TriangleLanes<T>[Lanes.VectorsFor<T>(count)];
        if (LognormalPair.ToTriangles(options, start: 0, triangles).HasVanillas)
        {
            return false;
        }

        Span<FindingLanes<T>> findings = stackalloc FindingLanes<T>[triangles.Length];
        Span<T> timeValues = stackalloc T[Lanes.VectorsFor<T>(calls.Length)];
        new TriangleBatch<T>(triangles, count, allowance).Derivatives(findings, timeValues);
        LognormalPair.AddIntrinsic(options, start: 0, timeValues, calls);
        for (int i = 0, v = 0; i < count; i += T.Count, v++)
        {
            var option = options.At<T>(i);
            var (first, second, _) = findings[v].Probabilities(option, triangles[v]);
            gradients[..count].SetWithin(i, T.Min(1, T.Max(0, first)));
            gradients[count..].SetWithin(i, T.Min(1, T.Max(0, second)));

            var own = findings[v].OwnCurvatures(option);
            T cross = findings[v].OppositeCurvatures(option).Strike / option.Amount1 / option.Amount2;
            hessians[..count].SetWithin(i, own.Leg1 / option.Amount1 / option.Amount1);
            hessians.Slice(count, count).SetWithin(i, cross);
            hessians.Slice(2 * count, count).SetWithin(i, cross);
            hessians.Slice(3 * count, count).SetWithin(i, own.Leg2 / option.Amount2 / option.Amount2);
        }

        return true;
    }

    /// <summary>The derivatives for three terms of mixed signs, no two of which move as one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Find(Terms terms, BasketResult result)
    {
        if (Lanes.UseWide)
        {
            Find<WideLanes>(terms, result);
        }
        else
        {
            Find<VectorLanes>(terms, result);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Find<T>(Terms terms, BasketResult result)
        where T : unmanaged, ILanes<T>
    {
        var option = TwoLegs.OfTerms(terms).InEveryLane<T>();
        var triangle = option.ToTriangles();
        var found = default(FindingLanes<T>);
        new TriangleBatch<T>(new(in triangle), count: 1, LognormalBasket.Exact).Derivatives(new(ref found), values: []);

        var probabilities = found.Probabilities(option, triangle);
        var own = found.OwnCurvatures(option);
        var opposite = found.OppositeCurvatures(option);
        Write(0, probabilities.Leg1, own.Leg1, opposite.Leg1, result);
        Write(1, probabilities.Leg2, own.Leg2, opposite.Leg2, result);
        Write(2, probabilities.Strike, own.Strike, opposite.Strike, result);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Write<T>(int term, T probability, T ownCurvature, T oppositeCurvature, BasketResult result)
        where T : unmanaged, ILanes<T>
    {
        var (next, last) = ((term + 1) % 3, (term + 2) % 3);
        result.Probabilities[term] = probability.First;
        result.Curvature(term, term) = ownCurvature.First;
        result.Curvature(next, last) = result.Curvature(last, next) = oppositeCurvature.First;
    }
}
