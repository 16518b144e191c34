namespace Pricing;

/// <summary>
/// For a <see cref="Triangle"/>: each term's probability of ending on its side, and the pair's curvatures as in <see cref="BasketResult"/>.
/// </summary>
internal struct TriangleFindings
{
    public double Lone, First, Second;
    public double FirstFirst, FirstSecond, SecondSecond;

    /// <summary>A weighted sum for each lane, over an even number of nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Sum<T>(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
        where T : unmanaged, ILanes<T>
    {
        T even = 0.0, odd = 0.0;
        for (var i = 0; i < weights.Length; i += 2)
        {
            even = T.Fma(values.At<T>(i * T.Count), weights[i], even);
            odd = T.Fma(values.At<T>((i + 1) * T.Count), weights[i + 1], odd);
        }

        return even + odd;
    }

    [MethodImpl(AggressiveInlining)]
    public void SetCurvatures(double unit, double firstFirst, double firstSecond, double secondSecond)
    {
        FirstFirst = unit * firstFirst;
        FirstSecond = unit * firstSecond;
        SecondSecond = unit * secondSecond;
    }

    /// <summary>
    /// Adds the lone term's density at a point of the boundary, where the first and second terms are the given shares of it.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void AddBoundary(double density, double firstShare, double secondShare)
    {
        FirstFirst += density * firstShare * firstShare;
        FirstSecond += density * firstShare * secondShare;
        SecondSecond += density * secondShare * secondShare;
    }
}
