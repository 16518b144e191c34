namespace Pricing.Formulas;

/// <summary>
/// The method of Alòs and Coulon, "On the optimal choice of strike conventions in exchange option pricing", by their equation numbers.
/// To price (X − Y)⁺: find the weight a*, read each asset's smile at the strike that a* gives, and put the two vols in Margrabe's formula.
/// </summary>
/// <remarks>
/// Read T as double: it is one number, a vector of them, or one with its derivatives. Forwards stand for the paper's spots.
/// The examples follow one call, and AlosCoulonTests holds them. It has T = 0.25 and ρ = 0.5, and at the log-moneyness k
/// X has the forward 100 and the vol 0.3 − 0.15·k, while Y has the forward 90 and the vol 0.2 + 0.12·k.
/// </remarks>
internal static class AlosCoulon
{
    /// <summary>
    /// Equation (22):  a* = (ρ_X·λ_X − ρ_Y·λ_Y) / (ρ_X·(λ_X − ρ·λ_Y) − ρ_Y·(λ_Y − ρ·λ_X)).
    /// By Remark 12, the smiles' at-the-money vols may stand for λ_X and λ_Y, and their skews for ρ_X and ρ_Y.
    /// </summary>
    /// <example>a* = −0.069 / −0.036 = 1.917, as in the paper's second test case.</example>
    [MethodImpl(AggressiveInlining)]
    public static Quotient<T> OptimalWeight<T>(T volX, T volY, T skewX, T skewY, T rho)
        where T : unmanaged, IReal<T> => new(
            Numerator: skewX * volX - skewY * volY,
            Denominator: skewX * (volX - rho * volY) - skewY * (volY - rho * volX));

    /// <summary>Section 5.2: the "bounded a*" is held within [−1, 2].</summary>
    /// <example>1.917 stays as it is, and 6.25 would become 2.</example>
    [MethodImpl(AggressiveInlining)]
    public static T Bounded<T>(T a, double lower, double upper)
        where T : unmanaged, IReal<T> => T.Select(a < lower, lower, T.Select(a > upper, upper, a));

    /// <summary>
    /// Equation (20):  k_X = (1 − a)·x + a·y  and  k_Y = a·x + (1 − a)·y,  where x and y are the logs of the forwards.
    /// Smiles are kept by log-moneyness, so this gives k_X − x = a·(y − x) and k_Y − y = −a·(y − x).
    /// </summary>
    /// <example>X is read at −0.2019, the strike 81.71, where I_X = 0.3303. Y is read at 0.2019, or 110.14, where I_Y = 0.2242.</example>
    [MethodImpl(AggressiveInlining)]
    public static (T X, T Y) LookupPoints<T>(T a, T forwardX, T forwardY)
        where T : unmanaged, IReal<T>
    {
        T yLessX = T.LogRatio(forwardY, forwardX);
        return (a * yLessX, -a * yLessX);
    }

    /// <summary>
    /// Equation (5):  γ = √(I_X² + I_Y² − 2ρ·I_X·I_Y).
    /// It is written as √((I_X − I_Y)² + (2 − 2ρ)·I_X·I_Y), so that nothing cancels as ρ nears 1. Fma(a, b, c) is a·b + c.
    /// </summary>
    /// <example>γ = 0.2921.</example>
    [MethodImpl(AggressiveInlining)]
    public static T SpreadVol<T>(T volX, T volY, T rho)
        where T : unmanaged, ILanes<T> => T.Sqrt(T.Fma(volX - volY, volX - volY, (2 - 2 * rho) * (volX * volY)));

    /// <summary>
    /// Equations (2) and (3), Margrabe's formula:  the price is BS(0, x, y, γ), Black's for the forward of X struck at that of Y.
    /// This prices up to a tile of options, unchecked. A type is 0 for a call and 1 for a put.
    /// </summary>
    /// <example>The call is worth 11.91.</example>
    [MethodImpl(AggressiveOptimization)]
    public static void Price<T>(
        ReadOnlySpan<double> types,
        ReadOnlySpan<double> forwardsX,
        ReadOnlySpan<double> forwardsY,
        ReadOnlySpan<double> volsX,
        ReadOnlySpan<double> volsY,
        ReadOnlySpan<double> rhos,
        ReadOnlySpan<double> expiries,
        Span<double> prices)
        where T : unmanaged, ILanes<T>
    {
        // Capping the vols keeps their product finite. The price is at its ceiling long before.
        const double MostVol = 1e150;
        Span<double> totalVols = stackalloc double[Lanes.Tile];
        for (var i = 0; i < prices.Length; i += T.Count)
        {
            T gamma = SpreadVol(T.Min(volsX.At<T>(i), MostVol), T.Min(volsY.At<T>(i), MostVol), rhos.At<T>(i));
            totalVols.Set(i, gamma * T.Sqrt(expiries.At<T>(i)));
        }

        BlackFormula.Prices<T>(types, forwards: forwardsX, strikes: forwardsY, totalVols, prices);
    }
}

/// <summary>a* before the division. The paper assumes that the denominator is not zero, but on real smiles it can be.</summary>
internal readonly record struct Quotient<T>(T Numerator, T Denominator)
    where T : unmanaged, IReal<T>
{
    /// <summary>
    /// a*, where terms up to the noise count as zero. If both are zero every weight is optimal, and this is 1. If only the denominator is,
    /// at a*'s pole, no weight is optimal, and this is NaN.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Value(T noise) =>
        T.Select(T.Abs(Denominator) > noise, Numerator / Denominator, T.Select(T.Abs(Numerator) > noise, double.NaN, 1));
}
