namespace Pricing.Formulas.Baskets;

/// <summary>A <see cref="TriangleFindings"/> in each lane.</summary>
internal struct FindingLanes<T>
    where T : unmanaged, ILanes<T>
{
    public T Lone, First, Second;
    public T FirstFirst, FirstSecond, SecondSecond;

    public void SetLane(int lane, in TriangleFindings found)
    {
        Lone.SetLane(lane, found.Lone);
        First.SetLane(lane, found.First);
        Second.SetLane(lane, found.Second);
        FirstFirst.SetLane(lane, found.FirstFirst);
        FirstSecond.SetLane(lane, found.FirstSecond);
        SecondSecond.SetLane(lane, found.SecondSecond);
    }

    /// <summary>The probabilities of exercise of the calls whose triangles these are, under each term's measure.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (T Leg1, T Leg2, T Strike) Probabilities(in PairLanes<T> calls, in TriangleLanes<T> triangles)
    {
        T isInTheMoney = triangles.Side() * calls.ByRole(calls.Amount1, calls.Amount2, -calls.Strike).Lone < default(T);
        return calls.ByTerm(
            T.Select(isInTheMoney, 1 - Lone, Lone), T.Select(isInTheMoney, 1 - First, First), T.Select(isInTheMoney, 1 - Second, Second));
    }

    /// <summary>The curvature in each term twice. The price is homogeneous, so each row of the curvatures sums to zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (T Leg1, T Leg2, T Strike) OwnCurvatures(in PairLanes<T> calls) =>
        calls.ByTerm(FirstFirst + 2 * FirstSecond + SecondSecond, FirstFirst, SecondSecond);

    /// <summary>For each term, the curvature in the two others.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (T Leg1, T Leg2, T Strike) OppositeCurvatures(in PairLanes<T> calls) =>
        calls.ByTerm(FirstSecond, -SecondSecond - FirstSecond, -FirstFirst - FirstSecond);
}
