namespace Pricing.Formulas.Baskets;

/// <summary>
/// For a <see cref="Triangle"/>: each term's probability of ending on its side, and the pair's curvatures as in <see cref="BasketResult"/>.
/// </summary>
internal struct TriangleFindings
{
    public double Lone, First, Second;
    public double FirstFirst, FirstSecond, SecondSecond;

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
