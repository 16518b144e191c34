namespace Pricing;

/// <summary>
/// Weights aᵢ are first-order optimal when Σ aᵢ·cᵢ equals Σ bᵢ·σᵢ·sᵢ, the <see cref="Numerator"/>. Here σ and s are the ATM vols
/// and skews, b the legs' signed shares of their side of the payoff, and cᵢ = sᵢ·Σ ρᵢⱼ·bⱼ·σⱼ the legs' leverages, whose sum is
/// the <see cref="Denominator"/>. For two legs and no strike, the quotient is Alòs and Coulon's a*.
/// </summary>
internal readonly record struct OptimalityCondition(Jet Numerator, Jet Denominator, double LargestVol)
{
    /// <summary>Terms from quoted smiles vanish below this share of the largest vol.</summary>
    public const double SmileNoise = 1e-4;

    /// <param name="shares">b.</param>
    /// <param name="fits">σ and s.</param>
    /// <param name="correlations">ρ, row by row.</param>
    /// <param name="leverages">Receives c.</param>
    [MethodImpl(AggressiveOptimization)]
    public static OptimalityCondition Of(
        ReadOnlySpan<Jet> shares, ReadOnlySpan<AtmFit> fits, ReadOnlySpan<Jet> correlations, Span<Jet> leverages)
    {
        Jet numerator = 0, denominator = 0;
        var largest = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            Jet covariance = 0;
            for (var j = 0; j < shares.Length; j++)
            {
                covariance += correlations[i * shares.Length + j] * shares[j] * fits[j].Level;
            }

            leverages[i] = fits[i].Skew * covariance;
            numerator += shares[i] * fits[i].Level * fits[i].Skew;
            denominator += leverages[i];
            largest = Math.Max(largest, fits[i].Level.Value);
        }

        return new(numerator, denominator, largest);
    }

    public static OptimalityCondition OfExchange(double volX, double volY, double skewX, double skewY, double correlation) =>
        Of([1, -1], [new(volX, skewX), new(volY, skewY)], [1, Require.Within(correlation, -1, 1), correlation, 1], stackalloc Jet[2]);

    /// <summary>a*; 1 if both terms vanish, and null if only the denominator does.</summary>
    public Jet? Weight(double noise)
    {
        if (!Vanishes(Denominator, noise))
        {
            return Numerator / Denominator;
        }

        return Vanishes(Numerator, noise) ? (Jet)1 : null;
    }

    public bool Vanishes(Jet term, double noise) => Math.Abs(term.Value) <= noise * LargestVol;
}
