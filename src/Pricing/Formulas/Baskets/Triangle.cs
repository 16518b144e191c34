namespace Pricing;

/// <summary>
/// Three terms, which always come down to one against two: (lone − first − second)⁺ or its mirror. It holds the amounts'
/// sizes and the variances of their log-ratios, of which the last must be positive.
/// </summary>
internal readonly record struct Triangle(
    double Lone, double First, double Second, double LoneToFirst, double LoneToSecond, double FirstToSecond)
{
    /// <summary>
    /// +1 if the lone term ending above the pair is out of the money, −1 if its ending below is. Engines price that side.
    /// </summary>
    public double Side => Math.CopySign(1, First + Second - Lone);

    public double Largest => Math.Max(Lone, Math.Max(First, Second));

    /// <summary>The time value, which is the same for the payoff and its mirror.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TimeValue(in TriangleFindings found) =>
        Math.Max(Side * (Lone * found.Lone - First * found.First - Second * found.Second), 0);

    /// <summary>The derivatives for three terms of mixed signs, no two of which move as one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Find(Terms terms, BasketResult result)
    {
        var amounts = terms.Amounts;
        var lone = amounts[1] > 0 == amounts[2] > 0 ? 0 : amounts[0] > 0 == amounts[2] > 0 ? 1 : 2;
        var first = (lone + 1) % 3;
        var second = (lone + 2) % 3;
        var triangle = new Triangle(
            Math.Abs(amounts[lone]), Math.Abs(amounts[first]), Math.Abs(amounts[second]),
            terms.RatioVariance(lone, first), terms.RatioVariance(lone, second), terms.RatioVariance(first, second));
        var found = default(TriangleFindings);
        TriangleBatch.Derivatives([triangle], new(ref found));
        triangle.Report(found, (lone, first, second), amounts[lone], result);
    }

    /// <summary>Writes the derivatives, given where the three terms stand in the result, and the lone one's signed amount.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Report(in TriangleFindings found, (int Lone, int First, int Second) places, double loneAmount, BasketResult result)
    {
        var (lone, first, second) = places;
        var isInTheMoney = Side * loneAmount < 0;
        result.Probabilities[lone] = isInTheMoney ? 1 - found.Lone : found.Lone;
        result.Probabilities[first] = isInTheMoney ? 1 - found.First : found.First;
        result.Probabilities[second] = isInTheMoney ? 1 - found.Second : found.Second;

        // The price is homogeneous, so each row sums to zero.
        result.Curvature(first, first) = found.FirstFirst;
        result.Curvature(second, second) = found.SecondSecond;
        result.Curvature(first, second) = result.Curvature(second, first) = found.FirstSecond;
        result.Curvature(lone, first) = result.Curvature(first, lone) = -found.FirstFirst - found.FirstSecond;
        result.Curvature(lone, second) = result.Curvature(second, lone) = -found.SecondSecond - found.FirstSecond;
        result.Curvature(lone, lone) = found.FirstFirst + 2 * found.FirstSecond + found.SecondSecond;
    }
}
