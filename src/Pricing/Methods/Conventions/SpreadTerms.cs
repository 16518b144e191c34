using Pricing.Formulas;

namespace Pricing.Methods.Conventions;

/// <summary>What a convention needs to know of one leg.</summary>
internal struct LegTerms<T>
{
    /// <summary>Its weight times its forward, in the option written as a call. It is not zero.</summary>
    public T Amount;

    public T Forward, AtmVol, Skew;

    /// <summary>The log-moneyness at which its quotes begin and end.</summary>
    public T LowestQuote, HighestQuote;
}

/// <summary>
/// Extends <see cref="AlosCoulon"/> to a strike and more legs, by treating a call on Σ amount − strike as an exchange of all that it pays
/// for all that it gains. For two opposite legs and no strike, every formula here is the paper's own.
/// </summary>
/// <param name="legs">The legs.</param>
/// <param name="correlations">The legs' matrix, row by row. Only what lies below the diagonal is read.</param>
/// <param name="strike">That of the option written as a call.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct SpreadTerms<T>(Span<LegTerms<T>> legs, Span<T> correlations, T strike)
    where T : unmanaged, IReal<T>
{
    private readonly Span<T> correlations = correlations;

    public Span<LegTerms<T>> Legs { get; } = legs;

    public T Strike { get; init; } = strike;

    /// <summary>The correlation of a leg with an earlier one.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Correlation(int leg, int earlier) => ref correlations[leg * Legs.Length + earlier];

    /// <summary>
    /// The size of a leg's amount that would put the option at the money, with the other legs unchanged. It takes the place of the other
    /// asset's forward in equation (20). Where it is not positive, the leg has no level.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Level(int leg)
    {
        T others = 0;
        for (var other = 0; other < Legs.Length; other++)
        {
            others += other == leg ? 0 : Legs[other].Amount;
        }

        return T.Select(Legs[leg].Amount > 0, Strike - others, others - Strike);
    }

    /// <summary>a* = Σᵢ bᵢ·σᵢ·sᵢ / Σᵢ cᵢ, with the skews s, the <see cref="Risks"/> b·σ and the <see cref="Leverage"/>s c.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Quotient<T> OptimalWeight()
    {
        var risks = Risks(stackalloc T[Legs.Length]);
        if (Legs.Length == 2)
        {
            return AlosCoulon.OptimalWeight(volX: risks[0], volY: -risks[1], Legs[0].Skew, Legs[1].Skew, Correlation(1, 0));
        }

        T numerator = 0, denominator = 0;
        for (var leg = 0; leg < Legs.Length; leg++)
        {
            numerator += risks[leg] * Legs[leg].Skew;
            denominator += Leverage(leg, risks);
        }

        return new(numerator, denominator);
    }

    /// <summary>The size up to which a term of a* counts as zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Noise()
    {
        T largest = 0;
        foreach (var risk in Risks(stackalloc T[Legs.Length]))
        {
            largest = T.Select(T.Abs(risk) > largest, T.Abs(risk), largest);
        }

        return largest * Pricing.OptimalWeight.SmileNoise;
    }

    /// <summary>Each leg's at-the-money vol σ, times the signed share b that it has of its side of the payoff, strike included.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<T> Risks(Span<T> destination)
    {
        T gains = T.Select(Strike < 0, -Strike, 0);
        T losses = T.Select(Strike > 0, Strike, 0);
        foreach (ref var leg in Legs)
        {
            gains += T.Select(leg.Amount > 0, leg.Amount, 0);
            losses -= T.Select(leg.Amount > 0, 0, leg.Amount);
        }

        for (var leg = 0; leg < Legs.Length; leg++)
        {
            destination[leg] = Legs[leg].Amount / T.Select(Legs[leg].Amount > 0, gains, losses) * Legs[leg].AtmVol;
        }

        return destination;
    }

    /// <summary>cᵢ = sᵢ·Σⱼ ρᵢⱼ·bⱼ·σⱼ: how much a leg's weight adds to the slope of the spread's vol.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Leverage(int leg, ReadOnlySpan<T> risks) => Covariance(leg, risks) * Legs[leg].Skew;

    /// <summary>A leg's covariance with the sum of the legs, per unit of its own risk, when these are their signed risks.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Covariance(int leg, ReadOnlySpan<T> risks)
    {
        T sum = risks[leg];
        for (var other = 0; other < risks.Length; other++)
        {
            sum += other == leg ? 0 : Correlation(Math.Max(leg, other), Math.Min(leg, other)) * risks[other];
        }

        return sum;
    }
}
