namespace Pricing;

/// <summary>
/// Weights aᵢ are first-order optimal when Σ aᵢ·cᵢ equals Σ bᵢ·σᵢ·sᵢ, the <see cref="Numerator"/>. Here σ and s are the ATM vols
/// and skews, b the legs' signed shares of their side of the payoff, and cᵢ = sᵢ·Σ ρᵢⱼ·bⱼ·σⱼ the legs' leverages, whose sum is
/// the <see cref="Denominator"/>. For two legs and no strike, the quotient is Alòs and Coulon's a*.
/// </summary>
internal readonly record struct OptimalityCondition<T>(T Numerator, T Denominator, T LargestVol)
    where T : unmanaged, IReal<T>
{
    /// <summary>a*; 1 if both terms vanish, and NaN if only the denominator does.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Weight(double noise) =>
        T.Select(Matters(Denominator, noise), Numerator / Denominator, T.Select(Matters(Numerator, noise), double.NaN, 1));

    /// <summary>Whether a term is clear of the noise.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Matters(T term, double noise) => T.Abs(term) > LargestVol * noise;
}

internal static class OptimalityCondition
{
    /// <summary>Terms from quoted smiles vanish below this share of the largest vol.</summary>
    public const double SmileNoise = 1e-4;

    /// <param name="legs">The legs.</param>
    /// <param name="strike">That of the option written as a call.</param>
    /// <param name="leverages">Receives c.</param>
    [MethodImpl(AggressiveOptimization)]
    public static OptimalityCondition<T> Of<T>(LegValues<T> legs, T strike, Span<T> leverages)
        where T : unmanaged, IReal<T>
    {
        T gains = T.Select(strike < 0, -strike, 0);
        T losses = T.Select(strike > 0, strike, 0);
        foreach (var amount in legs.Amounts)
        {
            gains += T.Select(amount > 0, amount, 0);
            losses -= T.Select(amount > 0, 0, amount);
        }

        Span<T> risks = stackalloc T[legs.Count];
        for (var i = 0; i < risks.Length; i++)
        {
            risks[i] = legs.Amounts[i] / T.Select(legs.Amounts[i] > 0, gains, losses) * legs.AtmVols[i];
        }

        T numerator = 0, denominator = 0, largest = 0;
        for (var i = 0; i < risks.Length; i++)
        {
            T leverage = legs.Covariance(i, risks) * legs.Skews[i];
            leverages[i] = leverage;
            numerator += risks[i] * legs.Skews[i];
            denominator += leverage;
            largest = T.Select(legs.AtmVols[i] > largest, legs.AtmVols[i], largest);
        }

        return new(numerator, denominator, largest);
    }

    public static OptimalityCondition<OneLane> OfExchange(double volX, double volY, double skewX, double skewY, double correlation) =>
        OfExchange(volX, volY, skewX, skewY, Require.Within(correlation, -1, 1), stackalloc OneLane[2]);

    public static OptimalityCondition<OneLane> OfExchange(
        double volX, double volY, double skewX, double skewY, double correlation, Span<OneLane> leverages)
    {
        var legs = new LegValues<OneLane>(2, stackalloc OneLane[LegValues<OneLane>.RoomFor(2)]);
        (legs.Amounts[0], legs.AtmVols[0], legs.Skews[0]) = (1, volX, skewX);
        (legs.Amounts[1], legs.AtmVols[1], legs.Skews[1]) = (-1, volY, skewY);
        legs.Correlation(1, 0) = correlation;
        return Of(legs, strike: 0, leverages);
    }

    /// <summary>a*, or null at its pole.</summary>
    public static double? WeightOrNull(this OptimalityCondition<OneLane> condition, double noise) =>
        condition.Weight(noise).First is var weight && double.IsNaN(weight) ? null : weight;
}
